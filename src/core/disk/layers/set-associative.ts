// Cassuto's set-associative layer. With k cache bands, data band n is cached in cache band n mod k. When
// a cache band fills, every data band with blocks in it is rewritten, and it is reset.

import type { BandStatus, DiskEnvironment, Gauge } from '../disk.ts';
import { StagingDisk } from './staging-disk.ts';

export class SetAssociativeDisk extends StagingDisk<null> {
  constructor(environment: DiskEnvironment) {
    super(environment, () => null);
  }

  private setOf(band: number): number {
    return (band - this.log.firstBand) % this.cacheBands;
  }

  protected cacheBandFor(atUs: number, band: number): number {
    const cacheBand = this.log.firstBand + this.setOf(band);
    if (this.log.room(cacheBand) > 0) return cacheBand;
    for (const [dataBand, { oldestIn }] of [...this.memory.staging.waiting]) {
      if (oldestIn === cacheBand) this.merge(atUs, dataBand);
    }
    this.platter.resetBand(cacheBand);
    return cacheBand;
  }

  override statusOf(band: number): BandStatus | null {
    if (this.roleOf(band) === 'system') return null;
    const set = this.setOf(band);
    return {
      code: String(set),
      text:
        this.roleOf(band) === 'cache'
          ? `The cache band of set ${set}. Writes to that set’s data bands wait here.`
          : `A data band in set ${set}. Writes to it wait in that set’s cache band.`,
    };
  }

  override gauges(): Gauge[] {
    const pointers = this.platter.state.writePointer.subarray(this.log.firstBand, this.reservedBands);
    const limit = this.platter.geometry.bandSectors(this.log.firstBand);
    return [{ name: 'fullest set', used: pointers.reduce((a, b) => Math.max(a, b)), limit, unit: 'sectors' }];
  }
}
