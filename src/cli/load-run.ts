// The run that a command plays.
//
// A link or a project also holds its user's acts, such as a power cut or a new policy. Each belongs to a moment
// of that very run, so they are played again only if the command changes nothing that would move those moments.

import { preparePolicies } from '../adapters/policies.ts';
import { InputError } from '../core/base/errors.ts';
import { plural } from '../core/base/units.ts';
import { describeAct, Playhead, type Branch } from '../core/debug/story.ts';
import { loadEdi } from '../core/run/edi-scenario.ts';
import { Simulation } from '../core/run/simulation.ts';
import { idlePartsOf } from '../core/scenario/idle-policy-parts.ts';
import { checkParameterPaths } from '../core/scenario/policy-parameters.ts';
import { restoreProject } from '../storage/project-archive.ts';
import { printPolicyOutput } from './policy-output.ts';
import { blameFile, note, warn } from './program.ts';
import { loadStart, type SourceOptions, type Start } from './scenario-option.ts';
import type { SharedRun } from './shared-run.ts';

function describeActs(acts: Branch['acts']): string {
  const shown = acts.slice(0, 3).map(({ act }) => JSON.stringify(describeAct(act).slice(0, 40)));
  return `${plural(acts.length, 'recorded act')} (${shown.join(', ')}${acts.length > 3 ? ', …' : ''})`;
}

export function warnOfActsLeftOut({ shared }: Pick<Start, 'shared'>): void {
  if (shared && shared.acts.length > 0)
    warn(
      `${describeActs(shared.acts)} left out; only smrlab run, with no other settings, plays a run’s acts again`,
    );
}

async function simulationOf(
  name: string | undefined,
  { scenario, sources, edi, shared, changed }: Start,
): Promise<Simulation> {
  if (shared?.withoutStart) {
    if (changed.length > 0)
      throw new InputError(
        `${name}: it began with files that it did not keep, so it can only go on as it was saved, with no other settings`,
      );
    return restoreProject(shared.withoutStart, sources).catch((error) =>
      Promise.reject(blameFile(name ?? '', error)),
    );
  }
  const simulation = Simulation.create(scenario, sources);
  checkParameterPaths(changed, [simulation.world.policy]);
  idlePartsOf(simulation.world.policy, scenario).forEach(warn);
  printPolicyOutput(simulation);
  if (edi) loadEdi(simulation, edi);
  return simulation;
}

/** At its start, without any acts. */
export async function loadSimulation(name: string | undefined, options: SourceOptions): Promise<Simulation> {
  const start = await loadStart(name, options);
  if (!start.shared?.withoutStart) warnOfActsLeftOut(start);
  return simulationOf(name, start);
}

/** With its acts, if they still fit. `expected` is a moment on its way whose state hash is known. */
export async function loadPlayhead(
  name: string | undefined,
  options: SourceOptions,
  cutsPower: boolean,
): Promise<{ head: Playhead; expected: SharedRun['shared'] }> {
  const start = await loadStart(name, options);
  const { shared, changed } = start;
  const simulation = await simulationOf(name, start);
  // A warm-up changes what is counted, and not what happens.
  if (!shared || cutsPower || changed.some((what) => what !== 'run.warmup')) {
    warnOfActsLeftOut(start);
    return { head: new Playhead(simulation, 0, []), expected: null };
  }
  const moment = shared.withoutStart?.story.moment ?? 0;
  const acts = shared.acts.filter((each) => each.moment >= moment);
  await preparePolicies(...acts.map(({ act }) => ('policy' in act ? act.policy : '')));
  if (acts.length > 0) note(`playing ${describeActs(acts)} again`);
  return {
    head: new Playhead(simulation, moment, acts),
    expected: changed.length === 0 ? shared.shared : null,
  };
}
