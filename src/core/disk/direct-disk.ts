// A disk whose host addresses are platter addresses. With tracks that do not overlap, that is all
// there is to a conventional disk.
//
// The host's commands go to the controller, which calls the `serve` methods when their turn comes. A translation
// layer is a subclass that overrides those.

import type { Operation } from '../base/events.ts';
import type { PolicyPart } from '../base/policy-interface.ts';
import type { Task } from '../base/world.ts';
import type { Completion } from '../media/completion.ts';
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
  type CacheRoom,
  type Disk,
  type DiskEnvironment,
  type DiskState,
  type Gauge,
} from './disk.ts';
import { createControllerState } from './drive/controller-state.ts';
import { Controller, type LostWrites } from './drive/controller.ts';
import { PIECE_SECTORS, type Medium } from './drive/medium.ts';
import type { Platter, Surface } from './drive/platter.ts';
import { geometryOf } from './settings.ts';

export class DirectDisk implements Disk, Medium {
  readonly sizeSectors: number;
  readonly state: DiskState;
  readonly platter: Platter;
  readonly controller: Controller;
  readonly tasks: Task[];
  takesMore = false;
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
    const memory = (this.state.controller ??= createControllerState());
    this.controller = new Controller(memory, this, environment.settings, environment.world);
    this.tasks = [this.controller.dispatcher];
  }

  peek(sector: number, sectors: number, into: Payload): void {
    this.controller.peek(sector, sectors, into);
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): Completion {
    return this.controller.read(atUs, sector, sectors, into);
  }

  write(atUs: number, sector: number, data: Payload, fua: boolean = false): Completion {
    return this.controller.write(atUs, sector, data, fua);
  }

  discard(atUs: number, sector: number, sectors: number): number {
    return this.controller.discard(atUs, sector, sectors);
  }

  flush(atUs: number): number {
    return this.controller.flush(atUs);
  }

  serveUntil(completion: Completion): number {
    return this.controller.dispatcher.serveUntil(completion);
  }

  recover(): LostWrites {
    return this.controller.losePower();
  }

  peekStored(sector: number, sectors: number, into: Payload): void {
    this.platter.peek(this.offset + sector, sectors, into);
  }

  serveRead(atUs: number, sector: number, sectors: number, into: Payload): number {
    return this.platter.read(atUs, this.offset + sector, sectors, into);
  }

  serveWrite(atUs: number, sector: number, data: Payload, _followsInBatch: boolean): number {
    this.state.counters.hostSectors += sectorsOf(data);
    return this.platter.write(atUs, this.offset + sector, data);
  }

  serveDiscard(atUs: number, sector: number, sectors: number): number {
    return this.platter.discard(atUs, this.offset + sector, sectors);
  }

  rebuild(): void {
    // Nothing is kept in memory.
  }

  placeOf(_operation: Operation, sector: number): number {
    return this.homeOf(sector);
  }

  pieceOf(_sector: number, sectors: number): number {
    return Math.min(sectors, PIECE_SECTORS);
  }

  /** For a layer that has to protect a band's later tracks. A write that reaches the band's end spares it that. */
  protected pieceToBandEnd(sector: number, sectors: number): number {
    const { geometry } = this.platter;
    const home = this.homeOf(sector);
    const rest = geometry.bandStart(geometry.bandOf(home) + 1) - home;
    return sectors >= rest ? rest : Math.min(sectors, PIECE_SECTORS);
  }

  writtenSectorsOf(band: number): number {
    return this.platter.state.writePointer[band];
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

  policyParts(): PolicyPart[] {
    return [this.controller.dispatcher.policyPart];
  }

  cacheRoom(): CacheRoom | null {
    return null;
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
