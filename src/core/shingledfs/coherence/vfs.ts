// Two ways into one file: through FUSE, with the kernel's page cache, or straight to the lower file system,
// which here is the buffer cache's copy. Used together they give stale reads:
//
//   read FUSE, write lower, read FUSE     the page cache still has the old bytes
//   read lower, write FUSE, read lower    the new bytes are still only in the page cache
//
// The protocol, which is Android's, never lets a cached handle and a lower one be open at once. A lower handle
// takes a lock, and FUSE uses direct I/O while there is one. A request for a lower handle gets a FUSE handle
// instead if a cached one is open, or if it cannot have its lock.

import { FsError } from '../../files/errors.ts';
import type { OpenFlags, User } from '../../files/file-system.ts';
import { DEFAULT_USER, ROOT } from '../../files/users.ts';
import { readBytes, type FileData } from '../file-data.ts';
import type { FsParts } from '../operations/context.ts';
import type { Operations } from '../operations/operations.ts';
import type { Inode } from '../tables.ts';
import { PageCache, type PageCacheState } from './page-cache.ts';

const FIRST_DESCRIPTOR = 3;
const MOST_DESCRIPTORS = 256;

export interface OpenRequest extends OpenFlags {
  /** `direct` is FUSE with O_DIRECT. */
  side: 'fuse' | 'lower' | 'direct';
  /** Bytes that this opener must see as zeros. */
  redacted?: [start: number, end: number];
}

/** What duplicates of a descriptor share. */
export interface OpenFile extends Pick<OpenRequest, 'access' | 'appends' | 'redacted'> {
  ino: number;
  handle: number;
  route: 'cached' | 'direct' | 'lower';
  /** Why it is not what was asked for. */
  reason: 'redacted' | 'locked' | 'cached-open' | 'lock-refused' | null;
  lock: 'read' | 'write' | null;
}

export interface VfsState {
  user: User;
  descriptors: Map<number, OpenFile>;
  pages: PageCacheState;
}

export function createVfsState(): VfsState {
  return { user: DEFAULT_USER, descriptors: new Map(), pages: new Map() };
}

/** The file system under FUSE. */
export interface LowerFs {
  readonly parts: FsParts;
  readonly environment: { settings: { coherence: boolean }; counts: { staleReads: number } };
  as(user: User): Operations;
  peek(inode: Inode): FileData;
}

export class Vfs {
  readonly pages: PageCache;

  constructor(
    readonly state: VfsState,
    private readonly fs: LowerFs,
  ) {
    const dataOf = (ino: number): FileData => fs.peek(fs.parts.tables.inode(ino));
    this.pages = new PageCache(state.pages, {
      read: (ino, offset, length) => readBytes(dataOf(ino), offset, length),
      write: (handle, offset, bytes) => fs.as(ROOT).write(handle, offset, bytes),
      sizeOf: (ino) => dataOf(ino).size,
    });
  }

  get operations(): Operations {
    return this.fs.as(this.state.user);
  }

  private routeOf(
    ino: number,
    { side, access, redacted }: OpenRequest,
  ): Pick<OpenFile, 'route' | 'reason' | 'lock'> {
    const others = [...this.state.descriptors.values()].filter((file) => file.ino === ino);
    const isOn = this.fs.environment.settings.coherence;
    const isLocked = isOn && others.some(({ lock }) => lock !== null);
    // A page cache is shared, so it could show one opener what is hidden from another.
    if (redacted) return { route: 'direct', reason: 'redacted', lock: null };
    if (side === 'direct' || (side === 'fuse' && isLocked))
      return { route: 'direct', reason: side === 'fuse' ? 'locked' : null, lock: null };
    if (side === 'fuse' || !isOn)
      return { route: side === 'fuse' ? 'cached' : 'lower', reason: null, lock: null };
    if (others.some(({ route }) => route === 'cached'))
      return { route: isLocked ? 'direct' : 'cached', reason: 'cached-open', lock: null };
    // A read lock needs a handle that can read, and a write lock is shared with no other.
    const lock = access === 'w' ? 'write' : 'read';
    const isRefused = others.some((other) => other.lock === 'write' || (other.lock && lock === 'write'));
    return isRefused
      ? { route: 'direct', reason: 'lock-refused', lock: null }
      : { route: 'lower', reason: null, lock };
  }

  private freeDescriptor(): number {
    let descriptor = FIRST_DESCRIPTOR;
    while (this.state.descriptors.has(descriptor)) descriptor++;
    if (descriptor >= MOST_DESCRIPTORS) throw new FsError('EMFILE');
    return descriptor;
  }

  file(descriptor: number): OpenFile {
    const file = this.state.descriptors.get(descriptor);
    if (!file) throw new FsError('EBADF', `${descriptor} is not open`);
    return file;
  }

  open(path: string, request: OpenRequest): number {
    const { operations, pages } = this;
    const { access, appends, redacted, truncates } = request;
    const descriptor = this.freeDescriptor();
    // Appending is done here, since a page goes back to its own offset.
    const handle = operations.open(path, { ...request, appends: false });
    const { ino } = operations.fgetattr(handle);
    const file = { ino, handle, access, appends, redacted, ...this.routeOf(ino, request) };
    if (truncates && file.route === 'lower') pages.noteLowerTruncation(ino);
    else if (truncates) pages.forget(ino);
    // The source keeps the pages of closed handles, and a later cached handle would then read them stale.
    if (file.lock) pages.drop(ino);
    this.state.descriptors.set(descriptor, file);
    return descriptor;
  }

  dup(descriptor: number): number {
    const [file, copy] = [this.file(descriptor), this.freeDescriptor()];
    this.state.descriptors.set(copy, file);
    return copy;
  }

  /** Direct I/O first writes back any dirty pages, as the kernel does. */
  private ready(descriptor: number, forbidden: OpenFlags['access']): OpenFile {
    const file = this.file(descriptor);
    if (file.access === forbidden) throw new FsError('EBADF', `${descriptor} is not open for that`);
    if (this.operations.fgetattr(file.handle).kind === 'directory') throw new FsError('EISDIR');
    this.operations.waitFor(file.handle);
    if (file.route === 'direct') this.pages.writeBack(file.ino);
    return file;
  }

  read(descriptor: number, offset: number, length: number): { bytes: Uint8Array; isStale: boolean } {
    const [{ world }, { counts }] = [this.fs.parts, this.fs.environment];
    const { ino, handle, route, redacted } = this.ready(descriptor, 'w');
    const bytes =
      route === 'cached'
        ? this.pages.read(ino, offset, length)
        : this.operations.read(handle, offset, length);
    const isStale = this.pages.isStale(ino, offset, bytes);
    if (isStale) counts.staleReads++;
    if (isStale)
      world.emit?.({
        type: 'stale-read',
        ino,
        path: this.fs.parts.tables.pathOf(ino),
        isCached: route === 'cached',
      });
    if (redacted) bytes.fill(0, ...redacted.map((edge) => Math.max(0, edge - offset)));
    return { bytes, isStale };
  }

  write(descriptor: number, wantedOffset: number, bytes: Uint8Array): void {
    const { operations, pages } = this;
    const { ino, handle, route, appends } = this.ready(descriptor, 'r');
    const { size } = operations.fgetattr(handle);
    const offset = appends ? size : wantedOffset;
    if (bytes.length === 0) return;
    if (route === 'cached') {
      // The file grows at once, so that writing the pages back can never fail for want of room.
      if (offset + bytes.length > size) operations.ftruncate(handle, offset + bytes.length);
      return pages.write(ino, handle, offset, bytes);
    }
    operations.write(handle, offset, bytes);
    if (route === 'direct') pages.forget(ino);
    else pages.noteLowerWrite(ino, offset, bytes);
  }

  /** A lock, and the lower handle, last until the last duplicate is closed. */
  close(descriptor: number): void {
    const { descriptors } = this.state;
    const file = this.file(descriptor);
    if (file.route === 'cached') this.pages.writeBack(file.ino);
    const isLast = [...descriptors.values()].filter((other) => other === file).length === 1;
    try {
      if (isLast) this.operations.release(file.handle);
    } catch (error) {
      if (!(error instanceof FsError)) throw error;
      // The changes were given up, and the pages must not outlive them.
      this.pages.forget(file.ino);
      descriptors.delete(descriptor);
      throw error;
    }
    descriptors.delete(descriptor);
  }

  truncate(path: string, size: number): void {
    this.pages.drop(this.operations.getattr(path, { follows: true }).ino);
    this.operations.truncate(path, size);
  }
}
