// The disk in the band panel: the map of its bands, and one band close up.

import type { Disk, SectorRange } from '../../core/disk/disk.ts';
import { bandDetail, type BandDetail } from './band-detail.ts';
import { bandsView, headBandOf, type BandsView } from './bands.ts';
import type { Window } from './cells.ts';

export interface DiskView {
  bands: BandsView;
  detail: BandDetail;
}

/** Close up is the given band, or else the one under the head. */
export function diskView(
  disk: Disk,
  window: Window,
  glowOf: (band: number) => number,
  band: number | null,
  lit: SectorRange[],
): DiskView {
  const closeUp = Math.min(band ?? headBandOf(disk), disk.platter.geometry.bands - 1);
  return { bands: bandsView(disk, window, glowOf, lit), detail: bandDetail(disk, closeUp, lit) };
}
