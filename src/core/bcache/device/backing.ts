// A backing device as bcache uses it: its superblock, where its sectors lie in the index, and its errors.

import type { BlockDevice } from '../../media/block-device.ts';
import type { Completion } from '../../media/completion.ts';
import { byteRun } from '../../media/payload.ts';
import { Refusal } from '../../media/refusal.ts';
import type { BcacheWorld } from '../events.ts';
import { positionOf } from '../format/bkey.ts';
import {
  encodeBackingSuperblock,
  SUPERBLOCK_SECTOR,
  SUPERBLOCK_SECTORS,
  type BackingState,
  type BackingSuperblock,
} from '../format/superblock.ts';
import type { CachedDeviceState } from './device-state.ts';

/** It is on the platter before anything that relies on it is on the SSD. */
export function writeBackingSuperblock(
  device: BlockDevice,
  superblock: BackingSuperblock,
  atUs: number,
): number {
  const data = [byteRun(encodeBackingSuperblock(superblock), SUPERBLOCK_SECTORS)];
  return device.serveUntil(device.write(atUs, SUPERBLOCK_SECTOR, data, true));
}

export class Backing {
  constructor(
    readonly device: BlockDevice,
    private readonly state: CachedDeviceState,
    private readonly world: BcacheWorld,
    private readonly onTooManyErrors: () => void,
  ) {}

  /** The range of positions that the device's keys lie in. */
  get start(): number {
    return positionOf(this.state.inode, 0);
  }

  get end(): number {
    return this.start + this.device.sizeSectors;
  }

  positionOf(volumeSector: number): number {
    return this.start + this.state.superblock.dataOffset + volumeSector;
  }

  /** The sector of the device, header included. */
  sectorOf(position: number): number {
    return position - this.start;
  }

  /** Does some I/O to the device, and counts its failure. */
  counted<T>(io: () => T): T {
    try {
      return io();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { state } = this;
      const limit = state.settings.backing_io_error_limit;
      state.ioErrors++;
      state.firstError ??= error.message;
      this.world.emit?.({
        type: 'io-error',
        device: state.index,
        message: error.message,
        count: state.ioErrors,
        limit,
      });
      if (state.ioErrors >= limit) this.onTooManyErrors();
      throw error;
    }
  }

  /** The same for background I/O, where there is no caller to tell. Null if it failed. */
  attempt(io: () => Completion): Completion | null {
    try {
      return this.counted(io);
    } catch (error) {
      if (error instanceof Refusal) return null;
      throw error;
    }
  }

  /** Nothing waits for the write. */
  writeSuperblock(atUs: number): void {
    this.attempt(() => writeBackingSuperblock(this.device, this.state.superblock, atUs));
  }

  /** Records on the device whether it is whole without its cache. */
  setState(state: BackingState, atUs: number): void {
    if (this.state.superblock.state === state) return;
    this.state.superblock.state = state;
    this.writeSuperblock(atUs);
  }
}
