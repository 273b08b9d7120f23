// What the operations stand on, and the steps that several of them share.

import { newOwnership } from '../../files/attribute-checks.ts';
import { FsError } from '../../files/errors.ts';
import type { Kind, User } from '../../files/file-system.ts';
import { Walker, type Place } from '../../files/paths.ts';
import type { BufferCache, CacheCounts } from '../buffer-cache.ts';
import type { FileStore, StoreParts } from '../store/file-store.ts';
import type { Inode } from '../tables.ts';

const MOST_HANDLES = 1024;

export interface Handle {
  ino: number;
  canRead: boolean;
  canWrite: boolean;
  appends: boolean;
}

export interface CallerState {
  handles: Map<number, Handle>;
  /** When the disk has done all that the operations so far had to wait for. */
  readyUs: number;
}

export interface FsParts extends StoreParts {
  store: FileStore;
  cache: BufferCache;
  counts: CacheCounts;
  callers: CallerState;
  /** An inode's number is free to be used again. */
  onFreed(ino: number): void;
}

export class Context {
  constructor(
    readonly parts: FsParts,
    readonly user: User,
  ) {}

  get nowUs(): number {
    return Math.floor(this.parts.world.clock.nowUs);
  }

  walker(path: string): Walker<Inode> {
    return new Walker(this.parts.tables, this.user, path);
  }

  waitUntil(timeUs: number): void {
    this.parts.callers.readyUs = Math.max(this.parts.callers.readyUs, timeUs);
  }

  commit(): void {
    this.waitUntil(this.parts.partition.commit(this.parts.world.clock.nowUs));
  }

  /** Changes attributes, and notes when. */
  change(inode: Inode, changes: Partial<Inode> = {}): void {
    this.parts.tables.save(Object.assign(inode, changes, { ctimeUs: this.nowUs }));
  }

  touch(directory: Inode): void {
    this.change(directory, { mtimeUs: this.nowUs });
  }

  create({ parent, name }: Place<Inode>, kind: Kind, mode: number, rdev: number = 0): Inode {
    const { tables } = this.parts;
    const { nowUs, user } = this;
    tables.checkRoom({ inodes: 1, entries: 1 });
    const inode = tables.create({
      kind,
      ...newOwnership(user, parent, kind, mode),
      rdev,
      size: 0,
      atimeUs: nowUs,
      mtimeUs: nowUs,
      ctimeUs: nowUs,
      moves: 0,
      storedAt: 0,
    });
    tables.addName(parent, name, inode);
    this.touch(parent);
    return inode;
  }

  /** An inode lasts for as long as it has a name or a handle. */
  freeIfUnused(inode: Inode): void {
    const { callers, cache, store, tables } = this.parts;
    if (
      inode.names.length > 0 ||
      tables.pathOf(inode.ino) === '/' ||
      [...callers.handles.values()].some(({ ino }) => ino === inode.ino)
    )
      return;
    cache.drop(inode.ino);
    store.release(inode);
    tables.free(inode);
    this.parts.onFreed(inode.ino);
  }

  checkRoomForHandle(): void {
    if (this.parts.callers.handles.size >= MOST_HANDLES) throw new FsError('EMFILE');
  }

  addHandle(handle: Handle): number {
    const { handles } = this.parts.callers;
    let number = 1;
    while (handles.has(number)) number++;
    handles.set(number, handle);
    return number;
  }

  handle(number: number): Handle {
    const handle = this.parts.callers.handles.get(number);
    if (!handle) throw new FsError('EBADF');
    return handle;
  }

  closeHandle(number: number): void {
    const inode = this.parts.tables.inode(this.handle(number).ino);
    this.parts.callers.handles.delete(number);
    this.freeIfUnused(inode);
    this.commit();
  }
}
