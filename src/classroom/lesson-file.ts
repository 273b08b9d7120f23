// A lesson as a JSON file. docs/lesson-format.md is its manual.

import * as z from 'zod/mini';
import { InputError } from '../core/base/errors.ts';
import { parseJson } from '../core/base/json.ts';
import { checked, words } from './checked.ts';
import { PANEL_NAMES } from './panel-names.ts';

export const LESSON_VERSION = 2;

const list = <T extends z.ZodMiniType>(item: T, most: number): z.ZodMiniOptional<z.ZodMiniArray<T>> =>
  z.optional(z.array(item).check(z.maxLength(most)));
const panels = list(z.enum(PANEL_NAMES), 6);
const settings = z.optional(z.record(words(100), z.union([words(65536), z.number(), z.boolean()])));

const STEP = z.strictObject({
  kind: z.enum(['read', 'predict', 'watch', 'try']),
  heading: z.optional(words(30)),
  name: z.optional(words(30)),
  text: words(1000),
  then: z.optional(words(1000)),
  restart: settings,
  do: list(words(200), 50),
  choices: list(z.strictObject({ text: words(200), when: words(200) }), 5),
  buttons: list(z.strictObject({ label: words(50), do: z.array(words(200)).check(z.maxLength(20)) }), 8),
  claims: list(words(200), 10),
  select: z.optional(words(200)),
  panels,
  explain: z.optional(z.boolean()),
  plot: z.optional(z.literal('amplification')),
});

const LESSON = z.strictObject({
  version: z.number(),
  title: words(100),
  summary: z.optional(words(300)),
  preset: words(50),
  settings,
  panels,
  steps: z.array(STEP).check(z.minLength(1), z.maxLength(40)),
});

export type Step = z.infer<typeof STEP>;
export type Lesson = z.infer<typeof LESSON>;

export function decodeLesson(bytes: Uint8Array): Lesson {
  const lesson = checked(parseJson(bytes), LESSON_VERSION, LESSON);
  const bare = lesson.steps.findIndex(({ kind, choices = [] }) => kind === 'predict' && choices.length < 2);
  if (bare >= 0) throw new InputError(`step ${bare + 1}: a prediction needs two choices at least`);
  return lesson;
}
