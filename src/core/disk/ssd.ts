// The cache device: a fixed latency for each command, and one channel that all transfers share.
// It has a volatile write cache, so what has not been flushed may be lost at a power cut.

import { drawPower } from '../base/power.ts';
import { randomBelow } from '../base/random.ts';
import { SECOND, SECTOR_BYTES } from '../base/units.ts';
import type { World } from '../base/world.ts';
import type { InOrderDevice } from '../media/block-device.ts';
import { timeOf, type Completion } from '../media/completion.ts';
import { destroyedRun, sectorsOf, type Payload } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';

/** When its write cache holds this many writes, the device empties it unasked. */
const MOST_UNFLUSHED = 4096;

export interface SsdSettings {
  /** Microseconds. */
  read_latency: number;
  write_latency: number;
  /** Bytes a second. */
  bandwidth: number;
}

export interface SsdState {
  sizeSectors: number;
  busyUntilUs: number;
  /** The first sector and the length of each write since the last flush. */
  unflushed: number[];
}

export class Ssd implements InOrderDevice {
  readonly sizeSectors: number;

  constructor(
    private readonly state: SsdState,
    private readonly store: SectorStore,
    private readonly settings: SsdSettings,
    private readonly world: World,
  ) {
    this.sizeSectors = state.sizeSectors;
  }

  /** Returns when the command completes. */
  private transfer(atUs: number, sector: number, sectors: number, latencyUs: number): number {
    const { state } = this;
    const freeUs = Math.max(atUs, state.busyUntilUs);
    state.busyUntilUs = freeUs + (sectors * SECTOR_BYTES * SECOND) / this.settings.bandwidth;
    const endUs = state.busyUntilUs + latencyUs;
    if (sectors > 0)
      this.world.detailListener?.note({
        type: 'access',
        sector,
        sectors,
        startUs: atUs,
        waits: [
          ['queue', freeUs],
          ['latency', freeUs + latencyUs],
          ['transfer', endUs],
        ],
      });
    return endUs;
  }

  peek(sector: number, sectors: number, into: Payload): void {
    this.store.read(sector, sectors, into);
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): number {
    this.store.read(sector, sectors, into);
    return this.transfer(atUs, sector, sectors, this.settings.read_latency);
  }

  write(atUs: number, sector: number, data: Payload, fua: boolean = false): number {
    const sectors = sectorsOf(data);
    drawPower(this.world.power);
    this.store.write(sector, data);
    if (this.state.unflushed.length >= 2 * MOST_UNFLUSHED) this.state.unflushed = [];
    if (!fua) this.state.unflushed.push(sector, sectors);
    return this.transfer(atUs, sector, sectors, this.settings.write_latency);
  }

  discard(atUs: number, sector: number, sectors: number): number {
    drawPower(this.world.power);
    this.store.erase(sector, sectors);
    return this.transfer(atUs, 0, 0, this.settings.write_latency);
  }

  flush(atUs: number): number {
    if (this.state.unflushed.length > 0) this.state.unflushed = [];
    return this.transfer(atUs, 0, 0, this.settings.write_latency);
  }

  serveUntil(completion: Completion): number {
    return timeOf(completion);
  }

  /** Each unflushed write is kept or lost on the toss of a coin. A lost one leaves rubbish. Returns how many were lost. */
  losePower(): number {
    const { unflushed } = this.state;
    let lost = 0;
    for (let i = 0; i < unflushed.length; i += 2) {
      if (randomBelow(this.world.random, 2) === 0) continue;
      this.store.writeRun(unflushed[i], destroyedRun(unflushed[i + 1]));
      lost++;
    }
    this.state.unflushed = [];
    return lost;
  }
}
