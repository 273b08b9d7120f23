// Changing a setting while the run goes on, as writing to a sysfs file does.

import { InputError } from '../base/errors.ts';
import { DEVICE_SETTING_NAMES } from '../bcache/settings.ts';
import { frontOf } from '../disk/settings.ts';
import { placements } from '../policy/placement.ts';
import type { Policy } from '../policy/policy.ts';
import { wakeRebalance } from '../pool/data/homes.ts';
import { membershipRules } from '../pool/sizing.ts';
import { findConflicts } from '../scenario/conflicts.ts';
import { hasCleaner, hasPlacement, type Scenario } from '../scenario/scenario.ts';
import { applyChanges, rejectProblems, SETTINGS, valueOf } from '../scenario/settings.ts';
import type { Simulation } from './simulation.ts';
import { givensOf, policyOf } from './sources.ts';

/** `cache.NAME` changes every backing device, and `backingN.NAME` only that one, until the next power cut. */
export function changeSetting(simulation: Simulation, path: string, text: string): void {
  const { state, sources } = simulation;
  const [, index, deviceName] = /^backing(\d+)\.(.*)$/.exec(path) ?? [];
  const isForOne = index !== undefined;
  const fullPath = isForOne ? `cache.${deviceName}` : path;
  const own = isForOne ? simulation.stack.bcache?.devices.at(Number(index))?.state.settings : {};
  if (!own) throw new InputError(`there is no backing${index}`);
  const changed = applyChanges(
    { ...state.scenario, cache: { ...state.scenario.cache, ...own } },
    { [fullPath]: text },
  );
  const setting = SETTINGS.find((each) => each.path === fullPath);
  if (!setting?.live)
    throw new InputError(`${path} cannot change while the run goes on; set it before the start`);
  const isDeviceSetting =
    setting.section === 'cache' && (DEVICE_SETTING_NAMES as readonly string[]).includes(setting.name);
  if (isForOne && !isDeviceSetting)
    throw new InputError(`${setting.name} belongs to the whole cache set; use ${fullPath}`);
  rejectProblems(findConflicts(changed, givensOf(sources), { isUnderWay: true }));
  const members = state.stack.pool?.devices.flatMap((device) => device?.member ?? []);
  for (const [isBroken, at, message] of members ? membershipRules(changed, members) : [])
    if (isBroken && at === fullPath) rejectProblems([{ path: at, message }]);

  const change = { [setting.name]: valueOf(changed, setting) };
  simulation.operate(() => {
    const { bcache } = simulation.stack;
    if (!isForOne) Object.assign(state.scenario[setting.section], change);
    for (const device of isDeviceSetting ? (bcache?.devices ?? []) : []) {
      if (!isForOne || device.state.index === Number(index)) Object.assign(device.state.settings, change);
    }
    bcache?.applySettings();
    if (simulation.stack.pool && setting.section === 'pool')
      wakeRebalance(simulation.stack.pool.pool, 'change');
  });
  // A pool's disks each have a copy of the settings.
  if (members && setting.section === 'disk') simulation.rewire();
}

/** From now on. An empty source goes back to the built-in policies. */
export function changePolicy(simulation: Simulation, source: string): void {
  const { state, world, stack, sources } = simulation;
  const { scenario } = state;
  const changed = applyChanges(scenario, { 'policy.source': source }).policy.source;
  const policy = policyOf(changed, sources);
  const [before, after] = [world.policy, policy].map(
    ({ placement }) => placement ?? placements[scenario.disk.placement],
  );
  const isSizedByStreams =
    scenario.fs.enabled || (stack.pool ? scenario.disk.layer === 'log' : frontOf(scenario.disk) === 'log');
  if (
    isSizedByStreams &&
    (before.streams.length !== after.streams.length || before.cleanerStreams !== after.cleanerStreams)
  )
    throw new InputError(
      'The number of streams decides how many bands the disk has, so this policy must be used from the start.',
    );
  [scenario.policy.source, world.policy] = [changed, policy];
  if (stack.bcache) stack.bcache.set.state.allocator.policyMemory = {};
  for (const member of stack.pool?.pool.members ?? []) member.state.policyMemory = {};
  for (const disk of stack.disks) disk.forgetPolicyMemory?.();
}

/** The parts of a policy that this scenario never calls. */
export function idlePartsOf({ replace, clean, placement }: Policy, scenario: Scenario): string[] {
  return [
    ...(replace && !scenario.cache.enabled ? ['replace is never called, because there is no bcache'] : []),
    ...(clean && !hasCleaner(scenario)
      ? ['clean is never called, because there is no log layer, ShingledFS or pool']
      : []),
    ...(placement && !hasPlacement(scenario)
      ? ['place is never called, because there is no log layer or ShingledFS']
      : []),
  ];
}
