// The cache device, as the parts of a cache set use it.
//
// One piece of work often needs several transfers in turn: write the new nodes, wait, write the parent.
// `timeUs` is how far that chain has come. It starts at the clock with each request or step.
//
// A failed data transfer is counted, and the caller deals with it. Too many of them, or any failure of
// metadata, ends the set.

import { SECTOR_BYTES } from '../base/units.ts';
import type { InOrderDevice } from '../media/block-device.ts';
import { tripFault, type FaultKind, type Faults } from '../media/faults.ts';
import { byteRun, type Payload } from '../media/payload.ts';
import { Refusal } from '../media/refusal.ts';
import type { CacheCounters } from './counters.ts';
import type { BcacheWorld } from './events.ts';
import type { SetSettings } from './settings.ts';

/** In place of a completion time. */
export const IO_FAILED = -1;
const ONE_ERROR = 1 << 20;
/** 88 steps of 127/128 halve the count. */
const DECAY_STEPS = 88;

/** Unwinds whatever the set was doing. Its memory is not used again. */
export class SetFailure extends Error {
  override name = 'SetFailure';
}

export interface ErrorCount {
  /** In 2^20ths of an error. */
  accumulator: number;
  iosSinceDecay: number;
}

export interface CacheEnvironment {
  world: BcacheWorld;
  settings: SetSettings;
  counters: CacheCounters;
  device: InOrderDevice;
  faults: Faults;
}

export class CacheIo {
  timeUs = 0;
  readonly device: InOrderDevice;

  constructor(
    private readonly errors: ErrorCount,
    private readonly environment: CacheEnvironment,
  ) {
    this.device = environment.device;
  }

  get errorCount(): number {
    return Math.floor(this.errors.accumulator / ONE_ERROR);
  }

  begin(nowUs: number): void {
    this.timeUs = nowUs;
  }

  waitUntil(timeUs: number): void {
    if (timeUs > this.timeUs) this.timeUs = timeUs;
  }

  /** Counts one I/O, and says whether it fails. */
  private fails(kind: FaultKind): boolean {
    const { errors } = this;
    const { faults, settings, world } = this.environment;
    const period = Math.floor(settings.io_error_halflife / DECAY_STEPS);
    if (period > 0 && ++errors.iosSinceDecay >= period) {
      errors.iosSinceDecay = 0;
      errors.accumulator = Math.floor((errors.accumulator * 127) / 128);
    }
    try {
      tripFault(faults, kind);
      return false;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      errors.accumulator += ONE_ERROR;
      world.emit?.({
        type: 'io-error',
        device: 'cache',
        message: error.message,
        count: this.errorCount,
        limit: settings.io_error_limit,
        isFatal: kind === 'metadata',
      });
      if (kind === 'metadata') throw new SetFailure('its metadata could not be read or written');
      if (this.errorCount >= settings.io_error_limit)
        throw new SetFailure(`the cache device has had ${this.errorCount} I/O errors`);
      return true;
    }
  }

  read(sector: number, sectors: number, into: Payload): number {
    return this.fails('read') ? IO_FAILED : this.device.read(this.timeUs, sector, sectors, into);
  }

  writeData(sector: number, sectors: number, data: Payload): number {
    if (this.fails('write')) return IO_FAILED;
    this.environment.counters.written += sectors * SECTOR_BYTES;
    return this.device.write(this.timeUs, sector, data);
  }

  /** Waits for as long as it takes to read that much metadata. */
  chargeMetadataRead(sector: number, sectors: number): void {
    this.fails('metadata');
    this.waitUntil(this.device.read(this.timeUs, sector, sectors, []));
  }

  /**
   * Writes `bytes`, padded with zeros to `sectors`, past the device's write cache and after all that is in it.
   * Linux does so only for the journal. A leaf can then reach the device before the data that it points to.
   */
  writeMetadata(sector: number, sectors: number, bytes: Uint8Array): number {
    this.fails('metadata');
    this.environment.counters.metadata_written += sectors * SECTOR_BYTES;
    this.device.flush(this.timeUs);
    const doneUs = this.device.write(this.timeUs, sector, [byteRun(bytes, sectors)]);
    this.device.flush(this.timeUs);
    return doneUs;
  }
}
