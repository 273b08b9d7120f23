// One run of a lesson: it takes the lesson's commands, and keeps the tally from which its figures come.

import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { InputError, quote } from '../core/base/errors.ts';
import { formatCount } from '../core/base/units.ts';
import { Console } from '../core/console/console.ts';
import type { Story } from '../core/debug/story.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { sampleNow, type TimedSample } from '../core/report/period.ts';
import { Simulation } from '../core/run/simulation.ts';
import { scenarioOfVersion } from '../core/scenario/first-release.ts';
import { Tally, type Figures } from './figures.ts';
import type { Lesson } from './lesson-file.ts';

const MOST_MOVES = 5_000_000;

export interface Said {
  line: string;
  answer: string;
  /** What commands of this kind do. */
  help: string;
}

/** The part of a run that some commands have made. */
export interface Stretch {
  start: number;
  end: number;
  /** The run's totals at the start, from which the charts work out the stretch's own figures. */
  startSample: TimedSample;
  seconds: number;
  said: Said[];
  figures: Figures;
}

export class LessonRun {
  private readonly tally = new Tally();
  private readonly timeline: Timeline;

  /** Each set of changes overrides the lesson's settings, and the changes before it. */
  static async start(lesson: Lesson, ...changes: Lesson['settings'][]): Promise<LessonRun> {
    const entries = [lesson.settings, ...changes].flatMap((settings) => Object.entries(settings ?? {}));
    const texts = Object.fromEntries(entries.map(([path, value]) => [path, String(value)]));
    const scenario = scenarioOfVersion(lesson.version, lesson.preset, texts);
    await preparePolicies(scenario.policy.source);
    return new LessonRun(Simulation.create(scenario, { compile: compilePolicy }));
  }

  private constructor(simulation: Simulation) {
    this.timeline = new Timeline(simulation, null, {
      hear: ({ event }) => this.tally.hear(event),
      save: () => null,
      restore: () => undefined,
      follow: ({ world }) => void (world.onHead = (_head, note) => this.tally.hearHead(note)),
    });
    this.tally.take(simulation);
  }

  get simulation(): Simulation {
    return this.timeline.simulation;
  }

  /** It stands at its start, for the page to replay. */
  get story(): Story {
    return { ...this.timeline.story, moment: 0 };
  }

  play(lines: string[] = []): Stretch {
    const [start, startSample] = [this.timeline.head.moment, sampleNow(this.simulation)];
    const said = lines.flatMap((line) => this.perform(line) ?? []);
    const figures = this.tally.take(this.simulation);
    const seconds = figures.get('+seconds') ?? 0;
    return { start, end: this.timeline.head.moment, startSample, seconds, said, figures };
  }

  /** Returns whether it may change the run. */
  checkCommand(line: string): boolean {
    const console = new Console(this.simulation);
    if (console.mayChange(line)) return true;
    const answer = console.execute(line).at(-1) ?? '';
    if (answer.startsWith('error: ')) throw new InputError(answer.slice('error: '.length));
    return false;
  }

  /** `play` and `until` are moves of the run, which can be watched. All else is an act, which answers. */
  private perform(line: string): Said | null {
    const [, verb, word] = /^(play|until)\s+(\S+)$/.exec(line.trim()) ?? [];
    if (verb) return (this.move(line, verb, word), null);
    const console = new Console(this.simulation);
    const lines = this.checkCommand(line)
      ? this.timeline.act({ command: line, volume: 0 })
      : console.execute(line);
    const answer = lines.at(-1) ?? '';
    this.tally.refusedCommands += Number(answer.startsWith('error:'));
    return { line, answer, help: console.helpFor(line) };
  }

  private move(line: string, verb: string, word: string): void {
    const { timeline, tally } = this;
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
  }
}
