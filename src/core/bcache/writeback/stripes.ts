// Dirty stripes. On parity RAID, writing part of a stripe means reading the rest. So a write that touches
// a dirty stripe stays in the cache to help complete it, and complete stripes are written back first.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { Btree } from '../btree/btree.ts';
import type { Backing } from '../device/backing.ts';
import type { DeviceSettings } from '../settings.ts';

export class Stripes {
  constructor(
    private readonly btree: Btree,
    private readonly backing: Backing,
    private readonly settings: DeviceSettings,
  ) {}

  private get stripeSectors(): number {
    return this.settings.stripe_size / SECTOR_BYTES;
  }

  /** The position at which the stripe of a position starts. */
  private startOf(position: number): number {
    return position - (this.backing.sectorOf(position) % this.stripeSectors);
  }

  touchesDirty(start: number, end: number): boolean {
    return this.btree.visitDirty(this.startOf(start), this.startOf(end - 1) + this.stripeSectors, () => true);
  }

  /** The stripes that are dirty from end to end, as ranges of positions. */
  complete(): [start: number, end: number][] {
    const dirty = new Map<number, number>();
    this.btree.visitDirty(this.backing.start, this.backing.end, (start, end) => {
      for (let stripe = this.startOf(start); stripe < end; stripe += this.stripeSectors) {
        dirty.set(
          stripe,
          (dirty.get(stripe) ?? 0) + Math.min(end, stripe + this.stripeSectors) - Math.max(start, stripe),
        );
      }
    });
    return [...dirty]
      .filter(([, sectors]) => sectors === this.stripeSectors)
      .map(([start]) => [start, start + this.stripeSectors]);
  }
}
