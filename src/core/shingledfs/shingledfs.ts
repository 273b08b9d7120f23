// ShingledFS as a whole, wired round one plain state.

import { formatBytes } from '../base/units.ts';
import type { Task } from '../base/world.ts';
import { placementOf } from '../disk/layers/log/band-lists.ts';
import type { DiskSettings } from '../disk/settings.ts';
import { WouldBlock } from '../files/errors.ts';
import type { FileSystem, OutsideView, UploadLimits, User } from '../files/file-system.ts';
import { ROOT } from '../files/users.ts';
import { BufferCache, type CacheCounts } from './buffer-cache.ts';
import { Vfs } from './coherence/vfs.ts';
import { DirectIo } from './direct-io.ts';
import type { FsWorld } from './events.ts';
import { readBytes, type FileData } from './file-data.ts';
import { BLOCK_BYTES } from './format/layout.ts';
import type { FsDisk } from './fs-disk.ts';
import { orphansOf } from './image/scan.ts';
import { init, type FsState } from './mount.ts';
import { Context, type FsParts } from './operations/context.ts';
import { Operations } from './operations/operations.ts';
import { Partition } from './partition.ts';
import { BandStore } from './store/band-store.ts';
import { InPlaceStore } from './store/in-place-store.ts';
import { Tables, type Inode } from './tables.ts';

export interface FsSettings {
  cache_size: number;
  coherence: boolean;
}

export interface FsCounts extends CacheCounts {
  staleReads: number;
}

export function createFsCounts(): FsCounts {
  return { hits: 0, loads: 0, stores: 0, evictions: 0, staleReads: 0 };
}

export interface FsEnvironment {
  world: FsWorld;
  disk: FsDisk;
  diskSettings: DiskSettings;
  settings: FsSettings;
  counts: FsCounts;
}

export class ShingledFs implements FileSystem {
  readonly parts: FsParts;
  readonly vfs: Vfs;
  readonly data: DirectIo;
  readonly tasks: Task[];

  constructor(
    readonly state: FsState,
    readonly environment: FsEnvironment,
  ) {
    const { world, disk, diskSettings, settings, counts } = environment;
    const { layout } = disk;
    const partition = new Partition(state.journal, disk);
    const base = {
      world,
      settings: diskSettings,
      layout,
      disk,
      partition,
      tables: new Tables(state.tables, layout, partition),
    };
    const store = (disk.store =
      'lists' in state.space ? new BandStore(state.space, base) : new InPlaceStore(state.space, base));
    const cache = new BufferCache(state.cache, settings.cache_size, { ...base, store, counts });
    this.parts = {
      ...base,
      store,
      cache,
      counts,
      callers: state.callers,
      onFreed: (ino) => this.vfs.pages.forget(ino),
    };
    this.vfs = new Vfs(state.vfs, this);
    this.data = new DirectIo(this.vfs);
    this.tasks = [cache];
  }

  /** Files that were deleted while open are freed now. */
  static mount(environment: FsEnvironment): ShingledFs {
    const fs = new ShingledFs(
      init(environment.disk, placementOf({ ...environment, settings: environment.diskSettings })),
      environment,
    );
    const context = new Context(fs.parts, ROOT);
    for (const inode of orphansOf(fs.state.tables)) {
      context.freeIfUnused(inode);
      context.commit();
    }
    return fs;
  }

  as(user: User): Operations {
    return new Operations(new Context(this.parts, user));
  }

  get user(): User {
    return this.state.vfs.user;
  }

  set user(user: User) {
    this.state.vfs.user = user;
  }

  get calls(): Operations {
    return this.vfs.operations;
  }

  /** Callers wait only for the buffer cache's transfers. */
  get nextStepUs(): number {
    return this.state.cache.timer.dueUs;
  }

  get uploadLimits(): UploadLimits {
    const { cache, store } = this.parts;
    const rule = `a file must fit the buffer cache of ${formatBytes(cache.sizeBytes)}. Raise fs.cache_size in Setup`;
    return { totalBytes: store.capacityBlocks * BLOCK_BYTES, file: { bytes: cache.sizeBytes, rule } };
  }

  checkFileSize(bytes: number): void {
    this.parts.cache.checkSize(bytes);
  }

  /** Waits until every closed file is stored. Open ones are not. */
  sync(): void {
    if (this.parts.cache.hasStores) throw new WouldBlock();
  }

  /** The same, and leaves the journal empty. */
  checkpoint(): void {
    this.sync();
    this.parts.partition.checkpoint(this.parts.world.clock.nowUs);
  }

  /** What a program would read from the lower file system, seen from outside the simulation. */
  peek(inode: Inode): FileData {
    const cached = this.state.cache.files.get(inode.ino);
    return cached && cached.state !== 'loading'
      ? cached.data
      : { size: inode.size, runs: this.parts.store.peek(inode) };
  }

  bandsOf({ extents }: Inode): number[] {
    return [...new Set(extents.map(({ block }) => Math.floor(block / this.parts.layout.blocksPerBand)))];
  }

  get outside(): OutsideView<Inode> {
    return {
      tree: this.parts.tables,
      bytesOf: (file) => readBytes(this.peek(file), 0, Infinity),
      summaryOf: (inode) => {
        const cached = this.state.cache.files.get(inode.ino);
        const size = cached?.data.size ?? inode.size;
        return { size, places: this.bandsOf(inode), cached: cached?.state ?? null };
      },
    };
  }
}
