// The disk in the band panel: the map of its bands, one band close up, and its queue and write cache.

import type { Disk, SectorRange } from '../../core/disk/disk.ts';
import { bandDetail, type BandDetail } from './band-detail.ts';
import { bandsView, headBandOf, type BandsView } from './bands.ts';
import type { Window } from './cells.ts';

/** What is in the drive's own memory. */
export interface DriveLoad {
  /** Commands that wait for the head, in the drive or still in the host. */
  commands: number;
  cachedSectors: number;
  /** The separate pieces that those sectors form. */
  cachedPieces: number;
}

export interface DiskView {
  load: DriveLoad;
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
  const { queue, writeCache } = disk.controller.state;
  const load = {
    commands: queue.length,
    cachedSectors: writeCache.sectors,
    cachedPieces: writeCache.segments.length,
  };
  return { load, bands: bandsView(disk, window, glowOf, lit), detail: bandDetail(disk, closeUp, lit) };
}
