// The file system as a volume, so that any workload can run on it and every read is checked. The volume is cut
// into equal slots, and each slot is a file. A request opens its file, does its part, and closes it again.
// A discard of all of a file deletes it.

import { SECTOR_BYTES } from '../base/units.ts';
import { FsError, WouldBlock } from '../files/errors.ts';
import { ROOT } from '../files/users.ts';
import { slicePayload, zeroRun, type Payload } from '../media/payload.ts';
import { Refusal, Sense } from '../media/refusal.ts';
import type { Request, Volume } from '../media/volume.ts';
import { readSectors } from './file-data.ts';
import { BLOCK_SECTORS, ROOT_INO } from './format/layout.ts';
import type { ShingledFs } from './shingledfs.ts';
import type { Inode } from './tables.ts';

export const FILES_IN_A_FOLDER = 100;

/** The file that the request in hand has open, and whether it has done its part there. */
export interface FileVolumeState {
  handle: number | null;
  isDone: boolean;
}

/** They belong to root, so a user can spoil them only by renaming /workload. */
function namesOf(file: number): string[] {
  return ['workload', `d${Math.floor(file / FILES_IN_A_FOLDER)}`, `f${file}`];
}

export class FileVolume implements Volume {
  constructor(
    private readonly state: FileVolumeState,
    private readonly fs: ShingledFs,
    readonly sizeSectors: number,
    readonly slotSectors: number,
  ) {}

  pathAt(sector: number): string {
    return `/${namesOf(Math.floor(sector / this.slotSectors)).join('/')}`;
  }

  /** The band of a sector's stored version, or −1 if it has none or the buffer cache has a newer one. */
  bandAt(sector: number): number {
    const inode = this.inodeAt(sector);
    const state = this.fs.state.cache.files.get(inode?.ino ?? 0)?.state;
    let rest = Math.floor((sector % this.slotSectors) / BLOCK_SECTORS);
    const extent = inode?.extents.find(({ blocks }) => (rest -= blocks) < 0);
    return extent && state !== 'dirty' && state !== 'storing'
      ? Math.floor(extent.block / this.fs.parts.layout.blocksPerBand)
      : -1;
  }

  /** The file that holds a sector, if it is there. */
  inodeAt(sector: number): Inode | null {
    const { tables } = this.fs.parts;
    const found = namesOf(Math.floor(sector / this.slotSectors)).reduce<Inode | null>(
      (at, name) => at && tables.child(at, name),
      tables.inode(ROOT_INO),
    );
    return found?.kind === 'file' ? found : null;
  }

  peek(sector: number, sectors: number, into: Payload): void {
    for (let at = sector, part; at < sector + sectors; at += part) {
      const [inode, offset] = [this.inodeAt(at), at % this.slotSectors];
      part = Math.min(sector + sectors - at, this.slotSectors - offset);
      for (const run of inode ? readSectors(this.fs.peek(inode), offset, part) : [zeroRun(part)])
        into.push(run);
    }
  }

  private open(names: string[], writes: boolean, truncates: boolean): number {
    const operations = this.fs.as(ROOT);
    const { tables } = this.fs.parts;
    names.slice(0, -1).reduce<Inode>((parent, name, i) => {
      if (!tables.child(parent, name)) operations.mkdir(names.slice(0, i + 1).join('/'), 0o755);
      return tables.child(parent, name) ?? parent;
    }, tables.inode(ROOT_INO));
    return operations.open(
      names.join('/'),
      writes ? { access: 'w', create: 0o644, truncates } : { access: 'r' },
    );
  }

  private servePart(request: Request, sector: number, sectors: number): void {
    const { state, fs } = this;
    const { operation } = request;
    const operations = fs.as(ROOT);
    const [inode, offset, names] = [
      this.inodeAt(sector),
      sector % this.slotSectors,
      namesOf(Math.floor(sector / this.slotSectors)),
    ];
    const held = inode
      ? Math.ceil((fs.state.cache.files.get(inode.ino)?.data.size ?? inode.size) / SECTOR_BYTES)
      : 0;
    const coversAll = offset === 0 && sectors >= held;
    if (state.handle === null) {
      if (inode && operation !== 'read') fs.vfs.pages.drop(inode.ino);
      if (operation === 'discard' && inode && coversAll) return operations.unlink(names.join('/'));
      if (operation !== 'write' && offset >= held)
        return void (operation === 'read' && request.data.push(zeroRun(sectors)));
      state.handle = this.open(names, operation !== 'read', coversAll);
    }
    if (!state.isDone) {
      if (operation === 'read')
        for (const run of operations.readStamps(state.handle, offset, sectors)) request.data.push(run);
      else
        operations.writeStamps(
          state.handle,
          offset,
          operation === 'write'
            ? slicePayload(request.data, request.doneSectors, sectors)
            : [zeroRun(Math.min(sectors, held - offset))],
        );
      state.isDone = true;
    }
    operations.release(state.handle);
    Object.assign(state, { handle: null, isDone: false });
  }

  /** Closes the file of a request that has failed. That gives up its changes, and says so again. */
  private giveUp(): void {
    const { handle } = this.state;
    Object.assign(this.state, { handle: null, isDone: false });
    try {
      if (handle !== null && this.fs.state.callers.handles.has(handle)) this.fs.as(ROOT).release(handle);
    } catch (error) {
      if (!(error instanceof FsError)) throw error;
    }
  }

  serve(request: Request, nowUs: number): boolean {
    request.route = 'direct';
    try {
      while (request.doneSectors < request.sectors) {
        const sector = request.sector + request.doneSectors;
        const sectors = Math.min(
          request.sectors - request.doneSectors,
          this.slotSectors - (sector % this.slotSectors),
        );
        this.servePart(request, sector, sectors);
        request.doneSectors += sectors;
        request.mayHaveChanged = request.operation !== 'read';
      }
      if (request.operation === 'flush' || (request.operation === 'write' && request.sync)) this.fs.sync();
    } catch (error) {
      if (error instanceof WouldBlock) return false;
      if (!(error instanceof FsError)) throw error;
      this.giveUp();
      throw new Refusal(
        request.operation === 'read' ? Sense.UnrecoveredRead : Sense.WriteError,
        error.message,
      );
    }
    request.endUs = Math.max(nowUs, this.fs.state.callers.readyUs);
    return true;
  }
}
