// Where the data of closed files is kept: in bands, or for comparison in place on a conventional disk.

import type { ExtentMap } from '../../base/extent-map.ts';
import type { BandStatus } from '../../disk/disk.ts';
import type { DiskSettings } from '../../disk/settings.ts';
import type { Payload } from '../../media/payload.ts';
import type { FsWorld } from '../events.ts';
import { BLOCK_SECTORS, type Layout } from '../format/layout.ts';
import type { BandContents, FsDisk } from '../fs-disk.ts';
import type { Partition } from '../partition.ts';
import type { Extent, Inode, Tables } from '../tables.ts';

export interface StoreParts {
  world: FsWorld;
  settings: DiskSettings;
  layout: Layout;
  disk: FsDisk;
  partition: Partition;
  tables: Tables;
}

export interface SpaceState {
  /** For each band. */
  liveBlocks: Int32Array;
  usedBlocks: number;
}

/** A file's new version. */
export interface Version {
  blocks: number;
  /** Whole blocks. */
  data: Payload;
  /** The blocks that differ from the stored version. */
  changed: ExtentMap;
}

export type LiveExtent = Extent & { inode: Inode };

export abstract class FileStore implements BandContents {
  abstract readonly capacityBlocks: number;

  constructor(
    private readonly space: SpaceState,
    protected readonly parts: StoreParts,
  ) {}

  get liveBlocks(): Int32Array {
    return this.space.liveBlocks;
  }

  get usedBlocks(): number {
    return this.space.usedBlocks;
  }

  protected get nowUs(): number {
    return this.parts.world.clock.nowUs;
  }

  protected count(extents: Extent[], sign: 1 | -1): void {
    for (const { block, blocks } of extents) {
      this.space.liveBlocks[Math.floor(block / this.parts.layout.blocksPerBand)] += sign * blocks;
      this.space.usedBlocks += sign * blocks;
    }
  }

  /** The stored version. No time passes. */
  peek({ extents }: Inode): Payload {
    const data: Payload = [];
    for (const { block, blocks } of extents)
      this.parts.disk.peek(block * BLOCK_SECTORS, blocks * BLOCK_SECTORS, data);
    return data;
  }

  /** Gives up the stored version's blocks. */
  release(inode: Inode): void {
    this.count(inode.extents.splice(0), -1);
  }

  /** The free blocks that it takes to store a version of that size. */
  abstract blocksNeeded(inode: Inode, blocks: number): number;

  /** Appends the stored version to `into`, and returns when it is in the buffer cache. */
  abstract load(inode: Inode, into: Payload): number;

  /** A program reads some of a loaded file's blocks. Returns when they are there. `held` is for the store's own notes. */
  abstract fetch(inode: Inode, first: number, end: number, held: ExtentMap): number;

  /** Stores a version and edits its records, or else only makes some room for it and returns false. */
  abstract store(inode: Inode, version: Version): boolean;

  /** In order. */
  abstract liveIn(band: number): LiveExtent[];

  abstract statusOf(band: number): BandStatus | null;
}
