// Files in strict-append bands. A new version is appended whole, and a commit then makes it the file; the old
// one is dead from that moment. The cleaner reads a band's log to find what is still live, and appends that.
//
// Data always reaches the disk before the commit that names it, and a band is reset only after the commit that
// frees it. So a mount has only to move each write pointer back to where the band table has it.

import { assert } from '../../base/errors.ts';
import type { PolicyPart } from '../../base/policy-interface.ts';
import type { BandStatus } from '../../disk/disk.ts';
import { BandLists, NO_BAND, placementOf, type BandListsState } from '../../disk/layers/log/band-lists.ts';
import { LogBlock } from '../../disk/layers/log/log-block.ts';
import { slicePayload, type Payload } from '../../media/payload.ts';
import { BLOCK_SECTORS, logPlaceOf } from '../format/layout.ts';
import { readLogRecord, RECORDS_IN_A_SECTOR, writeBandHead } from '../format/records.ts';
import type { Extent, Inode } from '../tables.ts';
import { FileStore, type LiveExtent, type SpaceState, type StoreParts, type Version } from './file-store.ts';

/** The cleaner commits after so many edited sectors, which keeps its transactions well within the journal. */
const MOST_EDITS = 1000;

export interface BandStoreState extends SpaceState {
  lists: BandListsState;
  /** The stream of the store that is waiting for room, and the bands cleaned for it so far. */
  waiting: { ino: number; stream: number; tries: number } | null;
}

export class BandStore extends FileStore {
  private readonly lists: BandLists;
  private readonly reserve: number;
  readonly capacityBlocks: number;

  constructor(
    private readonly state: BandStoreState,
    parts: StoreParts,
  ) {
    super(state, parts);
    const { streams, cleanerStreams } = placementOf(parts);
    this.lists = new BandLists(
      state.lists,
      { ...parts, platter: parts.disk.platter },
      {
        count: parts.layout.dataBands,
        blocksPerBand: parts.layout.blocksPerBand,
        blockNumbers: parts.layout.inodes,
        writtenBlocksOf: (band) => this.pointerOf(band),
        liveBlocks: () => this.usedBlocks,
      },
    );
    this.reserve = cleanerStreams;
    // What is dead in an open band cannot be won back yet.
    this.capacityBlocks =
      Math.max(0, parts.layout.dataBands - streams.length - cleanerStreams) * parts.layout.blocksPerBand;
  }

  get roomBlocks(): number {
    return this.lists.roomBlocks;
  }

  private pointerOf(band: number): number {
    return this.parts.disk.writePointerOf(band) / BLOCK_SECTORS;
  }

  /** The old version stays until the new one is whole. */
  blocksNeeded(_inode: Inode, blocks: number): number {
    return blocks;
  }

  load({ extents }: Inode, into: Payload): number {
    const { disk } = this.parts;
    return extents.reduce(
      (atUs, { block, blocks }) =>
        disk.serveUntil(disk.read(atUs, block * BLOCK_SECTORS, blocks * BLOCK_SECTORS, into)),
      this.nowUs,
    );
  }

  fetch(): number {
    return this.nowUs;
  }

  private saveHead(band: number, pointer: number): void {
    const { layout, partition } = this.parts;
    const { stream, now } = this.state.lists;
    const index = band - layout.firstBand;
    const head =
      pointer > 0 ? { pointer, stream: stream[band], filledAt: now } : { pointer, stream: 0, filledAt: 0 };
    writeBandHead(
      partition.edit(layout.bandTable + Math.floor(index / RECORDS_IN_A_SECTOR)),
      index % RECORDS_IN_A_SECTOR,
      head,
    );
    partition.setBit(layout.bandBitmap, index, pointer > 0);
  }

  private append(wantedStream: number, data: Payload, blocks: number): Extent[] {
    const { disk, layout } = this.parts;
    const extents: Extent[] = [];
    for (let done = 0; done < blocks;) {
      const stream = this.lists.openFor(wantedStream);
      const band = this.state.lists.open[stream];
      const pointer = this.pointerOf(band);
      const extent = {
        block: band * layout.blocksPerBand + pointer,
        blocks: Math.min(blocks - done, layout.blocksPerBand - pointer),
      };
      disk.write(
        this.nowUs,
        extent.block * BLOCK_SECTORS,
        slicePayload(data, done * BLOCK_SECTORS, extent.blocks * BLOCK_SECTORS),
      );
      this.saveHead(band, pointer + extent.blocks);
      if (pointer + extent.blocks === layout.blocksPerBand) this.lists.close(stream);
      extents.push(extent);
      done += extent.blocks;
    }
    this.count(extents, 1);
    return extents;
  }

  /** To a placement policy a file is one block, and its inode is that block's number. */
  private streamOf({ ino, storedAt, extents }: Inode, blocks: number, fromStream: number): number {
    const { lists } = this;
    const { blocksPerBand } = this.parts.layout;
    const bandOf = (): number => Math.floor((extents.at(0)?.block ?? -1) / blocksPerBand);
    const log = { lists, volumeBlocks: this.capacityBlocks, blocksPerBand, bandOf };
    const age = storedAt > 0 ? lists.state.now - storedAt : Infinity;
    return lists.streamOf(new LogBlock(log, ino, blocks, age, fromStream));
  }

  store(inode: Inode, { blocks, data }: Version): boolean {
    const { state } = this;
    const { blocksPerBand } = this.parts.layout;
    if (state.waiting?.ino !== inode.ino)
      state.waiting = { ino: inode.ino, stream: this.streamOf(inode, blocks, -1), tries: 0 };
    const { stream } = state.waiting;
    const open = state.lists.open[stream];
    const bands = Math.ceil(
      (blocks - (open === NO_BAND ? 0 : blocksPerBand - this.pointerOf(open))) / blocksPerBand,
    );
    const isShort = state.lists.free.length < Math.max(0, bands) + this.reserve;
    if (blocks > 0 && (isShort || this.lists.exceedsRoom(blocks)))
      return (this.clean(state.waiting.tries++, blocks), false);
    state.waiting = null;
    inode.storedAt = state.lists.now += blocks;
    const extents = this.append(stream, data, blocks);
    this.release(inode);
    inode.extents = extents;
    this.parts.tables.saveExtents(inode);
    return true;
  }

  liveIn(band: number): LiveExtent[] {
    const { layout, partition, tables } = this.parts;
    const found: LiveExtent[] = [];
    for (let block = band * layout.blocksPerBand, end = block + this.pointerOf(band); block < end;) {
      const [sector, index] = logPlaceOf(layout, block);
      const { ino, blocks } = readLogRecord(partition.read(sector), index);
      assert(blocks > 0, 'a band’s log reaches its write pointer');
      const inode = tables.state.inodes.get(ino);
      if (inode?.extents.some((extent) => extent.block === block)) found.push({ block, blocks, inode });
      block += blocks;
    }
    return found;
  }

  get canClean(): boolean {
    return this.state.lists.full.length > 0;
  }

  clean(tries: number = 0, wantedBlocks: number = 0): void {
    const { disk, layout, partition, tables } = this.parts;
    this.lists.clean(
      this.nowUs,
      { liveBlocks: this.liveBlocks, blocksPerBand: layout.blocksPerBand, tries, wantedBlocks },
      (band) => {
        const live = this.liveIn(band);
        const first = live.at(0)?.block ?? 0;
        const span: Payload = [];
        for (const last of live.slice(-1))
          disk.read(
            this.nowUs,
            first * BLOCK_SECTORS,
            (last.block + last.blocks - first) * BLOCK_SECTORS,
            span,
          );
        for (const { block, blocks, inode } of live) {
          const data = slicePayload(span, (block - first) * BLOCK_SECTORS, blocks * BLOCK_SECTORS);
          const copies = this.append(
            this.streamOf(inode, blocks, this.state.lists.stream[band]),
            data,
            blocks,
          );
          const at = inode.extents.findIndex((extent) => extent.block === block);
          this.count(inode.extents.splice(at, 1, ...copies), -1);
          inode.moves++;
          tables.saveExtents(inode, Math.max(0, at - 1), at + copies.length);
          if (partition.editedSectors > MOST_EDITS) partition.commit(this.nowUs);
        }
        this.saveHead(band, 0);
        partition.commit(this.nowUs);
        disk.rewind(band, 0);
        disk.state.counters.forcedCleanings++;
      },
    );
  }

  statusOf(band: number): BandStatus {
    return this.lists.statusOf(band);
  }

  get policyPart(): PolicyPart {
    return this.lists.policyPart;
  }
}
