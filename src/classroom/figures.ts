// The figures that a lesson's text, choices and claims can name, all taken from its run.

import { InputError, quote } from '../core/base/errors.ts';
import type { HeadNote } from '../core/base/head-notes.ts';
import { formatBytes, formatCount, formatDuration, MS, SECOND, SECTOR_BYTES } from '../core/base/units.ts';
import { greedyAmplification } from '../core/policy/amplification.ts';
import { reportedPeriod } from '../core/report/period.ts';
import { figuresOf } from '../core/report/report.ts';
import { isEventType } from '../core/run/events.ts';
import type { Simulation } from '../core/run/simulation.ts';
import type { ReadCounts } from '../core/system/figures.ts';
import type { SimEvent } from '../core/systems.ts';

export type Figures = Map<string, number>;

function flatten(data: unknown, path: string, into: Figures): void {
  if (typeof data === 'number') into.set(path, data);
  else if (typeof data === 'object' && data !== null)
    for (const [name, value] of Object.entries(data)) flatten(value, path ? `${path}.${name}` : name, into);
}

const hitsOf = ({ hits, otherHits }: ReadCounts): number => hits + otherHits;

const EMPTY_TAKEN = 'empty-bucket-taken';

/** Follows a run's events. */
export class Tally {
  private readonly counts = new Map<string, number>();
  private readonly last = new Map<string, SimEvent>();
  private worstUs = 0;
  private before: Figures = new Map();
  /** Where the time of the disks' heads has gone. */
  private readonly head = { motions: 0, seekUs: 0, turnUs: 0, transferUs: 0 };
  refusedCommands = 0;

  get types(): string[] {
    return [...this.counts.keys()].sort();
  }

  countOf(type: string): number {
    return this.counts.get(type) ?? 0;
  }

  hear(event: SimEvent): void {
    // Empty buckets are taken all the time, and show nothing.
    const type = event.type === 'bucket-invalidated' && event.staleSectors === 0 ? EMPTY_TAKEN : event.type;
    this.counts.set(type, this.countOf(type) + 1);
    this.last.set(type, event);
    if (event.type === 'request-done') this.worstUs = Math.max(this.worstUs, event.latencyUs);
  }

  hearHead(note: HeadNote): void {
    if (note.type !== 'motion' || note.sectors === 0) return;
    this.head.motions++;
    this.head.seekUs += note.arrivedUs - note.startUs;
    this.head.turnUs += note.beginUs - note.arrivedUs;
    this.head.transferUs += note.endUs - note.beginUs;
  }

  /** At the end of a step. `+NAME` is how far a figure has moved in it. */
  take(simulation: Simulation): Figures {
    const { state, stack } = simulation;
    const { cache, disk } = state.scenario;
    const [report, now] = [figuresOf(simulation), new Map<string, number>()];
    flatten(report, '', now);
    flatten(state.outage?.survival, 'survival', now);
    flatten(Object.fromEntries(this.counts), 'events', now);
    flatten(Object.fromEntries(this.last), 'last', now);
    flatten(this.head, 'head', now);
    const period = reportedPeriod(simulation);
    const own = {
      seconds: state.world.clock.nowUs / SECOND,
      served: state.host.served,
      waitedUs: state.host.latencySumUs,
      refusedCommands: this.refusedCommands,
      destroyedBytes: (stack.disks.at(0)?.platter.state.destroyedSectors ?? 0) * SECTOR_BYTES,
      heldBytes: (stack.disks.at(0)?.platter.store.usedSectors ?? 0) * SECTOR_BYTES,
      dirtyPercent: (100 * (report.cache?.dirty_data ?? 0)) / cache.size,
      cachedPercent: 100 * stack.cachedShare(),
      readHits: period ? hitsOf(period.to) - hitsOf(period.from) : 0,
      spare: disk.spare,
      formula: greedyAmplification(disk.spare, disk.band_size / 4096),
    };
    flatten(own, '', now);
    const figures = new Map(now);
    for (const [name, value] of now) figures.set(`+${name}`, value - (this.before.get(name) ?? 0));
    const moved = (...names: string[]): number =>
      names.reduce((sum, name) => sum + (figures.get(`+${name}`) ?? 0), 0);
    const step = {
      latencyMs: moved('waitedUs') / moved('served') / MS,
      worstMs: this.worstUs / MS,
      bytesPerSecond: moved('bytesRead', 'bytesWritten') / moved('seconds'),
      requestsPerSecond: moved('served') / moved('seconds'),
      seekMs: moved('head.seekUs') / moved('head.motions') / MS,
      turnMs: moved('head.turnUs') / moved('head.motions') / MS,
      transferMs: moved('head.transferUs') / moved('head.motions') / MS,
      amplification: moved('disk.mediaBytesWritten') / moved('disk.hostBytesWritten'),
      hitPercent: (100 * moved('readHits')) / moved('reads'),
    };
    flatten(step, 'step', figures);
    [this.before, this.worstUs] = [now, 0];
    return figures;
  }
}

const FORMATS = new Map<string, (value: number) => string>([
  [
    '',
    (value) =>
      Number.isInteger(value) || value >= 100
        ? formatCount(Math.round(value))
        : String(Number(value.toPrecision(3))),
  ],
  ['whole', (value) => formatCount(Math.round(value))],
  ['bytes', formatBytes],
  ['sectors', (sectors) => formatBytes(sectors * SECTOR_BYTES)],
  ['ms', (ms) => formatDuration(ms * MS)],
  ['s', (seconds) => formatDuration(seconds * SECOND)],
  ['%', (percent) => `${Math.round(percent)}%`],
]);

export interface Verdict {
  claim: string;
  left: number;
  comparison: string;
  right: number;
  holds: boolean;
}

/** The figures of one step, and through `NAME:FIGURE` those of the earlier steps that have a name. */
export class Scope {
  constructor(
    private readonly own: Figures,
    private readonly named: Map<string, Figures>,
  ) {}

  /** Figures and numbers, multiplied and divided from left to right. */
  valueOf(text: string): number {
    const value = `*${text}`.split(/(?=[*/])/).reduce((product, part) => {
      const term = this.termOf(part.slice(1).trim());
      return part.startsWith('/') ? product / term : product * term;
    }, 1);
    if (Number.isNaN(value)) throw new InputError(`${quote(text)} has no value in this step`);
    return value;
  }

  private termOf(term: string): number {
    if (/^-?(\d+\.?\d*|\.\d+)$/.test(term)) return Number(term);
    const [name, step] = term.split(':').reverse();
    const figures = step === undefined ? this.own : this.named.get(step);
    if (!figures) throw new InputError(`no earlier step has the name ${quote(step)}`);
    const type = /^\+?events\.(.*)/.exec(name)?.[1] ?? '';
    const value = figures.get(name) ?? (isEventType(type) || type === EMPTY_TAKEN ? 0 : undefined);
    if (value === undefined) {
      const start = name.replace('+', '').slice(0, 5);
      const near = [...figures.keys()]
        .filter((each) => each.startsWith(start) || each.endsWith(`.${name}`))
        .slice(0, 8);
      throw new InputError(
        `${quote(name)} is no figure here; ${near.length > 0 ? `there are ${near.join(', ')}` : 'without it, smrlab lesson --figures lists them'}`,
      );
    }
    if (Number.isNaN(value)) throw new InputError(`${quote(name)} has no value in this step`);
    return value;
  }

  /** Puts figures in the place of `{FIGURE}` and `{FIGURE|FORMAT}`. */
  fill(text: string): string {
    return text.replace(/\{([^{}|]+)\|?([^{}]*)\}/g, (_, term: string, name: string) => {
      const format = FORMATS.get(name.trim());
      if (format) return format(this.valueOf(term));
      throw new InputError(
        `${quote(name)} is none of the formats ${[...FORMATS.keys()].slice(1).join(', ')}`,
      );
    });
  }

  /** One comparison, or several that are joined by "and". */
  holds(condition: string): boolean {
    return condition
      .split(' and ')
      .map((claim) => this.judge(claim))
      .every(({ holds }) => holds);
  }

  judge(claim: string): Verdict {
    const [, first, comparison, second] = /^([^<>=]+)(<=|>=|<|>|=)([^<>=]+)$/.exec(claim) ?? [];
    if (!comparison) throw new InputError(`${quote(claim)} is no comparison, like "mismatches = 0"`);
    const [left, right] = [this.valueOf(first), this.valueOf(second)];
    const holds = comparison.includes(left < right ? '<' : left > right ? '>' : '=');
    return { claim, left, comparison, right, holds };
  }
}
