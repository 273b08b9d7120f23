// Appending to the log's bands. When free bands run short, the cleaner picks a full
// one, appends its live blocks elsewhere, and resets it. That copying is the log's write amplification.

import { randomFraction } from '../../../base/random.ts';
import { createSparseArray, setSparse, sparseAt, type SparseArray } from '../../../base/sparse-array.ts';
import type { Payload } from '../../../media/payload.ts';
import type { BlockFacts, Placement } from '../../../policy/placement.ts';
import type { DiskCounters } from '../../disk.ts';
import {
  BandLists,
  createBandListsState,
  NO_BAND,
  placementOf,
  type BandListsParts,
  type BandListsState,
} from './band-lists.ts';
import { LOG_BLOCK_SECTORS, type BlockMap } from './block-map.ts';
import type { LogRecords } from './log-records.ts';

export interface BandLogState extends BandListsState {
  nextSeq: number;
  writtenAt: SparseArray;
}

export function createBandLogState(firstBand: number, bands: number, placement: Placement): BandLogState {
  return {
    ...createBandListsState(firstBand, bands, placement),
    nextSeq: 1,
    writtenAt: createSparseArray(-Infinity),
  };
}

export interface BandLogParts extends BandListsParts {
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

export class BandLog {
  readonly lists: BandLists;

  constructor(
    readonly state: BandLogState,
    private readonly parts: BandLogParts,
  ) {
    this.lists = new BandLists(state, parts);
  }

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
      const stream = this.lists.openFor(wantedStream);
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
      if (batch.length === room) this.lists.close(stream);
    }
  }

  private clean(atUs: number, tries: number): void {
    const { platter, counters, map, records } = this.parts;
    this.lists.clean(
      atUs,
      { liveBlocks: map.state.liveBlocks, blocksPerBand: map.blocksPerBand, tries },
      (band) => {
        const byStream: Block[][] = this.placement.streams.map(() => []);
        let [first, end] = [Infinity, 0];
        map.forEachLive(band, (logical, physical) => {
          byStream[this.streamOf(logical, this.state.stream[band])].push({
            logical,
            data: platter.store.read(physical * LOG_BLOCK_SECTORS, LOG_BLOCK_SECTORS),
          });
          first = Math.min(first, physical);
          end = physical + 1;
        });
        if (end > 0) platter.head.access(atUs, first * LOG_BLOCK_SECTORS, (end - first) * LOG_BLOCK_SECTORS);
        byStream.forEach((blocks, stream) => this.append(atUs, stream, blocks));
        platter.resetBand(band);
        records.eraseHeaders(band);
        counters.forcedCleanings++;
      },
    );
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
