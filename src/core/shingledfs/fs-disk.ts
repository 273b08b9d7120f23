// The disk under ShingledFS: the emulator's strict-append bands, with an unshingled partition at the rim.
// The disk cannot know which blocks are live, so for the picture it asks the file system.

import { InputError } from '../base/errors.ts';
import type { PolicyPart } from '../base/policy-interface.ts';
import { clamp } from '../base/units.ts';
import type {
  BandRole,
  BandStatus,
  BandUsage,
  BlockPainter,
  DiskEnvironment,
  Gauge,
  SectorRange,
} from '../disk/disk.ts';
import { EmulatedDisk } from '../disk/emulator/emulated-disk.ts';
import { sectorsOf, type Payload } from '../media/payload.ts';
import { BLOCK_SECTORS, type Layout } from './format/layout.ts';

/** What the disk asks the file system. */
export interface BandContents {
  /** For each band. */
  readonly liveBlocks: Int32Array;
  readonly usedBlocks: number;
  readonly capacityBlocks: number;
  /** In order. */
  liveIn(band: number): { block: number; blocks: number }[];
  statusOf(band: number): BandStatus | null;
  readonly policyPart?: PolicyPart;
}

export class FsDisk extends EmulatedDisk {
  store: BandContents | null = null;

  constructor(
    environment: Omit<DiskEnvironment, 'sizeSectors'>,
    readonly layout: Layout,
  ) {
    const settings = {
      ...environment.settings,
      kind: 'strict-append',
      host_layer: 'none',
      block_size: 512,
    } as const;
    super(
      { ...environment, settings, sizeSectors: layout.bands * layout.bandSectors },
      (band) => !layout.isInPlace && band >= layout.firstBand,
    );
  }

  /** Write amplification is counted against what programs write, and not against what the file system does. */
  override serveWrite(atUs: number, sector: number, data: Payload): number {
    const partitionEnd = this.layout.firstBand * this.bandSectors;
    return this.platter.write(atUs, sector, data, clamp(partitionEnd - sector, 0, sectorsOf(data)));
  }

  /** For the file system's own use of the emulator's call. */
  rewind(band: number, block: number): void {
    super.setWritePointer(band, block * BLOCK_SECTORS);
  }

  override setWritePointer(): never {
    throw new InputError('the bands belong to the file system; clean moves the files out of one');
  }

  override policyParts(): PolicyPart[] {
    const own = this.store?.policyPart;
    return [...(own ? [own] : []), ...super.policyParts()];
  }

  override hostRangesOf(): SectorRange[] {
    return [];
  }

  override roleOf(band: number): BandRole {
    return band < this.layout.firstBand ? 'system' : 'data';
  }

  override usageOf(band: number): BandUsage {
    const usage = super.usageOf(band);
    if (!this.store || band < this.layout.firstBand) return usage;
    const live = this.store.liveBlocks[band] * BLOCK_SECTORS;
    return { ...usage, live, dead: this.layout.isInPlace ? 0 : usage.writePointer - live };
  }

  override statusOf(band: number): BandStatus | null {
    return band < this.layout.firstBand ? null : (this.store?.statusOf(band) ?? null);
  }

  override paintBand(band: number, paint: BlockPainter): void {
    if (!this.store || band < this.layout.firstBand) return super.paintBand(band, paint);
    let position = band * this.bandSectors;
    const paintDead = (end: number): void =>
      void (end > position && !this.layout.isInPlace && paint(position, end, 'dead'));
    for (const { block, blocks } of this.store.liveIn(band)) {
      paintDead(block * BLOCK_SECTORS);
      paint(block * BLOCK_SECTORS, (position = (block + blocks) * BLOCK_SECTORS), 'live');
    }
    paintDead(this.platter.pointerSector(band));
  }

  override gauges(): Gauge[] {
    const { store } = this;
    return store
      ? [
          {
            name: 'files',
            used: store.usedBlocks * BLOCK_SECTORS,
            limit: store.capacityBlocks * BLOCK_SECTORS,
            unit: 'sectors',
          },
        ]
      : [];
  }
}
