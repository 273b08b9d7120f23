// A disk whose host addresses are platter addresses. With tracks that do not overlap, that is all
// there is to a conventional disk.

import type { Task } from '../base/world.ts';
import { sectorsOf, type Payload } from '../media/payload.ts';
import {
  mountPlatter,
  paintWritten,
  type BandControl,
  type BandRole,
  type BandStatus,
  type SectorRange,
  type BandUsage,
  type BlockPainter,
  type Disk,
  type DiskEnvironment,
  type DiskState,
  type Gauge,
} from './disk.ts';
import type { Platter, Surface } from './drive/platter.ts';
import { geometryOf } from './settings.ts';

export class DirectDisk implements Disk {
  readonly sizeSectors: number;
  readonly state: DiskState;
  readonly platter: Platter;
  readonly tasks: Task[] = [];
  readonly control: BandControl | null = null;

  /** The host's sector 0 is this platter sector. */
  protected readonly offset: number;

  constructor(
    environment: DiskEnvironment,
    surface: Surface,
    protected readonly reservedBands: number = 0,
  ) {
    ({ state: this.state, platter: this.platter } = mountPlatter(environment, surface));
    this.sizeSectors = environment.sizeSectors;
    this.offset = surface.geometry.bandStart(reservedBands);
  }

  peek(sector: number, sectors: number, into: Payload): void {
    this.platter.peek(this.offset + sector, sectors, into);
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): number {
    return this.platter.read(atUs, this.offset + sector, sectors, into);
  }

  write(atUs: number, sector: number, data: Payload): number {
    this.state.counters.hostSectors += sectorsOf(data);
    return this.platter.write(atUs, this.offset + sector, data);
  }

  discard(atUs: number, sector: number, sectors: number): number {
    return this.platter.discard(atUs, this.offset + sector, sectors);
  }

  flush(atUs: number): number {
    return this.platter.flush(atUs);
  }

  recover(): void {
    // Nothing is kept in memory.
  }

  homeOf(sector: number): number {
    return this.offset + sector;
  }

  stagedIn(_sector: number): number {
    return -1;
  }

  hostRangesOf(band: number): SectorRange[] {
    const { geometry } = this.platter;
    if (band < this.reservedBands) return [];
    return [
      [
        geometry.bandStart(band) - this.offset,
        Math.min(geometry.bandStart(band + 1) - this.offset, this.sizeSectors),
      ],
    ];
  }

  roleOf(band: number): BandRole {
    return band < this.reservedBands ? 'system' : 'data';
  }

  usageOf(band: number): BandUsage {
    const { usedSectors, writePointer } = this.platter.state;
    return { live: usedSectors[band], cached: 0, dead: 0, destroyed: 0, writePointer: writePointer[band] };
  }

  statusOf(_band: number): BandStatus | null {
    return null;
  }

  paintBand(band: number, paint: BlockPainter): void {
    paintWritten(this.platter, band, 'live', paint);
  }

  stagedSectors(): number {
    return 0;
  }

  gauges(): Gauge[] {
    return [];
  }
}

export function createConventionalDisk(environment: DiskEnvironment): Disk {
  const geometry = geometryOf(environment.settings, {
    reservedBands: 0,
    capacitySectors: environment.sizeSectors,
  });
  return new DirectDisk(environment, { geometry, isShingled: () => false, overlapTracks: 0 });
}
