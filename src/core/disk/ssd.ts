// The cache device: a fixed latency for each command, and one channel that all transfers share.

import { SECOND, SECTOR_BYTES } from '../base/units.ts';
import type { BlockDevice } from '../media/block-device.ts';
import { sectorsOf, type Payload } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';

export interface SsdSettings {
  /** Microseconds. */
  read_latency: number;
  write_latency: number;
  /** Bytes a second. */
  bandwidth: number;
}

export interface SsdState {
  busyUntilUs: number;
}

export class Ssd implements BlockDevice {
  constructor(
    private readonly state: SsdState,
    private readonly store: SectorStore,
    private readonly settings: SsdSettings,
    readonly sizeSectors: number,
  ) {}

  private transfer(atUs: number, sectors: number): number {
    const { state } = this;
    state.busyUntilUs =
      Math.max(atUs, state.busyUntilUs) + (sectors * SECTOR_BYTES * SECOND) / this.settings.bandwidth;
    return state.busyUntilUs;
  }

  peek(sector: number, sectors: number, into: Payload): void {
    this.store.read(sector, sectors, into);
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): number {
    this.store.read(sector, sectors, into);
    return this.transfer(atUs, sectors) + this.settings.read_latency;
  }

  write(atUs: number, sector: number, data: Payload): number {
    this.store.write(sector, data);
    return this.transfer(atUs, sectorsOf(data)) + this.settings.write_latency;
  }

  discard(atUs: number, sector: number, sectors: number): number {
    this.store.erase(sector, sectors);
    return this.transfer(atUs, 0) + this.settings.write_latency;
  }

  flush(atUs: number): number {
    return this.transfer(atUs, 0) + this.settings.write_latency;
  }
}
