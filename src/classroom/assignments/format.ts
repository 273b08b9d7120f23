// The shape of an assignment. docs/assignments.md is its manual.
//
// The teacher's file and the students' are the same but for one member, `teacher`. All that is secret lies in it.

import * as z from 'zod/mini';
import { MAX_POLICY_LENGTH } from '../../core/policy/policy.ts';
import { count, words } from '../checked.ts';
import { ASSIGNMENT_KIND } from './kinds.ts';

export const ASSIGNMENT_VERSION = 1;
export const COMPARISONS = ['under', 'at most', 'at least', 'over'] as const;
export const MOST = {
  goals: 12,
  conditions: 6,
  questions: 20,
  seeds: 20,
  title: 100,
  task: 8000,
  question: 2000,
};

const list = <T extends z.ZodMiniType>(item: T, most: number): z.ZodMiniArray<T> =>
  z.array(item).check(z.maxLength(most));
export const key = z.string().check(z.regex(/^[a-z0-9][\w-]{0,39}$/i));
const points = z.number().check(z.gte(0), z.lte(1000));
/** As `--set` takes it. A number may go without quotes. */
export const spelled = z.pipe(z.union([words(200), z.number(), z.boolean()]), z.transform(String));

const ALLOWED = z.strictObject({
  path: words(100),
  min: z.optional(spelled),
  max: z.optional(spelled),
  choices: z.optional(list(words(50), 50)),
});

const CONDITION = z.strictObject({ figure: words(100), is: z.enum(COMPARISONS), value: spelled });
const GOAL = z.strictObject({ points, conditions: list(CONDITION, MOST.conditions).check(z.minLength(1)) });

const RANGE = z.strictObject({ from: z.number(), to: z.number(), step: z.number() });
const QUESTION = z.strictObject({
  id: key,
  points,
  text: words(MOST.question),
  numbers: z.record(words(30), RANGE),
});
const ANSWER = z.strictObject({
  formula: words(500),
  tolerancePercent: z.number().check(z.gte(0), z.lte(100)),
});

/** What a student decides. Without a policy, the one that the assignment starts with stays. */
export const WORK_MEMBERS = {
  settings: z.record(words(100), spelled),
  policy: z.optional(words(MAX_POLICY_LENGTH)),
};
const WORK = z.strictObject(WORK_MEMBERS);

const TEACHER = z.strictObject({
  seeds: list(count, MOST.seeds).check(z.minLength(1)),
  answers: z.record(key, ANSWER),
  solution: z.optional(WORK),
});

export const ASSIGNMENT = z.strictObject({
  kind: z.literal(ASSIGNMENT_KIND),
  version: z.number(),
  id: key,
  title: words(MOST.title),
  task: words(MOST.task),
  settings: list(ALLOWED, 200),
  hooks: list(words(40), 40),
  goals: list(GOAL, MOST.goals),
  questions: list(QUESTION, MOST.questions),
  rankBy: z.optional(words(100)),
  limits: z.strictObject({ steps: z.int().check(z.positive()), policySteps: z.int().check(z.positive()) }),
  scenario: z.record(z.string(), z.unknown()),
  teacher: z.optional(TEACHER),
});

export type Allowed = z.infer<typeof ALLOWED>;
export type Condition = z.infer<typeof CONDITION>;
export type Goal = z.infer<typeof GOAL>;
export type Range = z.infer<typeof RANGE>;
export type Question = z.infer<typeof QUESTION>;
export type Answer = z.infer<typeof ANSWER>;
export type Work = z.infer<typeof WORK>;
export type Assignment = Omit<z.infer<typeof ASSIGNMENT>, 'teacher'>;
export type TeachersAssignment = Assignment & { teacher: z.infer<typeof TEACHER> };

export const NO_WORK: Work = { settings: {} };
