// The experiments of a "try" step. The student picks an option for each control, and the engine judges the goal.
// Each experiment is a run of its own, played from the start, so that no experiment can disturb another.

import { InputError } from '../core/base/errors.ts';
import type { Story } from '../core/debug/story.ts';
import type { Experiment, Lesson } from './lesson-file.ts';
import { LessonRun, type Stretch } from './lesson-run.ts';
import { blameStep, scopeOf, type PlayedStep } from './play-lesson.ts';

export interface Outcome {
  /** For each control, the number of its option. */
  picks: number[];
  /** The measures, as text. */
  values: string[];
  isReached: boolean;
  /** Why the goal was reached, or missed. */
  text: string;
}

export interface PlayedExperiment extends Stretch {
  outcome: Outcome;
  story: Story;
}

/** Every way to set the controls. The first is how they start. */
export function allPicks({ controls }: Pick<Experiment, 'controls'>): number[][] {
  return controls.reduce<number[][]>(
    (all, { options }) => all.flatMap((picks) => options.map((_, pick) => [...picks, pick])),
    [[]],
  );
}

async function play(
  lesson: Lesson,
  played: PlayedStep[],
  index: number,
  picks: number[],
): Promise<PlayedExperiment> {
  const experiment = lesson.steps.at(index)?.experiment;
  if (!experiment) throw new InputError('it has no experiment');
  const { controls, settings = {}, measures, when, reached, missed = [] } = experiment;
  const values = new Map(controls.map(({ name, options }, i) => [name, options[picks[i]][1]]));
  const set = (text: string): string =>
    text.replace(/\$([a-z]+)/g, (_, name: string) => values.get(name) ?? '');

  const earlier = lesson.steps.filter((_, i) => i <= index && played[i].part === played[index].part);
  const changes = Object.entries(settings).map(([path, value]) => [path, set(String(value))] as const);
  const run = await LessonRun.start(lesson, earlier[0].restart, Object.fromEntries(changes));
  run.play(earlier.flatMap((step) => step.do ?? []));
  const lines = experiment.do.flatMap((line) => set(line).split(';')).map((line) => line.trim());
  const stretch = run.play(lines.filter(Boolean));

  const scope = scopeOf(stretch.figures, played.slice(0, index + 1));
  const isReached = scope.holds(when);
  const text = isReached ? reached : missed.find((each) => !each.when || scope.holds(each.when))?.text;
  const outcome = {
    picks,
    values: measures.map(([, value]) => scope.fill(value)),
    isReached,
    text: scope.fill(text ?? ''),
  };
  return { ...stretch, outcome, story: run.story };
}

/** `played` are the lesson's steps, as `playLesson` gave them. */
export function playExperiment(
  lesson: Lesson,
  played: PlayedStep[],
  index: number,
  picks: number[],
): Promise<PlayedExperiment> {
  return play(lesson, played, index, picks).catch((error: unknown) => {
    throw blameStep(index, error);
  });
}

export async function playAllExperiments(
  lesson: Lesson,
  played: PlayedStep[],
  index: number,
): Promise<Outcome[]> {
  const [{ experiment }, outcomes] = [lesson.steps[index], [] as Outcome[]];
  for (const picks of experiment ? allPicks(experiment) : [])
    outcomes.push((await playExperiment(lesson, played, index, picks)).outcome);
  return outcomes;
}
