// Appending to the log's bands. When their room is used up, the cleaner picks a full
// one, appends its live blocks elsewhere, and resets it. That copying is the log's write amplification.

import { noteCleaning } from '../../../base/details.ts';
import type { Placement } from '../../../base/policy-interface.ts';
import { createSparseArray, setSparse, sparseAt, type SparseArray } from '../../../base/sparse-array.ts';
import type { Payload } from '../../../media/payload.ts';
import { placements } from '../../../policy/placement.ts';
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
import { LogBlock, type LogOwner } from './log-block.ts';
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
  dataBands: number;
}

export class BandLog implements LogOwner {
  readonly lists: BandLists;
  readonly volumeBlocks: number;
  readonly blocksPerBand: number;

  constructor(
    readonly state: BandLogState,
    private readonly parts: BandLogParts,
  ) {
    this.volumeBlocks = parts.volumeBlocks;
    this.blocksPerBand = parts.map.blocksPerBand;
    this.lists = new BandLists(
      state,
      { ...parts, tellsOfDeaths: true },
      {
        count: parts.dataBands,
        blocksPerBand: parts.map.blocksPerBand,
        blockNumbers: parts.volumeBlocks,
        writtenBlocksOf: (band) => parts.platter.state.writePointer[band] / LOG_BLOCK_SECTORS,
        liveBlocks: () => parts.map.liveBlocks,
      },
    );
    parts.map.onDeath = (band) => this.lists.noteDeath(band);
  }

  private get placement(): Placement {
    return placementOf(this.parts);
  }

  bandOf(logical: number): number {
    return Math.floor(this.parts.map.physicalOf(logical) / this.blocksPerBand);
  }

  /** With one stream there is nothing to decide, unless the debugger wants to hear of it. */
  private get isSorted(): boolean {
    return this.placement !== placements.single || this.parts.world.detailListener !== undefined;
  }

  private streamOf(logical: number, fromStream: number): number {
    const age = this.state.now - sparseAt(this.state.writtenAt, logical);
    return this.lists.streamOf(new LogBlock(this, logical, 1, age, fromStream));
  }

  /** Appends one of the host's blocks, cleaning first if it must. */
  write(atUs: number, logical: number, data: Payload): void {
    const { state } = this;
    const wanted = this.isSorted ? this.streamOf(logical, -1) : 0;
    for (let tries = 0; this.mustClean(wanted); tries++) this.clean(atUs, tries);
    state.now++;
    const stream = this.lists.openFor(wanted);
    const first = this.nextBlockOf(stream);
    this.parts.platter.write(atUs, first * LOG_BLOCK_SECTORS, data);
    this.parts.records.writeHeader(first, logical, state.nextSeq++);
    // Next to each other, these two wait for memory together.
    setSparse(state.writtenAt, logical, state.now);
    this.parts.map.set(logical, first);
    this.closeIfFull(stream, first + 1);
  }

  private mustClean(stream: number): boolean {
    const { free, open } = this.state;
    const neededBands = this.placement.cleanerStreams + (open[stream] === NO_BAND ? 1 : 0);
    return free.length < neededBands || this.lists.exceedsRoom(1);
  }

  private nextBlockOf(stream: number): number {
    return this.parts.platter.pointerSector(this.state.open[stream]) / LOG_BLOCK_SECTORS;
  }

  private closeIfFull(stream: number, nextBlock: number): void {
    if (nextBlock % this.parts.map.blocksPerBand === 0) this.lists.close(stream);
  }

  /** Appends live blocks, which are given by their platter sectors. */
  private move(atUs: number, wanted: number, sources: number[]): void {
    const { platter, map, records } = this.parts;
    for (let done = 0; done < sources.length;) {
      const stream = this.lists.openFor(wanted);
      const first = this.nextBlockOf(stream);
      const batch = sources.slice(done, done + map.blocksPerBand - (first % map.blocksPerBand));
      platter.writeGathered(atUs, first * LOG_BLOCK_SECTORS, batch, LOG_BLOCK_SECTORS);
      records.writeHeaders(first, map.move(batch, first), this.state.nextSeq++);
      done += batch.length;
      this.closeIfFull(stream, first + batch.length);
    }
  }

  private clean(atUs: number, tries: number): void {
    const { liveBlocks } = this.parts.map.state;
    const round = { liveBlocks, blocksPerBand: this.parts.map.blocksPerBand, tries, wantedBlocks: 1 };
    const { platter, world } = this.parts;
    const startUs = platter.flush(atUs);
    this.lists.clean(atUs, round, (band) => this.moveOut(atUs, band));
    noteCleaning(world, startUs, platter.flush(atUs));
  }

  private moveOut(atUs: number, band: number): void {
    const { platter, counters, map, records } = this.parts;
    const byStream = this.placement.streams.map((): number[] => []);
    let first = -1;
    let last = -1;
    const { isSorted } = this;
    map.forEachLive(band, (logical, physical) => {
      last = physical * LOG_BLOCK_SECTORS;
      if (first < 0) first = last;
      byStream[isSorted ? this.streamOf(logical, this.state.stream[band]) : 0].push(last);
    });
    if (first >= 0) platter.head.access(atUs, first, last + LOG_BLOCK_SECTORS - first);
    byStream.forEach((sources, stream) => this.move(atUs, stream, sources));
    platter.resetBand(band);
    records.eraseHeaders(band);
    counters.forcedCleanings++;
  }

  /** Sorts the bands of a new state by what the disk shows. Streams and ages are not on it, and start afresh. */
  adopt(newestOfBand: Map<number, number>, newestSeq: number): void {
    const { state } = this;
    const { platter } = this.parts;
    this.lists.tidy();
    state.nextSeq = newestSeq + 1;
    state.free = state.free.filter((band) => !newestOfBand.has(band));
    const bands = [...newestOfBand].sort((a, b) => a[1] - b[1]).map(([band]) => band);
    // A cut while an open band is cleaned can leave one more unfilled band than there are streams.
    const open = bands
      .filter((band) => platter.state.writePointer[band] < platter.geometry.bandSectors(band))
      .slice(-state.open.length);
    for (const band of bands) {
      const isFull = !open.includes(band);
      state.stream[band] = isFull ? state.open.length - 1 : state.open.indexOf(NO_BAND);
      if (isFull) state.full.push(band);
      else state.open[state.stream[band]] = band;
    }
  }
}
