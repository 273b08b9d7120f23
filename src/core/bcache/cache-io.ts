// The cache device, as the parts of a cache set use it.
//
// One piece of work often needs several transfers in turn: write the new nodes, wait, write the parent.
// `timeUs` is how far that chain has come. It starts at the clock with each request or step.

import { SECTOR_BYTES } from '../base/units.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { byteRun, type Payload } from '../media/payload.ts';
import type { CacheCounters } from './counters.ts';

export class CacheIo {
  timeUs = 0;

  constructor(
    readonly device: BlockDevice,
    private readonly counters: CacheCounters,
  ) {}

  begin(nowUs: number): void {
    this.timeUs = nowUs;
  }

  waitUntil(timeUs: number): void {
    if (timeUs > this.timeUs) this.timeUs = timeUs;
  }

  read(sector: number, sectors: number, into: Payload): number {
    return this.device.read(this.timeUs, sector, sectors, into);
  }

  writeData(sector: number, sectors: number, data: Payload): number {
    this.counters.written += sectors * SECTOR_BYTES;
    return this.device.write(this.timeUs, sector, data);
  }

  /** Writes `bytes`, padded with zeros to `sectors`. */
  writeMetadata(sector: number, sectors: number, bytes: Uint8Array): number {
    this.counters.metadata_written += sectors * SECTOR_BYTES;
    return this.device.write(this.timeUs, sector, [byteRun(bytes, sectors)]);
  }

  flush(): number {
    return this.device.flush(this.timeUs);
  }
}
