// Changing a setting while the run goes on, as writing to a sysfs file does.

import { InputError } from '../base/errors.ts';
import { placements } from '../policy/placement.ts';
import { traitsOf } from '../scenario/choose-system.ts';
import { findConflicts } from '../scenario/conflicts.ts';
import { checkParameterPaths, isParameterPath } from '../scenario/policy-parameters.ts';
import { applyChanges, rejectProblems, settingAt, valueOf } from '../scenario/settings.ts';
import { Stack } from '../system/stack.ts';
import type { Simulation } from './simulation.ts';
import { policyOf, sourceFactsOf } from './sources.ts';

/** The policy keeps its memory and its arrays. */
function changeParameter(
  { state: { scenario }, world, sources }: Simulation,
  path: string,
  text: string,
): void {
  checkParameterPaths([path], [world.policy]);
  const changed = applyChanges(scenario, { [path]: text }).policy;
  world.policy = policyOf(changed, sources);
  scenario.policy.parameters = changed.parameters;
}

export function changeSetting(simulation: Simulation, path: string, text: string): void {
  if (isParameterPath(path)) return changeParameter(simulation, path, text);
  const { state, sources } = simulation;
  const stack: Stack = simulation.stack;
  const own = stack.deviceSetting(path);
  const fullPath = own?.path ?? path;
  const changed = applyChanges({ ...state.scenario, ...own?.scenario }, { [fullPath]: text });
  const setting = settingAt(fullPath);
  if (!setting?.live)
    throw new InputError(`${path} cannot change while the run goes on; set it before the start`);
  rejectProblems(findConflicts(changed, sourceFactsOf(sources), { isUnderWay: true }));
  for (const [isBroken, at, message] of stack.rulesUnderWay(changed))
    if (isBroken && at === fullPath) rejectProblems([{ path: at, message }]);

  const [{ section, name }, value] = [setting, valueOf(changed, setting)];
  simulation.operate(() => {
    if (!own) Object.assign(state.scenario[section], { [name]: value });
    simulation.stack.applySetting({ section, name, value, device: own?.device ?? null });
  });
  // A disk may have been built with a copy of the settings.
  if (section === 'disk') simulation.rewire();
}

/** From now on. An empty source goes back to the built-in policies. */
export function changePolicy(simulation: Simulation, source: string): void {
  const { state, world, stack, sources } = simulation;
  const { scenario } = state;
  const changed = applyChanges(scenario, { 'policy.source': source }).policy;
  const policy = policyOf(changed, sources);
  const [before, after] = [world.policy, policy].map(
    ({ placement }) => placement ?? placements[scenario.disk.placement],
  );
  if (
    traitsOf(scenario).isSizedByStreams &&
    (before.streams.length !== after.streams.length || before.cleanerStreams !== after.cleanerStreams)
  )
    throw new InputError(
      'The number of streams decides how many bands the disk has, so this policy must be used from the start.',
    );
  [scenario.policy.source, world.policy] = [changed.source, policy];
  stack.forgetPolicyMemory();
}
