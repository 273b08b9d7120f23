// The recording surface, with no translation at all. The write head is wider than a shingled track, so a
// write destroys the same stretch of the next tracks. A guard gap ends the damage at the band's end.
// Every kind of disk is a way of living with this: one that gets it wrong really loses data.

import { drawPower } from '../../base/power.ts';
import type { DiskWorld } from '../../base/world.ts';
import type { Image } from '../../media/block-device.ts';
import {
  Content,
  destroyedRun,
  joinPatches,
  sectorsOf,
  slicePayload,
  zeroRun,
  type Patch,
  type Payload,
  type Run,
} from '../../media/payload.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import type { SectorStore } from '../../media/sector-store.ts';
import type { Geometry } from './geometry.ts';
import { Head, type HeadSettings, type HeadState } from './head.ts';

/** All of it is kept by the drive across a power cut. */
export interface PlatterState {
  head: HeadState;
  /** For each band: the end of the furthest write since it was reset, and the sectors that hold something. */
  writePointer: Int32Array;
  usedSectors: Int32Array;
  /** Sectors written to the surface. */
  dataSectors: number;
  metadataSectors: number;
  /** Sectors that writes have destroyed, since the start. */
  destroyedSectors: number;
}

export function createPlatterState({ bands }: Geometry): PlatterState {
  return {
    head: { busyUntilUs: 0, track: 0, nextSector: 0 },
    writePointer: new Int32Array(bands),
    usedSectors: new Int32Array(bands),
    dataSectors: 0,
    metadataSectors: 0,
    destroyedSectors: 0,
  };
}

export interface Surface {
  geometry: Geometry;
  isShingled(band: number): boolean;
  /** How many of the following tracks a write destroys. */
  overlapTracks: number;
  /** Refuse a write to a shingled band that is not at its write pointer, as a layer's host-managed disk would. */
  isAppendOnly?: boolean;
  /** No translation layer stands between the host and the shingles. */
  isBare?: boolean;
}

export class Platter implements Image {
  readonly sizeSectors: number;
  readonly geometry: Geometry;
  readonly head: Head;

  constructor(
    readonly state: PlatterState,
    readonly store: SectorStore,
    readonly surface: Surface,
    settings: HeadSettings,
    private readonly world: Pick<DiskWorld, 'power' | 'detailListener' | 'onHead'>,
  ) {
    this.geometry = surface.geometry;
    this.sizeSectors = surface.geometry.sectors;
    this.head = new Head(state.head, surface.geometry, settings, world);
  }

  overlapOf(band: number): number {
    return this.surface.isShingled(band) ? this.surface.overlapTracks : 0;
  }

  /** The platter sector that a band's write pointer is at. */
  pointerSector(band: number): number {
    return this.geometry.bandStart(band) + this.state.writePointer[band];
  }

  /** Whether a write within one band would leave all other data whole, and be allowed. */
  isHarmless(band: number, start: number, end: number): boolean {
    return (
      !this.surface.isShingled(band) || (this.surface.isAppendOnly ? start : end) >= this.pointerSector(band)
    );
  }

  /** A harmless write. Where only appending is allowed, the gap before it is filled with zeros. */
  writeAhead(atUs: number, band: number, start: number, data: Payload): number {
    const gap =
      this.surface.isAppendOnly && this.surface.isShingled(band) ? start - this.pointerSector(band) : 0;
    return this.write(atUs, start - gap, gap > 0 ? [zeroRun(gap), ...data] : data);
  }

  peek(sector: number, sectors: number, into: Payload): void {
    this.store.read(sector, sectors, into);
  }

  read(atUs: number, sector: number, sectors: number, into: Payload): number {
    this.store.read(sector, sectors, into);
    return this.head.access(atUs, sector, sectors);
  }

  /** The first `metadataSectors` of the data are the drive's own records, and are counted apart. */
  write(atUs: number, sector: number, data: Payload, metadataSectors: number = 0): number {
    const { store, geometry } = this;
    const limit = sector + sectorsOf(data);
    drawPower(this.world.power);
    geometry.forEachBand(sector, limit - sector, (band, start, end) => {
      this.checkPointer(band, start);
      if (this.state.destroyedSectors > 0)
        this.world.onHead?.(this.state.head, { type: 'covering', start, end });
      const usedBefore = store.usedSectors;
      store.write(
        start,
        start === sector && end === limit ? data : slicePayload(data, start - sector, end - start),
      );
      this.noteWritten(band, start, end, store.usedSectors - usedBefore);
    });
    return this.finishWrite(atUs, sector, limit - sector, metadataSectors);
  }

  // The next four are for data that is on the platter already. They do what a read and a write would, but no
  // payload is made of it.

  /** One write within a band: the pieces of `sectors` each that lie at `sources`. */
  writeGathered(atUs: number, sector: number, sources: readonly number[], sectors: number): number {
    const { store } = this;
    const band = this.geometry.bandOf(sector);
    drawPower(this.world.power);
    this.checkPointer(band, sector);
    const usedBefore = store.usedSectors;
    store.gather(sources, sector, sectors);
    this.noteWritten(band, sector, sector + sources.length * sectors, store.usedSectors - usedBefore);
    return this.finishWrite(atUs, sector, sources.length * sectors, 0);
  }

  /** One write to unshingled bands: a header, and then a copy of a range. */
  writeCopy(atUs: number, sector: number, header: Run, from: number, sectors: number): number {
    const { store, geometry } = this;
    const length = header.sectors + sectors;
    drawPower(this.world.power);
    geometry.forEachBand(sector, length, (band, start, end) => {
      this.state.usedSectors[band] -= store.usedIn(start, end - start);
    });
    store.writeRun(sector, header);
    store.copyLazily(from, sector + header.sectors, sectors);
    geometry.forEachBand(sector, length, (band, start, end) =>
      this.noteWritten(band, start, end, store.usedIn(start, end - start)),
    );
    return this.finishWrite(atUs, sector, length, header.sectors);
  }

  /** Changes a band's contents ahead of `writeAgain`. Nothing may come between the two that could tell. */
  patch(band: number, patches: readonly Patch[]): void {
    const usedBefore = this.store.usedSectors;
    for (const { sector, data } of joinPatches(patches)) this.store.write(sector, data);
    this.state.usedSectors[band] += this.store.usedSectors - usedBefore;
  }

  /** One write of what a band holds, from `start` to its end. */
  writeAgain(atUs: number, band: number, start: number): number {
    const end = this.geometry.bandStart(band + 1);
    drawPower(this.world.power);
    this.noteWritten(band, start, end, 0);
    return this.finishWrite(atUs, start, end - start, 0);
  }

  private checkPointer(band: number, start: number): void {
    if (this.surface.isAppendOnly && this.surface.isShingled(band) && start !== this.pointerSector(band))
      throw new Refusal(Sense.UnalignedWrite, `band ${band} takes writes only at its write pointer`);
  }

  private noteWritten(band: number, start: number, end: number, newlyUsedSectors: number): void {
    const { state } = this;
    const endOffset = end - this.geometry.bandStart(band);
    this.world.onHead?.(state.head, { type: 'written', start, end, pointer: this.pointerSector(band) });
    state.usedSectors[band] += newlyUsedSectors;
    if (endOffset < state.writePointer[band]) this.destroyDownstream(band, start, end);
    else state.writePointer[band] = endOffset;
  }

  private finishWrite(atUs: number, sector: number, sectors: number, metadataSectors: number): number {
    this.state.metadataSectors += metadataSectors;
    this.state.dataSectors += sectors - metadataSectors;
    return this.head.access(atUs, sector, sectors);
  }

  private destroyDownstream(band: number, start: number, end: number): void {
    const { store, geometry } = this;
    for (let track = 1; track <= this.overlapOf(band); track++) {
      const distance = track * geometry.trackSectors(band);
      const from = Math.max(start + distance, end);
      const to = Math.min(end + distance, geometry.bandStart(band + 1));
      const lost: [number, number][] = [];
      store.visit(from, to - from, (sector, run) => {
        if (run.content !== Content.Destroyed) lost.push([sector, run.sectors]);
      });
      for (const [sector, sectors] of lost) {
        store.writeRun(sector, destroyedRun(sectors));
        this.state.destroyedSectors += sectors;
        this.world.onHead?.(this.state.head, {
          type: 'destroyed',
          start: sector,
          end: sector + sectors,
          tracks: track,
        });
      }
    }
  }

  /** Forgets a range, which takes no time. The write pointer goes back only if the range is a whole band. */
  discard(atUs: number, sector: number, sectors: number): number {
    const { state, store } = this;
    this.geometry.forEachBand(sector, sectors, (band, start, end) => {
      const usedBefore = store.usedSectors;
      store.erase(start, end - start);
      state.usedSectors[band] += store.usedSectors - usedBefore;
      if (end - start === this.geometry.bandSectors(band)) state.writePointer[band] = 0;
    });
    return this.flush(atUs);
  }

  resetBand(band: number): void {
    this.discard(0, this.geometry.bandStart(band), this.geometry.bandSectors(band));
  }

  flush(atUs: number): number {
    return Math.max(atUs, this.state.head.busyUntilUs);
  }
}
