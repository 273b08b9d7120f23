// The yardstick: the same file system as it would be on a conventional disk. It reads only the blocks that a
// program asks for, writes only those that changed, in place, and needs no cleaner. A power cut can mix versions.

import { eraseExtents, putExtent, visitExtents, type ExtentMap } from '../../base/extent-map.ts';
import { latestOf, type Completion } from '../../media/completion.ts';
import { slicePayload, type Payload } from '../../media/payload.ts';
import { BLOCK_SECTORS } from '../format/layout.ts';
import { blocksOf, type Extent, type Inode } from '../tables.ts';
import { FileStore, type LiveExtent, type SpaceState, type StoreParts, type Version } from './file-store.ts';

export interface InPlaceState extends SpaceState {
  free: ExtentMap;
  /** The search for free blocks goes on from here. */
  next: number;
}

/** Visits the places on the disk of a range of a file's blocks. */
function forEachPlace(
  extents: Extent[],
  first: number,
  end: number,
  visit: (sector: number, sectors: number, fileBlock: number) => void,
): void {
  let start = 0;
  for (const { block, blocks } of extents) {
    const [from, to] = [Math.max(first, start), Math.min(end, start + blocks)];
    if (from < to) visit((block + from - start) * BLOCK_SECTORS, (to - from) * BLOCK_SECTORS, from);
    start += blocks;
  }
}

export class InPlaceStore extends FileStore {
  readonly capacityBlocks: number;

  constructor(
    private readonly state: InPlaceState,
    parts: StoreParts,
  ) {
    super(state, parts);
    this.capacityBlocks = parts.layout.dataBands * parts.layout.blocksPerBand;
  }

  blocksNeeded({ extents }: Inode, blocks: number): number {
    return Math.max(0, blocks - blocksOf(extents));
  }

  load(inode: Inode, into: Payload): number {
    for (const run of this.peek(inode)) into.push(run);
    return this.nowUs;
  }

  fetch({ extents }: Inode, first: number, end: number, held: ExtentMap): number {
    const { disk } = this.parts;
    const reads: Completion[] = [this.nowUs];
    let position = first;
    const readUpTo = (to: number): void =>
      forEachPlace(extents, position, to, (sector, sectors) =>
        reads.push(disk.read(this.nowUs, sector, sectors, [])),
      );
    visitExtents(held, first, end, (start, heldEnd) => void (readUpTo(start), (position = heldEnd)));
    readUpTo(end);
    putExtent(held, first, end, 0, 0);
    return disk.serveUntil(latestOf(reads));
  }

  private giveBack(extents: Extent[]): void {
    this.count(extents, -1);
    for (const { block, blocks } of extents) putExtent(this.state.free, block, block + blocks, 0, 0);
  }

  override release(inode: Inode): void {
    this.giveBack(inode.extents.splice(0));
  }

  /** The next free stretch, up to the end of its band. */
  private allocate(most: number): Extent {
    const { state } = this;
    const { blocksPerBand } = this.parts.layout;
    const extent = { block: 0, blocks: 0 };
    const take = (block: number, end: number): boolean =>
      Boolean(
        Object.assign(extent, {
          block,
          blocks: Math.min(most, end - block, blocksPerBand - (block % blocksPerBand)),
        }),
      );
    if (!visitExtents(state.free, state.next, Infinity, take)) visitExtents(state.free, 0, Infinity, take);
    eraseExtents(state.free, extent.block, (state.next = extent.block + extent.blocks));
    this.count([extent], 1);
    return extent;
  }

  store(inode: Inode, { blocks, data, changed }: Version): boolean {
    const { extents } = inode;
    const old = blocksOf(extents);
    for (let surplus = old - blocks; surplus > 0;) {
      const last = extents[extents.length - 1];
      const cut = Math.min(surplus, last.blocks);
      this.giveBack([{ block: last.block + (last.blocks -= cut), blocks: cut }]);
      if (last.blocks === 0) extents.pop();
      surplus -= cut;
    }
    for (let missing = blocks - old; missing > 0; missing -= extents[extents.length - 1].blocks)
      extents.push(this.allocate(missing));
    if (blocks > old) putExtent(changed, old, blocks, 0, 0);
    visitExtents(changed, 0, blocks, (first, end) =>
      forEachPlace(extents, first, end, (sector, sectors, fileBlock) =>
        this.parts.disk.write(this.nowUs, sector, slicePayload(data, fileBlock * BLOCK_SECTORS, sectors)),
      ),
    );
    this.parts.tables.saveExtents(inode);
    return true;
  }

  liveIn(band: number): LiveExtent[] {
    const { tables, layout } = this.parts;
    return [...tables.state.inodes.values()]
      .flatMap((inode) =>
        inode.extents
          .filter(({ block }) => Math.floor(block / layout.blocksPerBand) === band)
          .map((extent) => ({ ...extent, inode })),
      )
      .sort((a, b) => a.block - b.block);
  }

  statusOf(): null {
    return null;
  }
}
