// The emulator's disk: bands of blocks, each with a write pointer, and one of two disciplines.
//
//   strict append     a write anywhere but at the write pointer is refused, and so is a read past it
//   caveat scriptor   any write is taken, and destroys the tracks shingled over it

import { InputError } from '../../base/errors.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { Completion } from '../../media/completion.ts';
import { Content, sectorsOf, type Payload } from '../../media/payload.ts';
import { checkRange, Refusal, Sense } from '../../media/refusal.ts';
import { DirectDisk } from '../direct-disk.ts';
import type { BandAction, BandControl, BandUsage, DiskEnvironment, OnEmptied } from '../disk.ts';
import { geometryOf, type Discipline } from '../settings.ts';

/** All that there is to know about an emulated disk's shape. */
export interface DiskShape {
  blockBytes: number;
  bands: number;
  blocksPerBand: number;
  /** A track has blocksPerBand / tracksPerBand blocks, rounded up, so the last tracks may be short or missing. */
  tracksPerBand: number;
  overlapTracks: number;
  discipline: Discipline;
}

export interface BandDump {
  band: number;
  writePointer: number;
  /** Blocks that hold data, and blocks whose data a write has destroyed. */
  usedBlocks: number;
  destroyedBlocks: number;
}

export class EmulatedDisk extends DirectDisk implements BandControl {
  override readonly control: BandControl = this;
  readonly shape: DiskShape;
  readonly bands: number;
  readonly bandSectors: number;
  readonly blockSectors: number;

  /** A band that is not shingled takes any read and any write. */
  constructor(
    private readonly environment: DiskEnvironment,
    isShingled: (band: number) => boolean = () => true,
  ) {
    const { settings, sizeSectors } = environment;
    const geometry = geometryOf(settings, { reservedBands: 0, capacitySectors: sizeSectors });
    super(environment, { geometry, isShingled, overlapTracks: settings.overlap_tracks, isBare: true });
    this.bands = geometry.bands;
    this.bandSectors = geometry.bandSectors(0);
    this.blockSectors = settings.block_size / SECTOR_BYTES;
    this.shape = {
      blockBytes: settings.block_size,
      bands: this.bands,
      blocksPerBand: this.bandSectors / this.blockSectors,
      tracksPerBand: settings.tracks_per_band,
      overlapTracks: settings.overlap_tracks,
      discipline: settings.kind as Discipline,
    };
  }

  private isStrict(band: number): boolean {
    return this.shape.discipline === 'strict-append' && this.platter.surface.isShingled(band);
  }

  private blockIn(band: number, sector: number): number {
    return Math.floor((sector - band * this.bandSectors) / this.blockSectors);
  }

  checkBand(band: number): void {
    if (Number.isInteger(band) && band >= 0 && band < this.bands) return;
    throw new Refusal(Sense.OutOfRange, `there is no band ${band}; they go from 0 to ${this.bands - 1}`);
  }

  /** The sector of a block, if it and `blocks` from it lie in the band. */
  sectorOf(band: number, block: number, blocks: number, operation: 'read' | 'write'): number {
    const { blocksPerBand } = this.shape;
    this.checkBand(band);
    if (operation === 'write' && block === blocksPerBand && this.writePointerOf(band) === block)
      throw this.fullError(band);
    if (!Number.isInteger(block) || block < 0 || block >= blocksPerBand) {
      throw new Refusal(
        Sense.OutOfRange,
        `there is no block ${block} in a band; they go from 0 to ${blocksPerBand - 1}`,
      );
    }
    if (!Number.isInteger(blocks) || blocks < 1)
      throw new InputError(`the length must be at least one whole block, and is ${blocks}`);
    if (block + blocks > blocksPerBand) {
      const sense = operation === 'write' ? Sense.WriteBoundary : Sense.ReadBoundary;
      throw new Refusal(
        sense,
        `${blocks} blocks from block ${block} do not fit: band ${band} ends after ${blocksPerBand - block} more`,
      );
    }
    return band * this.bandSectors + block * this.blockSectors;
  }

  private fullError(band: number): Refusal {
    const isAllFull = this.platter.state.writePointer.every(
      (_, each) => this.writePointerOf(each) === this.shape.blocksPerBand,
    );
    return new Refusal(
      Sense.InvalidField,
      isAllFull
        ? 'the disk is full; reset a band to write it again'
        : `band ${band} is full; reset it to write it again`,
    );
  }

  override read(atUs: number, sector: number, sectors: number, into: Payload): Completion {
    const { platter } = this;
    checkRange(this.sizeSectors, sector, sectors);
    platter.geometry.forEachBand(sector, sectors, (band, start, end) => {
      if (this.isStrict(band) && end > this.pointerSector(band)) {
        throw new Refusal(
          Sense.InvalidData,
          `band ${band} is written only below its write pointer, block ${this.writePointerOf(band)}`,
        );
      }
      platter.store.visit(start, end - start, (at, run) => {
        if (run.content !== Content.Destroyed) return;
        throw new Refusal(
          Sense.UnrecoveredRead,
          `block ${this.blockIn(band, at)} of band ${band} was destroyed by a write to an earlier track`,
        );
      });
    });
    return super.read(atUs, sector, sectors, into);
  }

  override write(atUs: number, sector: number, data: Payload, fua: boolean = false): Completion {
    const { platter, blockSectors } = this;
    const sectors = sectorsOf(data);
    checkRange(this.sizeSectors, sector, sectors);
    if (sector % blockSectors !== 0 || sectors % blockSectors !== 0) {
      throw new Refusal(Sense.UnalignedWrite, `a write must be whole blocks of ${blockSectors} sectors`);
    }
    let mayDestroy = false as boolean;
    platter.geometry.forEachBand(sector, sectors, (band, start) => {
      if (!platter.surface.isShingled(band) || start === this.pointerSector(band)) return;
      if ((mayDestroy = !this.isStrict(band))) return;
      if (this.writePointerOf(band) === this.shape.blocksPerBand) throw this.fullError(band);
      const where = `block ${this.writePointerOf(band)} (sector ${this.pointerSector(band)})`;
      throw new Refusal(
        Sense.UnalignedWrite,
        `band ${band} takes writes only at its write pointer, ${where}, and this one starts at block ${this.blockIn(band, start)}`,
      );
    });
    if (!mayDestroy) return super.write(atUs, sector, data, fua);
    // What a write destroys depends on the writes before it, so it neither passes them nor is passed.
    this.controller.drain(atUs);
    const doneUs = this.serveUntil(super.write(atUs, sector, data, true));
    this.controller.drain(atUs);
    return doneUs;
  }

  override serveWrite(atUs: number, sector: number, data: Payload, followsInBatch: boolean): number {
    const { platter } = this;
    const before = platter.state.destroyedSectors;
    const doneUs = super.serveWrite(atUs, sector, data, followsInBatch);
    const lost = platter.state.destroyedSectors - before;
    if (lost > 0)
      this.environment.world.emit?.({
        type: 'tracks-destroyed',
        band: platter.geometry.bandOf(sector + sectorsOf(data) - 1),
        sectors: lost,
      });
    return doneUs;
  }

  /** As the host sees it, so beyond any writes that have yet to reach the platter. */
  private pointerSector(band: number): number {
    const { platter, bandSectors } = this;
    return Math.max(
      platter.pointerSector(band),
      this.controller.unwrittenEnd(band * bandSectors, (band + 1) * bandSectors),
    );
  }

  writePointerOf(band: number): number {
    return (this.pointerSector(band) - band * this.bandSectors) / this.blockSectors;
  }

  checkWritePointer(band: number, block: number): void {
    this.checkBand(band);
    if (Number.isInteger(block) && block >= 0 && block <= this.shape.blocksPerBand) return;
    throw new Refusal(
      Sense.OutOfRange,
      `a write pointer goes from 0 to ${this.shape.blocksPerBand}, and cannot be ${block}`,
    );
  }

  /** What lies past the new pointer is lost. Blocks that it skips read as zeros. */
  setWritePointer(band: number, block: number, onEmptied?: OnEmptied): void {
    this.checkWritePointer(band, block);
    const [start, end] = [band * this.bandSectors + block * this.blockSectors, (band + 1) * this.bandSectors];
    this.controller.drain(this.environment.world.clock.nowUs);
    this.platter.discard(0, start, end - start);
    this.platter.state.writePointer[band] = block * this.blockSectors;
    onEmptied?.([start, end]);
  }

  act(action: BandAction, band: number | 'all', onEmptied?: OnEmptied): void {
    if (action !== 'reset' && action !== 'finish')
      throw new InputError(`the emulator’s bands can be reset or finished, and know nothing of “${action}”`);
    const bands =
      band === 'all'
        ? [...this.platter.state.writePointer.keys()].filter((each) => this.writePointerOf(each) > 0)
        : [band];
    for (const each of bands)
      this.setWritePointer(each, action === 'reset' ? 0 : this.shape.blocksPerBand, onEmptied);
  }

  override usageOf(band: number): BandUsage {
    const usage = super.usageOf(band);
    if (this.isStrict(band) || usage.live === 0) return usage;
    this.paintBand(band, (start, end, use) => (usage.destroyed += use === 'destroyed' ? end - start : 0));
    usage.live -= usage.destroyed;
    return usage;
  }

  dump(): BandDump[] {
    return Array.from({ length: this.bands }, (_, band) => {
      const { live, destroyed } = this.usageOf(band);
      const [usedBlocks, destroyedBlocks] = [live, destroyed].map((sectors) =>
        Math.ceil(sectors / this.blockSectors),
      );
      return { band, writePointer: this.writePointerOf(band), usedBlocks, destroyedBlocks };
    });
  }

  report(): string[] {
    return dumpLines(this.shape, this.dump());
  }
}

export function dumpLines({ blocksPerBand }: DiskShape, bands: BandDump[]): string[] {
  return bands.map(
    ({ band, writePointer, usedBlocks, destroyedBlocks }) =>
      `band ${band}: write pointer ${writePointer} of ${blocksPerBand}, ${usedBlocks} ${usedBlocks === 1 ? 'block' : 'blocks'} used, ${destroyedBlocks} destroyed`,
  );
}
