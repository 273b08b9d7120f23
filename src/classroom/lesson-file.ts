// A lesson as a JSON file. docs/lesson-format.md is its manual.

import * as z from 'zod/mini';
import { InputError, quote } from '../core/base/errors.ts';
import { parseJson } from '../core/base/json.ts';
import { checked, words } from './checked.ts';
import { PANEL_NAMES } from './panel-names.ts';

export const LESSON_VERSION = 2;
const MOST_EXPERIMENTS = 100;

const some = <T extends z.ZodMiniType>(item: T, least: number, most: number): z.ZodMiniArray<T> =>
  z.array(item).check(z.minLength(least), z.maxLength(most));
const list = <T extends z.ZodMiniType>(item: T, most: number): z.ZodMiniOptional<z.ZodMiniArray<T>> =>
  z.optional(some(item, 0, most));
const panels = list(z.enum(PANEL_NAMES), 6);
const settings = z.optional(z.record(words(100), z.union([words(65536), z.number(), z.boolean()])));

const PICTURE = z.strictObject({
  zoom: z.optional(z.enum(['disk', 'band', 'tracks'])),
  twin: z.optional(z.boolean()),
  colouring: z.optional(z.enum(['state', 'generation', 'priority', 'live share'])),
  charts: list(words(50), 6),
  details: z.optional(z.boolean()),
  captions: z.optional(z.boolean()),
  unlisted: list(words(30), 12),
  speed: z.optional(z.number().check(z.positive())),
});

const CONTROL = z.strictObject({
  name: z.string().check(z.regex(/^[a-z]{1,20}$/)),
  label: words(50),
  /** Each has the text that is shown, and the text that takes the place of `$name`. */
  options: some(z.tuple([words(60), words(200)]), 2, 8),
});

const EXPERIMENT = z.strictObject({
  controls: some(CONTROL, 1, 3),
  settings,
  do: some(words(200), 1, 20),
  measures: some(z.tuple([words(30), words(100)]), 1, 3),
  goal: words(300),
  when: words(300),
  reached: words(1000),
  missed: list(z.strictObject({ when: z.optional(words(200)), text: words(500) }), 10),
});

const STEP = z.strictObject({
  kind: z.enum(['read', 'predict', 'watch', 'try']),
  heading: z.optional(words(30)),
  title: z.optional(words(60)),
  name: z.optional(words(30)),
  text: words(1000),
  then: z.optional(words(1000)),
  restart: settings,
  do: list(words(200), 50),
  choices: list(z.strictObject({ text: words(200), when: words(200), why: z.optional(words(500)) }), 5),
  buttons: list(z.strictObject({ label: words(50), do: some(words(200), 0, 20) }), 8),
  experiment: z.optional(EXPERIMENT),
  claims: list(words(200), 10),
  select: z.optional(words(200)),
  follow: z.optional(words(200)),
  panels,
  picture: z.optional(PICTURE),
  explain: z.optional(z.boolean()),
  plot: z.optional(z.literal('amplification')),
});

const LESSON = z.strictObject({
  version: z.number(),
  title: words(100),
  summary: z.optional(words(300)),
  aim: z.optional(words(300)),
  preset: words(50),
  settings,
  panels,
  picture: z.optional(PICTURE),
  steps: some(STEP, 1, 40),
  recap: list(words(300), 8),
});

export type Picture = z.infer<typeof PICTURE>;
export type Experiment = z.infer<typeof EXPERIMENT>;
export type Step = z.infer<typeof STEP>;
export type Lesson = z.infer<typeof LESSON>;

function faultOfExperiment({ controls, settings = {}, do: lines }: Experiment): string | null {
  const names = controls.map(({ name }) => name);
  const used = [...lines, ...Object.values(settings)].flatMap(
    (text) => String(text).match(/(?<=\$)[a-z]+/g) ?? [],
  );
  const twice = names.find((name, i) => names.indexOf(name) < i);
  const [unknown, unused] = [
    used.find((name) => !names.includes(name)),
    names.find((name) => !used.includes(name)),
  ];
  if (twice) return `two controls have the name ${quote(twice)}`;
  if (unknown) return `no control has the name ${quote(unknown)}`;
  if (unused) return `the experiment never uses $${unused}`;
  const count = controls.reduce((product, { options }) => product * options.length, 1);
  return count > MOST_EXPERIMENTS
    ? `its controls allow ${count} experiments, and the limit is ${MOST_EXPERIMENTS}`
    : null;
}

function faultOf({ kind, choices = [], experiment }: Step): string | null {
  if (kind === 'predict' && choices.length < 2) return 'a prediction needs two choices at least';
  if (!experiment) return null;
  return kind === 'try'
    ? faultOfExperiment(experiment)
    : 'only a step of the kind "try" can have an experiment';
}

export function decodeLesson(bytes: Uint8Array): Lesson {
  const lesson = checked(parseJson(bytes), LESSON_VERSION, LESSON);
  for (const [i, step] of lesson.steps.entries()) {
    const fault = faultOf(step);
    if (fault) throw new InputError(`step ${i + 1}: ${fault}`);
  }
  return lesson;
}
