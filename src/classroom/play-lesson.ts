// Plays a whole lesson once, unseen. That gives its figures, and a story that the page can then replay, with
// the moments at which each step starts and ends.

import { InputError, messageOf, quote } from '../core/base/errors.ts';
import type { Story } from '../core/debug/story.ts';
import { diagnose } from '../core/report/diagnose.ts';
import type { Simulation } from '../core/run/simulation.ts';
import { traitsOf } from '../core/scenario/choose-system.ts';
import { Scope, type Figures, type Verdict } from './figures.ts';
import type { Experiment, Lesson, Picture, Step } from './lesson-file.ts';
import { LessonRun, type Stretch } from './lesson-run.ts';
import type { PanelName } from './panel-names.ts';

export type Target =
  { kind: 'bucket' | 'band' | 'leaf' | 'sector'; number: number } | { kind: 'file'; path: string };

export interface PlayedStep
  extends
    Stretch,
    Pick<Step, 'kind' | 'heading' | 'title' | 'name' | 'text' | 'then' | 'buttons' | 'explain' | 'plot'> {
  /** Each restart begins another. */
  part: number;
  panels: PanelName[];
  picture: Picture;
  choices: { text: string; isRight: boolean; why: string }[];
  experiment: Pick<Experiment, 'controls' | 'measures' | 'goal'> | null;
  claims: Verdict[];
  select: Target | null;
  /** The request whose trip is the step's picture. */
  follow: number | null;
  /** Of this step and those before it. */
  points: { spare: number; amplification: number; blocksPerBand: number }[];
  /** The cases whose conditions the run meets at its end. */
  diagnoses: string[];
}

export interface PlayedLesson extends Pick<Lesson, 'version' | 'title' | 'aim'> {
  steps: PlayedStep[];
  recap: string[];
  stories: Story[];
}

/** A step's own figures, and those of the steps that have a name. */
export function scopeOf(figures: Figures, steps: Pick<PlayedStep, 'name' | 'figures'>[]): Scope {
  return new Scope(figures, new Map(steps.flatMap((step) => (step.name ? [[step.name, step.figures]] : []))));
}

export function blameStep(index: number, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`step ${index + 1}: ${messageOf(error)}`) : error;
}

function targetOf(text: string, scope: Scope, { stack, state }: Simulation): Target {
  const [, kind, what] = /^(bucket|band|leaf|sector|file) (.+)$/.exec(text) ?? [];
  if (!kind) throw new InputError(`${quote(text)} is no bucket, band, leaf, sector or file, like "band 3"`);
  if (kind === 'file') return { kind, path: what };
  const number = Math.max(0, Math.floor(scope.valueOf(what)));
  const { cache } = traitsOf(state.scenario);
  const counts: Record<string, number | undefined> = {
    bucket: cache ? Math.floor(cache.bytes / cache.bucketBytes) : 0,
    band: stack.disks.at(0)?.platter.geometry.bands,
    leaf: cache ? Infinity : 0,
    sector: stack.volumes[0].volume.sizeSectors,
  };
  if (number >= (counts[kind] ?? 0)) throw new InputError(`this run has no ${kind} ${number} to select`);
  return { kind: kind as 'bucket', number };
}

function followedOf(text: string, scope: Scope, { state }: Simulation): number {
  const request = scope.valueOf(text);
  if (Number.isInteger(request) && request >= 1 && request <= state.host.played) return request;
  throw new InputError(`the workload has played no request ${request} to follow`);
}

export async function playLesson(lesson: Lesson): Promise<PlayedLesson> {
  const [runs, steps] = [[] as LessonRun[], [] as PlayedStep[]];

  async function play(step: Step): Promise<PlayedStep> {
    if (step.restart ?? runs.length === 0) runs.push(await LessonRun.start(lesson, step.restart));
    const [run, before, { experiment }] = [runs[runs.length - 1], steps.at(-1), step];
    const stretch = run.play(step.do);
    const scope = scopeOf(stretch.figures, [...steps, { ...step, ...stretch }]);
    const { spare, band_size } = run.simulation.state.scenario.disk;
    for (const line of (step.buttons ?? []).flatMap((button) => button.do)) run.checkCommand(line);
    const choices = (step.choices ?? []).map(({ text, when, why = '' }) => ({
      text: scope.fill(text),
      isRight: scope.holds(when),
      why: scope.fill(why),
    }));
    if (choices.length > 0 && !choices.some(({ isRight }) => isRight))
      throw new InputError('none of its choices is right in this run');
    const point = step.plot && {
      spare,
      amplification: scope.valueOf('step.amplification'),
      blocksPerBand: band_size / 4096,
    };
    return {
      ...step,
      ...stretch,
      text: scope.fill(step.text),
      then: scope.fill(step.then ?? ''),
      part: runs.length - 1,
      panels: step.panels ?? before?.panels ?? lesson.panels ?? ['bands', 'inspector'],
      picture: { ...lesson.picture, ...step.picture },
      choices,
      experiment: experiment
        ? { controls: experiment.controls, measures: experiment.measures, goal: scope.fill(experiment.goal) }
        : null,
      claims: (step.claims ?? []).map((claim) => scope.judge(claim)),
      select: step.select ? targetOf(step.select, scope, run.simulation) : null,
      follow: step.follow ? followedOf(step.follow, scope, run.simulation) : null,
      points: [...(before?.points ?? []), ...(point ? [point] : [])],
      diagnoses: diagnose(run.simulation).map((each) => each.case),
    };
  }

  for (const [i, step] of lesson.steps.entries()) {
    try {
      steps.push(await play(step));
    } catch (error) {
      throw blameStep(i, error);
    }
  }
  const { version, title, aim, recap = [] } = lesson;
  return { version, title, aim, steps, recap, stories: runs.map(({ story }) => story) };
}
