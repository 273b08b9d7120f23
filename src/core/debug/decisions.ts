// A run's decisions, whoever made them, read from its events and details in the order in which they were made.

import type { Decided, DecidingHook, Detail } from '../base/details.ts';
import type { Route } from '../base/events.ts';
import { formatCount, formatSectors } from '../base/units.ts';
import { placements } from '../policy/placement.ts';
import { sentRequestOf } from '../run/events.ts';
import type { Simulation } from '../run/simulation.ts';
import { traitsOf } from '../scenario/choose-system.ts';
import type { SimEvent } from '../systems.ts';

export type DecisionKind = 'route' | 'bucket' | 'band' | 'placement' | Exclude<DecidingHook, 'place'>;

export interface Decision {
  kind: DecisionKind;
  disk: number;
  /** The route, the victim or the stream. */
  what: string | number;
  /** It follows the name of a run, as in "A cleans band 7". */
  text: string;
  /** What is compared. */
  key: string | number;
  /** Of a bucket: the live data that went with it. */
  liveSectors?: number;
}

const ROUTE_TEXTS: Record<Route, string> = {
  direct: 'sends it straight to the disk',
  hit: 'finds it in the cache',
  miss: 'misses the cache',
  writeback: 'keeps it in the cache',
  writethrough: 'writes it to both the cache and the disk',
  bypass: 'sends it past the cache',
};

const ADMISSION_TEXTS: Partial<Record<string, string>> = {
  cache: 'lets the read into the cache',
  writeback: 'keeps the write in the cache, as dirty data',
  writethrough: 'sends the write to both the cache and the disk',
  bypass: 'sends the request past the cache',
};

function textOf({ hook, answer }: Decided): string {
  if (hook === 'admit') return ADMISSION_TEXTS[answer] ?? answer;
  if (hook === 'writeback') return `writes back ${answer}`;
  if (hook === 'steer') return `puts the data in ${answer.replace(/^stream/, 'the open bucket of stream')}`;
  return hook === 'merge' ? `merges ${answer} out of the drive’s persistent cache` : `serves ${answer} next`;
}

/** The hook whose decision a detail tells of. A placement is told twice while reasons are wanted, and counts the first time. */
export function hookOf(detail: Detail): DecidingHook | null {
  if (detail.type === 'placed') return 'place';
  return detail.type === 'decided' && detail.hook !== 'place' ? detail.hook : null;
}

/** A decision is known by its hook, its move, and how many of that hook the move had made before it. */
export class DecisionCounter {
  private readonly latest = new Map<DecidingHook, { moment: number; index: number }>();

  /** −1 if the detail is no decision. */
  count(detail: Detail, moment: number): number {
    const hook = hookOf(detail);
    if (!hook) return -1;
    const last = this.latest.get(hook);
    const index = last?.moment === moment ? last.index + 1 : 0;
    this.latest.set(hook, { moment, index });
    return index;
  }
}

export class DecisionReader {
  // One empty bucket is as good as another. But runs that take different ones then hold the same data under
  // different numbers, so a bucket's data is known by the turn in which the bucket was taken for it.
  private readonly turns = new Map<number, number>();
  private turn = 0;

  constructor(private readonly simulation: Simulation) {}

  ofEvent(event: SimEvent): Decision | null {
    if (event.type === 'bucket-invalidated') {
      const { bucket, staleSectors } = event;
      const key = staleSectors === 0 ? 'empty' : (this.turns.get(bucket) ?? `bucket ${bucket}`);
      const text = `reuses bucket ${bucket} (${staleSectors > 0 ? `${formatSectors(staleSectors)} live` : 'empty'})`;
      this.turns.set(bucket, this.turn++);
      return { kind: 'bucket', disk: 0, what: bucket, text, key, liveSectors: staleSectors };
    }
    // A log's cleaning counts from its start, before the blocks that it moves are placed.
    const isCleaning =
      (event.type === 'cleaning' && event.phase === 'gather') ||
      (event.type === 'band-reclaimed' && event.isCopygc) ||
      event.type === 'band-cleaned';
    if (isCleaning) {
      const { disk, band } = event;
      return { kind: 'band', disk, what: band, text: `cleans band ${band}`, key: band };
    }
    const sent = sentRequestOf(event);
    return sent && sent.operation !== 'flush'
      ? { kind: 'route', disk: 0, what: sent.route, text: ROUTE_TEXTS[sent.route], key: sent.route }
      : null;
  }

  ofDetail(detail: Detail): Decision | null {
    if (detail.type === 'decided' && detail.hook !== 'place') {
      const { hook, answer, ranges, volume, disk = volume ?? 0 } = detail;
      const key = `${answer} ${ranges.map(({ sector, sectors }) => `${sector}+${sectors}`).join()}`;
      return { kind: hook, disk, what: answer, text: textOf(detail), key };
    }
    if (detail.type !== 'placed') return null;
    const { block, stream, byCleaner, disk = 0 } = detail;
    const { world, state, stack } = this.simulation;
    const builtIn = traitsOf(state.scenario).mostStreams ? null : placements[state.scenario.disk.placement];
    const name = (world.policy.placement ?? builtIn)?.streams[stream];
    const text = `${byCleaner ? 'moves' : 'puts'} ${stack.fs ? 'the file with inode' : 'block'} ${formatCount(block)} ${byCleaner ? 'to' : 'in'} stream ${stream}${name ? ` (${name})` : ''}`;
    return { kind: 'placement', disk, what: stream, text, key: `${block} ${stream}` };
  }
}
