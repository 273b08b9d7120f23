// Plays a whole lesson once, unseen. That gives its figures, and a story that the page can then replay, with
// the moments at which each step starts and ends.

import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { InputError, messageOf, quote } from '../core/base/errors.ts';
import { formatCount } from '../core/base/units.ts';
import { Console } from '../core/console/console.ts';
import type { Story } from '../core/debug/story.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { diagnose } from '../core/report/diagnose.ts';
import { sampleNow, type TimedSample } from '../core/report/period.ts';
import type { TimedEvent } from '../core/run/events.ts';
import { Simulation } from '../core/run/simulation.ts';
import { traitsOf } from '../core/scenario/choose-system.ts';
import { scenarioOfVersion } from '../core/scenario/first-release.ts';
import type { Scenario } from '../core/systems.ts';
import { Scope, Tally, type Figures, type Verdict } from './figures.ts';
import type { Lesson, Step } from './lesson-file.ts';
import type { PanelName } from './panel-names.ts';

const MOST_MOVES = 5_000_000;

export type Target =
  { kind: 'bucket' | 'band' | 'leaf' | 'sector'; number: number } | { kind: 'file'; path: string };

export interface PlayedStep extends Pick<Step, 'kind' | 'heading' | 'text' | 'then' | 'buttons' | 'explain'> {
  /** Each restart begins another. */
  part: number;
  start: number;
  end: number;
  /** The run's totals at the start, from which the charts work out the step's own figures. */
  startSample: TimedSample;
  seconds: number;
  panels: PanelName[];
  said: { line: string; answer: string }[];
  choices: { text: string; isRight: boolean }[];
  claims: Verdict[];
  select: Target | null;
  /** Of this step and those before it. */
  points: { spare: number; amplification: number; blocksPerBand: number }[];
  /** The cases whose conditions the run meets at its end. */
  diagnoses: string[];
  figures: Figures;
}

export interface PlayedLesson {
  title: string;
  steps: PlayedStep[];
  stories: Story[];
}

function textsOf(settings: Lesson['settings'] = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(settings).map(([path, value]) => [path, String(value)]));
}

/** Returns whether it may change the run. */
function checkCommand(console: Console, line: string): boolean {
  if (console.mayChange(line)) return true;
  const answer = console.execute(line).at(-1) ?? '';
  if (answer.startsWith('error: ')) throw new InputError(answer.slice('error: '.length));
  return false;
}

/** `play` and `until` are moves of the run, which can be watched. All else is an act. Returns what that said. */
function perform(timeline: Timeline, tally: Tally, line: string): string | null {
  const [, verb, word] = /^(play|until)\s+(\S+)$/.exec(line.trim()) ?? [];
  if (!verb) {
    const console = new Console(timeline.simulation);
    const answer =
      (checkCommand(console, line) ? timeline.act({ command: line, volume: 0 }) : console.execute(line)).at(
        -1,
      ) ?? '';
    tally.refusedCommands += Number(answer.startsWith('error:'));
    return answer;
  }
  if (verb === 'play' && !/^\d+$/.test(word))
    throw new InputError(`${quote(word)} is not a number of requests`);
  const progress = (): number => (verb === 'play' ? timeline.head.played : tally.countOf(word));
  for (const goal = progress() + (verb === 'play' ? Number(word) : 1); progress() < goal; timeline.move()) {
    if (timeline.head.isAtEnd)
      throw new InputError(
        `the workload ends before ${quote(line)} does${verb === 'until' ? `; its events were ${tally.types.join(', ')}` : ''}`,
      );
    if (timeline.head.moment > MOST_MOVES)
      throw new InputError(`a lesson may take ${formatCount(MOST_MOVES)} moves`);
  }
  return null;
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

export async function playLesson(lesson: Lesson): Promise<PlayedLesson> {
  const scenarioWith = (changes: Lesson['settings']): Scenario =>
    scenarioOfVersion(lesson.version, lesson.preset, { ...textsOf(lesson.settings), ...textsOf(changes) });
  const [timelines, steps, named] = [[] as Timeline[], [] as PlayedStep[], new Map<string, Figures>()];
  let tally = new Tally();

  async function play(step: Step): Promise<PlayedStep> {
    if (step.restart ?? timelines.length === 0) {
      const scenario = scenarioWith(step.restart);
      await preparePolicies(scenario.policy.source);
      const own = (tally = new Tally());
      const observer = {
        hear: ({ event }: TimedEvent) => own.hear(event),
        save: () => null,
        restore: () => undefined,
      };
      timelines.push(new Timeline(Simulation.create(scenario, { compile: compilePolicy }), null, observer));
      own.take(timelines[timelines.length - 1].simulation);
    }
    const [timeline, before] = [timelines[timelines.length - 1], steps.at(-1)];
    const [start, startSample] = [timeline.head.moment, sampleNow(timeline.simulation)];
    const said = (step.do ?? []).flatMap((line) => {
      const answer = perform(timeline, tally, line);
      return answer === null ? [] : { line, answer };
    });
    const figures = tally.take(timeline.simulation);
    const scope = new Scope(figures, named);
    if (step.name) named.set(step.name, figures);
    const { spare, band_size } = timeline.simulation.state.scenario.disk;
    for (const line of (step.buttons ?? []).flatMap((button) => button.do))
      checkCommand(new Console(timeline.simulation), line);
    const choices = (step.choices ?? []).map(({ text, when }) => ({
      text: scope.fill(text),
      isRight: scope.judge(when).holds,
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
      text: scope.fill(step.text),
      then: scope.fill(step.then ?? ''),
      part: timelines.length - 1,
      start,
      startSample,
      end: timeline.head.moment,
      seconds: scope.valueOf('+seconds'),
      panels: step.panels ?? before?.panels ?? lesson.panels ?? ['bands', 'inspector'],
      said,
      choices,
      claims: (step.claims ?? []).map((claim) => scope.judge(claim)),
      select: step.select ? targetOf(step.select, scope, timeline.simulation) : null,
      points: [...(before?.points ?? []), ...(point ? [point] : [])],
      diagnoses: diagnose(timeline.simulation).map((each) => each.case),
      figures,
    };
  }

  for (const [i, step] of lesson.steps.entries()) {
    try {
      steps.push(await play(step));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`step ${i + 1}: ${messageOf(error)}`) : error;
    }
  }
  return { title: lesson.title, steps, stories: timelines.map(({ story }) => ({ ...story, moment: 0 })) };
}
