// The log's bands: free, open for one stream, or full. When free bands run short, the cleaner picks a full
// one, appends its live blocks elsewhere, and resets it. That copying is the log's write amplification.

import { assert } from '../../../base/errors.ts';
import { randomFraction } from '../../../base/random.ts';
import { createSparseArray, setSparse, sparseAt, type SparseArray } from '../../../base/sparse-array.ts';
import type { DiskWorld } from '../../../base/world.ts';
import type { Payload } from '../../../media/payload.ts';
import { chooseBand } from '../../../policy/choose-band.ts';
import { placements, type BlockFacts, type Placement } from '../../../policy/placement.ts';
import type { DiskCounters } from '../../disk.ts';
import type { Platter } from '../../drive/platter.ts';
import type { DiskSettings } from '../../settings.ts';
import { LOG_BLOCK_SECTORS, type BlockMap } from './block-map.ts';
import type { LogRecords } from './log-records.ts';

export const NO_BAND = -1;
const LIFETIMES_AVERAGED = 16;

export interface BandLogState {
  /** The next one last. */
  free: number[];
  /** For each stream. */
  open: number[];
  /** Oldest first. */
  full: number[];
  /** For each band. A free one has the stream −1. */
  stream: Int8Array;
  openedAt: Float64Array;
  filledAt: Float64Array;
  /** Blocks that the host has written: the log's clock. */
  now: number;
  nextSeq: number;
  writtenAt: SparseArray;
  lifetimes: { sum: number; count: number; mean: number };
  policyMemory: Record<string, unknown>;
}

export function createBandLogState(firstBand: number, bands: number, placement: Placement): BandLogState {
  return {
    free: Array.from({ length: bands - firstBand }, (_, i) => bands - 1 - i),
    open: placement.streams.map(() => NO_BAND),
    full: [],
    stream: new Int8Array(bands).fill(-1),
    openedAt: new Float64Array(bands),
    filledAt: new Float64Array(bands),
    now: 0,
    nextSeq: 1,
    writtenAt: createSparseArray(-Infinity),
    lifetimes: { sum: 0, count: 0, mean: Infinity },
    policyMemory: {},
  };
}

export interface BandLogParts {
  world: DiskWorld;
  settings: DiskSettings;
  platter: Platter;
  counters: DiskCounters;
  map: BlockMap;
  records: LogRecords;
  volumeBlocks: number;
}

/** A logical block on its way to a band. */
export interface Block {
  logical: number;
  data: Payload;
}

export function placementOf({ world, settings }: Pick<BandLogParts, 'world' | 'settings'>): Placement {
  return world.policy.placement ?? placements[settings.placement];
}

export class BandLog {
  constructor(
    readonly state: BandLogState,
    private readonly parts: BandLogParts,
  ) {}

  private get placement(): Placement {
    return placementOf(this.parts);
  }

  private readonly random = (): number => randomFraction(this.parts.world.random);

  private streamOf(logical: number, fromStream: number): number {
    const { now, writtenAt, lifetimes } = this.state;
    const facts: BlockFacts = {
      number: logical,
      age: now - sparseAt(writtenAt, logical),
      fromStream,
      bandLifetime: lifetimes.mean,
      volumeBlocks: this.parts.volumeBlocks,
    };
    const stream = this.placement.streamOf(facts, this.random);
    this.parts.world.inquiry?.note({ type: 'placed', block: logical, stream, byCleaner: fromStream >= 0 });
    return stream;
  }

  /** Appends the host's blocks in order, cleaning whenever it must. */
  write(atUs: number, blocks: Block[]): void {
    const { state } = this;
    const reserve = this.placement.cleanerStreams;
    for (const block of blocks) {
      const stream = this.streamOf(block.logical, -1);
      for (let tries = 0; state.free.length < reserve + (state.open[stream] === NO_BAND ? 1 : 0); tries++)
        this.clean(atUs, tries);
      setSparse(state.writtenAt, block.logical, ++state.now);
      this.append(atUs, stream, [block]);
    }
  }

  private append(atUs: number, wantedStream: number, blocks: Block[]): void {
    const { state } = this;
    const { platter, map, records } = this.parts;
    for (let done = 0; done < blocks.length;) {
      const stream = this.openFor(wantedStream);
      const band = state.open[stream];
      const first = platter.pointerSector(band) / LOG_BLOCK_SECTORS;
      const room = (band + 1) * map.blocksPerBand - first;
      const batch = blocks.slice(done, done + room);
      const data: Payload = [];
      for (const block of batch) for (const run of block.data) data.push(run);
      platter.write(atUs, first * LOG_BLOCK_SECTORS, data);
      const seq = state.nextSeq++;
      batch.forEach(({ logical }, i) => {
        records.writeHeader(first + i, logical, seq);
        map.set(logical, first + i);
      });
      done += batch.length;
      if (batch.length < room) continue;
      state.open[stream] = NO_BAND;
      state.filledAt[band] = state.now;
      state.full.push(band);
    }
  }

  /** A stream with an open band: the wanted one, unless a power cut has left no free band for it. */
  private openFor(stream: number): number {
    const { state } = this;
    if (state.open[stream] !== NO_BAND) return stream;
    const band = state.free.pop();
    if (band === undefined) {
      const other = state.open.findIndex((open) => open !== NO_BAND);
      assert(other >= 0, 'the reserve holds any one band’s live blocks');
      return other;
    }
    state.open[stream] = band;
    state.stream[band] = stream;
    state.openedAt[band] = state.now;
    return stream;
  }

  private clean(atUs: number, tries: number): void {
    const { state } = this;
    const { world, settings, platter, counters, map, records } = this.parts;
    const { blocksPerBand } = map;
    const { liveBlocks } = map.state;
    const band = chooseBand(world, {
      cleaner: settings.cleaner,
      isUrgent: state.free.length === 0,
      tries,
      candidates: state.full,
      blocksPerBand,
      liveBlocks,
      filledAt: state.filledAt,
      stream: state.stream,
      now: state.now,
      memory: state.policyMemory,
      obstacle: (other) =>
        state.stream[other] >= 0 ? 'open' : platter.surface.isShingled(other) ? 'free' : 'metadata',
    });
    const startUs = platter.flush(atUs);
    const live = liveBlocks[band];
    for (const phase of world.emit ? (['gather', 'move'] as const) : []) {
      world.emit?.({
        type: 'cleaning',
        band,
        phase,
        reason: 'forced',
        firstTrack: 0,
        endTrack: platter.geometry.tracksPerBand,
      });
    }

    const byStream: Block[][] = this.placement.streams.map(() => []);
    let [first, end] = [Infinity, 0];
    map.forEachLive(band, (logical, physical) => {
      byStream[this.streamOf(logical, state.stream[band])].push({
        logical,
        data: platter.store.read(physical * LOG_BLOCK_SECTORS, LOG_BLOCK_SECTORS),
      });
      first = Math.min(first, physical);
      end = physical + 1;
    });
    if (live > 0) platter.head.access(atUs, first * LOG_BLOCK_SECTORS, (end - first) * LOG_BLOCK_SECTORS);
    byStream.forEach((blocks, stream) => this.append(atUs, stream, blocks));

    platter.resetBand(band);
    records.eraseHeaders(band);
    if (state.stream[band] === 0) this.noteLifetime(state.now - state.openedAt[band]);
    state.full.splice(state.full.indexOf(band), 1);
    state.free.push(band);
    state.stream[band] = -1;
    counters.forcedCleanings++;
    world.emit?.({
      type: 'band-reclaimed',
      band,
      liveBlocks: live,
      blocks: blocksPerBand,
      durationUs: platter.flush(atUs) - startUs,
    });
  }

  private noteLifetime(lifetime: number): void {
    const { lifetimes } = this.state;
    lifetimes.sum += lifetime;
    if (++lifetimes.count === LIFETIMES_AVERAGED)
      Object.assign(lifetimes, { mean: lifetimes.sum / lifetimes.count, sum: 0, count: 0 });
  }

  /** Sorts the bands of a new state by what the disk shows. Streams and ages are not on it, and start afresh. */
  adopt(newestOfBand: Map<number, number>, newestSeq: number): void {
    const { state } = this;
    const { platter } = this.parts;
    state.nextSeq = newestSeq + 1;
    state.free = state.free.filter((band) => !newestOfBand.has(band));
    for (const [band] of [...newestOfBand].sort((a, b) => a[1] - b[1])) {
      const isFull = platter.state.writePointer[band] === platter.geometry.bandSectors(band);
      state.stream[band] = isFull ? state.open.length - 1 : state.open.indexOf(NO_BAND);
      if (isFull) state.full.push(band);
      else state.open[state.stream[band]] = band;
    }
  }
}
