// The operations on file data, which all go through the buffer cache. With those on names and attributes, and
// with `init` in mount.ts, they are the 29 of the original. Any of them may throw WouldBlock.

import { SECTOR_BYTES } from '../../base/units.ts';
import { FsError, refuse } from '../../files/errors.ts';
import type { OpenFlags } from '../../files/file-system.ts';
import { checkOpen, checkTruncate } from '../../files/name-checks.ts';
import { sectorsOf, type Payload } from '../../media/payload.ts';
import type { CachedFile } from '../buffer-cache.ts';
import { readBytes, readSectors, resize, writeBytes, writeSectors } from '../file-data.ts';
import { BLOCK_BYTES } from '../format/layout.ts';
import { AttributeOperations } from './attributes.ts';

const DISK_FULL = 'the disk cannot hold the new version beside the old, which is kept';

function checkCount(...counts: number[]): void {
  if (!counts.every((count) => Number.isSafeInteger(count) && count >= 0)) refuse('EINVAL');
}

export class Operations extends AttributeOperations {
  /** It returns at once. If the file is being loaded or stored, it is the handle's first use that waits. */
  open(path: string, flags: OpenFlags): number {
    const { context } = this;
    const { cache, counts } = context.parts;
    context.checkRoomForHandle();
    const inode = checkOpen(context.walker(path), flags, (place, mode) => {
      cache.checkRoomForEmptyFile();
      const made = context.create(place, 'file', mode);
      return (context.commit(), made);
    });
    if (inode.kind === 'file') {
      const isHit = cache.state.files.has(inode.ino);
      const file = cache.get(inode, flags.truncates);
      if (flags.truncates && (file.data.size > 0 || inode.size > 0)) this.resize(file, 0);
      if (isHit) counts.hits++;
      file.refs++;
    }
    return context.addHandle({
      ino: inode.ino,
      canRead: flags.access !== 'w',
      canWrite: flags.access !== 'r',
      appends: flags.appends === true,
    });
  }

  private fileOf(number: number, need: 'canRead' | 'canWrite' | null): CachedFile {
    const { cache } = this.context.parts;
    const handle = this.context.handle(number);
    if (need && !handle[need]) refuse('EBADF');
    return cache.waitFor(cache.state.files.get(handle.ino) ?? refuse('EISDIR'));
  }

  /** Waits until the file of a handle can be used. */
  waitFor(handle: number): void {
    if (this.fgetattr(handle).kind === 'file') this.fileOf(handle, null);
  }

  private fetch(handle: number, offset: number, length: number): CachedFile {
    const { store, tables } = this.context.parts;
    checkCount(offset, length);
    const file = this.fileOf(handle, 'canRead');
    const end = Math.min(file.data.size, offset + length);
    if (end > offset)
      this.context.waitUntil(
        store.fetch(
          tables.inode(file.ino),
          Math.floor(offset / BLOCK_BYTES),
          Math.ceil(end / BLOCK_BYTES),
          file.held,
        ),
      );
    return file;
  }

  read(handle: number, offset: number, length: number): Uint8Array {
    return readBytes(this.fetch(handle, offset, length).data, offset, length);
  }

  /** The same for a workload, whose stamps never become bytes. It gives zeros past the end. */
  readStamps(handle: number, sector: number, sectors: number): Payload {
    return readSectors(
      this.fetch(handle, sector * SECTOR_BYTES, sectors * SECTOR_BYTES).data,
      sector,
      sectors,
    );
  }

  private prepareWrite(file: CachedFile, offset: number, length: number): void {
    const { cache, disk } = this.context.parts;
    cache.prepareChange(file, offset, offset + length, Math.max(file.data.size, offset + length));
    disk.state.counters.hostSectors += Math.ceil(length / SECTOR_BYTES);
  }

  write(handle: number, offset: number, bytes: Uint8Array): number {
    checkCount(offset);
    const file = this.fileOf(handle, 'canWrite');
    const at = this.context.handle(handle).appends ? file.data.size : offset;
    if (bytes.length === 0) return 0;
    this.prepareWrite(file, at, bytes.length);
    writeBytes(file.data, at, bytes);
    return bytes.length;
  }

  writeStamps(handle: number, sector: number, data: Payload): void {
    const file = this.fileOf(handle, 'canWrite');
    this.prepareWrite(file, sector * SECTOR_BYTES, sectorsOf(data) * SECTOR_BYTES);
    writeSectors(file.data, sector, data);
  }

  /** Does nothing. Storing at each flush would append the whole file again and again. */
  flush(handle: number): void {
    this.context.handle(handle);
  }

  /** The last close of a dirty file queues its store. If that cannot be, the changes go, and the handle is closed all the same. */
  release(handle: number): void {
    const { context } = this;
    const { cache, tables } = context.parts;
    const inode = tables.inode(context.handle(handle).ino);
    const file = cache.state.files.get(inode.ino);
    const mustStore = file?.refs === 1 && file.state === 'dirty' && inode.names.length > 0;
    const failure = mustStore
      ? file.failure
        ? 'a write had failed, so the old version is kept'
        : cache.fits(inode, file.data.size)
          ? null
          : DISK_FULL
      : null;
    if (file) file.refs--;
    if (failure) cache.drop(inode.ino);
    else if (mustStore) cache.queueStore(file, inode);
    context.closeHandle(handle);
    if (failure) throw new FsError('ENOSPC', failure);
  }

  private resize(file: CachedFile, size: number): void {
    this.context.parts.cache.prepareChange(file, size, size, size);
    resize(file.data, size);
  }

  ftruncate(handle: number, size: number): void {
    checkCount(size);
    if (!this.context.handle(handle).canWrite) refuse('EINVAL');
    this.resize(this.fileOf(handle, 'canWrite'), size);
  }

  /** A closed file gets a new version, like any other change, so its old blocks all die. */
  truncate(path: string, size: number): void {
    const { cache } = this.context.parts;
    checkCount(size);
    const inode = checkTruncate(this.context.walker(path));
    cache.checkSize(size);
    const file = cache.waitFor(cache.get(inode, size === 0));
    if (file.refs === 0 && !cache.fits(inode, size)) throw new FsError('ENOSPC', DISK_FULL);
    this.resize(file, size);
    if (file.refs === 0) cache.queueStore(file, inode);
  }
}
