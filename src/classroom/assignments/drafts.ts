// A teacher's new assignment. Its id and its seeds come from the system's secure random numbers,
// each by itself, so that nothing that students get says anything about a seed.

import { roundUp } from '../../core/base/units.ts';
import { encodeScenario } from '../../core/scenario/scenario-file.ts';
import type { Scenario } from '../../core/systems.ts';
import { ASSIGNMENT_VERSION, type TeachersAssignment } from './format.ts';
import { ASSIGNMENT_KIND } from './kinds.ts';
import type { Replayed } from './replay.ts';
import { startOf } from './rules.ts';

type Limits = TeachersAssignment['limits'];

const USUAL_SEEDS = 3;
/** No honest run of a classroom's size comes near these. */
export const LEAST_LIMITS = { steps: 2_000_000, policySteps: 50_000_000 };

/** For the teacher's own replays, which show what the limits must be. */
export const NO_LIMITS = { steps: Number.MAX_SAFE_INTEGER, policySteps: Number.MAX_SAFE_INTEGER };
/** A student's run may take this many times the steps of the teacher's. */
const HEADROOM = 20;

/** Whether each of these replays would come to its end within the limits. */
export function areWithin(limits: Limits, replays: (Replayed | null)[]): boolean {
  return replays.every(
    (each) => !each || (each.used.steps <= limits.steps && each.used.policySteps <= limits.policySteps),
  );
}

/** The same object if these limits have enough room. They are never lowered, and a teacher's file may set them higher. */
export function limitsFor(limits: Limits, replays: (Replayed | null)[]): Limits {
  const needed = (name: keyof Limits): number =>
    Math.max(limits[name], ...replays.map((each) => roundUp(HEADROOM * (each?.used[name] ?? 0), 1_000_000)));
  const raised = { steps: needed('steps'), policySteps: needed('policySteps') };
  return raised.steps > limits.steps || raised.policySteps > limits.policySteps ? raised : limits;
}

/** 48 bits, which is too many to try one by one. */
function secretNumber(): number {
  return crypto.getRandomValues(new Uint8Array(6)).reduce((number, byte) => 256 * number + byte, 0);
}

export function freshSeeds(count: number = USUAL_SEEDS): number[] {
  return Array.from({ length: count }, secretNumber);
}

export function freshId(): string {
  return secretNumber().toString(16).padStart(12, '0');
}

/** With every setting, so that a later release with other defaults plays it the same. */
export function spelledOut(scenario: Scenario): Record<string, unknown> {
  return JSON.parse(encodeScenario(scenario)) as Record<string, unknown>;
}

/** A policy in the teacher's run is most likely the answer, so it becomes the model solution and students do not get it. */
export function draftOfRun(scenario: Scenario): TeachersAssignment {
  const { source, parameters = {} } = scenario.policy;
  const settings = Object.fromEntries(
    Object.entries(parameters).map(([name, text]) => [`policy.${name}`, text]),
  );
  return {
    kind: ASSIGNMENT_KIND,
    version: ASSIGNMENT_VERSION,
    id: freshId(),
    title: '',
    task: '',
    settings: [],
    hooks: [],
    goals: [],
    questions: [],
    limits: LEAST_LIMITS,
    scenario: spelledOut({ ...scenario, policy: { source: '' } }),
    teacher: {
      seeds: freshSeeds(),
      answers: {},
      ...(source && { solution: { settings, policy: source } }),
    },
  };
}

/** Another assignment with the same contents. Hand-ins for the one are not taken for the other. */
export function freshCopy(assignment: TeachersAssignment): TeachersAssignment {
  const { teacher } = assignment;
  return {
    ...assignment,
    id: freshId(),
    scenario: spelledOut(startOf(assignment)),
    teacher: { ...teacher, seeds: freshSeeds(teacher.seeds.length) },
  };
}
