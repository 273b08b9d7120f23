// Breakpoints, on events and on figures. A step cannot be cut short, so the run stops just after the one that hit.

import { formatCount, formatDuration, MS, SECTOR_BYTES } from '../base/units.ts';
import { isSplit } from '../run/events.ts';
import type { Simulation } from '../run/simulation.ts';
import { totalsOf } from '../run/totals.ts';
import { decimal, duration, whole, type Kind } from '../system/field.ts';
import type { SimEvent } from '../systems.ts';

interface Rule {
  title: string;
  /** What the user gives, if anything. */
  value?: Kind<number> & { example: string };
  /** It applies only to stacks with one of these. */
  needs?: ('cache' | 'pool')[];
  describe(value: number): string;
  hits(event: SimEvent, value: number, simulation: Simulation): boolean;
}

const count = (example: string): Rule['value'] => ({ ...whole(0, 1e12), example });

function livePercent(event: SimEvent, { state }: Simulation): number {
  if (event.type === 'band-reclaimed') return (100 * event.liveBlocks) / event.blocks;
  return event.type === 'bucket-invalidated'
    ? (100 * event.staleSectors * SECTOR_BYTES) / state.scenario.cache.bucket_size
    : NaN;
}

function amplificationOf({ state }: Simulation): number {
  const { dataSectors, hostSectors } = totalsOf(state).disk;
  return dataSectors / hostSectors;
}

const isCleaned = (
  event: SimEvent,
): event is Extract<SimEvent, { type: 'band-cleaned' | 'band-reclaimed' }> =>
  event.type === 'band-cleaned' || event.type === 'band-reclaimed';

export const BREAKPOINTS = {
  victim: {
    title: 'A victim over … % live',
    value: { ...decimal(0, 100), example: '50' },
    describe: (percent) => `a victim over ${percent}% live`,
    hits: (event, percent, simulation) => livePercent(event, simulation) > percent,
  },
  gc: {
    title: 'GC number … (0 for each)',
    value: count('10'),
    needs: ['cache'],
    describe: (run) => (run > 0 ? `GC ${formatCount(run)}` : 'each GC'),
    hits: (event, run) => event.type === 'gc-started' && (run === 0 || event.run === run),
  },
  split: {
    title: 'A btree node splits',
    needs: ['cache', 'pool'],
    describe: () => 'a split',
    hits: isSplit,
  },
  bucket: {
    title: 'Bucket … is reused',
    value: count('100'),
    needs: ['cache'],
    describe: (bucket) => `bucket ${bucket} reused`,
    hits: (event, bucket) => event.type === 'bucket-invalidated' && event.bucket === bucket,
  },
  stall: {
    title: 'The allocator stalls',
    needs: ['cache', 'pool'],
    describe: () => 'an allocator stall',
    hits: (event) => event.type === 'allocator-stall',
  },
  cleaning: { title: 'Any band is cleaned', describe: () => 'a cleaning', hits: isCleaned },
  band: {
    title: 'Band … is cleaned',
    value: count('10'),
    describe: (band) => `band ${band} cleaned`,
    hits: (event, band) => isCleaned(event) && event.band === band,
  },
  latency: {
    title: 'Latency above …',
    value: { ...duration(0, 3_600_000 * MS), example: '100ms' },
    describe: (us) => `latency above ${formatDuration(us)}`,
    hits: (event, us) => event.type === 'request-done' && event.latencyUs > us,
  },
  amplification: {
    title: 'Write amplification above …',
    value: { ...decimal(1, 1e6), example: '3' },
    describe: (ratio) => `write amplification above ${ratio}`,
    hits: (event, ratio, simulation) =>
      (isCleaned(event) || event.type === 'request-done') && amplificationOf(simulation) > ratio,
  },
} satisfies Record<string, Rule>;

export type BreakpointKind = keyof typeof BREAKPOINTS;

export interface Breakpoint {
  kind: BreakpointKind;
  value: number;
}

export function ruleOf(kind: BreakpointKind): Rule {
  return BREAKPOINTS[kind];
}

export class Watch {
  /** A figure stays above its limit for long, so it hits only as it crosses. */
  private readonly above = new Set<Breakpoint>();

  /** It starts from the simulation as it is now. */
  constructor(
    readonly breakpoints: Breakpoint[],
    readonly simulation: Simulation,
  ) {
    for (const each of breakpoints)
      if (each.kind === 'amplification' && amplificationOf(simulation) > each.value) this.above.add(each);
  }

  hitBy(event: SimEvent): Breakpoint | null {
    let first: Breakpoint | null = null;
    for (const each of this.breakpoints) {
      const hits = ruleOf(each.kind).hits(event, each.value, this.simulation);
      if (hits && !this.above.has(each)) first ??= each;
      if (hits && each.kind === 'amplification') this.above.add(each);
      else if (event.type === 'request-done') this.above.delete(each);
    }
    return first;
  }
}
