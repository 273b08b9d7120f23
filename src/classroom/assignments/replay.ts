// Plays a student's work to its end, on each seed, within the assignment's budgets. The self-check and the marking
// both come here, in the page and under Node, so they cannot disagree. It blocks, so hosts call it in a worker.

import { compilePolicy, preparePolicies } from '../../adapters/policies.ts';
import { policyMeter, STEPS_A_TICK } from '../../adapters/sandbox/meter.ts';
import { InputError, messageOf } from '../../core/base/errors.ts';
import { hooksOf } from '../../core/base/policy-interface.ts';
import { formatBytes, formatCount, plural } from '../../core/base/units.ts';
import { PolicyError } from '../../core/policy/policy.ts';
import { Simulation } from '../../core/run/simulation.ts';
import type { Scenario } from '../../core/systems.ts';
import type { Assignment } from './format.ts';
import { meanOf, valuesOf, type Values } from './goal-figures.ts';
import { sentenceOf } from './sentence.ts';

export interface Job extends Pick<Assignment, 'hooks' | 'limits'> {
  start: Scenario;
  /** The start, with the student's changes. */
  scenario: Scenario;
  seeds: number[];
}

export interface Fault {
  kind: 'broke a rule' | 'failed' | 'too long';
  /** A whole sentence. */
  reason: string;
}

export interface Replayed {
  /** The means over the seeds. Null unless every run came to its end. */
  values: Values | null;
  /** With one, no goal is met. */
  fault: Fault | null;
  /** The most that one run took. */
  used: Assignment['limits'];
  /** Whether the number of requests is known beforehand, and so cannot depend on the student's work. */
  hasFixedRequests: boolean;
  /** Those that the policy exports, if the runs came to their end. */
  hooks?: string[];
}

class Stopped extends Error {
  constructor(
    readonly kind: Fault['kind'],
    reason: string,
  ) {
    super(reason);
  }
}

function create(scenario: Scenario, seed: number): Simulation {
  return Simulation.create({ ...scenario, run: { ...scenario.run, seed } }, { compile: compilePolicy });
}

/** An allowed change can do what is not allowed in a roundabout way, so this looks at the run that it really makes. */
function checkRules({ start, scenario, hooks }: Job, simulation: Simulation): void {
  const refuse = (reason: string): never => {
    throw new Stopped('broke a rule', reason);
  };
  const { seed } = start.run;
  const given = create(start, seed);
  if (
    simulation.workload.requests !== given.workload.requests ||
    simulation.state.workloadVolumes.join() !== given.state.workloadVolumes.join()
  )
    refuse(
      'These settings change the size of the volume or the number of requests, so the work is not the same as everyone else’s.',
    );
  if (scenario.policy.source === start.policy.source) return;
  const other = hooksOf(simulation.world.policy).find((hook) => !hooks.includes(hook));
  if (other) refuse(`The policy exports ${other}, and this assignment allows only ${hooks.join(', ')}.`);
  const extraBytes =
    (simulation.stack.roomBytes() ?? 0) -
    (create({ ...scenario, policy: start.policy }, seed).stack.roomBytes() ?? 0);
  if (extraBytes > 0) refuse(`The policy’s streams make the disk ${formatBytes(extraBytes)} larger.`);
}

function play(simulation: Simulation, { limits }: Job, used: Replayed['used']): void {
  const firstTick = policyMeter.ticks;
  const lastTick = firstTick + limits.policySteps / STEPS_A_TICK;
  let steps = 0;
  for (; !simulation.finished; steps++) {
    if (steps >= limits.steps)
      throw new Stopped(
        'too long',
        `The run had not ended after ${formatCount(limits.steps)} steps, which is this assignment’s limit.`,
      );
    if (policyMeter.ticks > lastTick)
      throw new Stopped(
        'too long',
        `The policy needs more than ${formatCount(limits.policySteps)} calls and turns of loops in one run, which is this assignment’s limit.`,
      );
    simulation.step();
  }
  used.steps = Math.max(used.steps, steps);
  used.policySteps = Math.max(used.policySteps, (policyMeter.ticks - firstTick) * STEPS_A_TICK);
}

/** A request that fails costs no time and no writing, so it would make nearly every figure look better. */
function faultIn({ state: { host } }: Simulation): Fault | null {
  if (host.mismatches > 0)
    return { kind: 'failed', reason: `${plural(host.mismatches, 'read')} did not return the latest write.` };
  return host.firstError === null
    ? null
    : { kind: 'failed', reason: sentenceOf(`A request failed: ${host.firstError}`) };
}

function faultOf(error: unknown): Fault {
  if (error instanceof Stopped) return { kind: error.kind, reason: error.message };
  const what =
    error instanceof PolicyError
      ? `The policy fails in line ${error.line}: ${error.reason}`
      : `${error instanceof InputError ? 'The run stopped' : 'The simulator failed'}: ${messageOf(error)}`;
  return { kind: 'failed', reason: sentenceOf(what) };
}

/** It rejects only if the sandbox cannot be loaded, which is no fault of the student's. */
export async function replay(job: Job): Promise<Replayed> {
  await preparePolicies(job.scenario.policy.source, job.start.policy.source);
  const [runs, used] = [[] as Values[], { steps: 0, policySteps: 0 }];
  let [fault, hasFixedRequests, hooks] = [null as Fault | null, true, [] as string[]];
  try {
    for (const seed of job.seeds) {
      const simulation = create(job.scenario, seed);
      if (runs.length === 0) checkRules(job, simulation);
      play(simulation, job, used);
      runs.push(valuesOf(simulation));
      fault ??= faultIn(simulation);
      hasFixedRequests = simulation.workload.requests !== null;
      hooks = hooksOf(simulation.world.policy);
    }
  } catch (error) {
    return { values: null, fault: faultOf(error), used, hasFixedRequests };
  }
  return { values: meanOf(runs), fault, used, hasFixedRequests, hooks };
}
