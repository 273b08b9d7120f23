// The platter in one frame: its bands as a few rings, some of them track by track, and what waits for the head.

import type { BandRole, BlockUse, Disk } from '../../core/disk/disk.ts';
import { bandDetail, type BandDetail } from '../views/band-detail.ts';
import type { Motion } from './motion.ts';

/** A disk with no more than this is sent track by track. */
const MOST_DRAWN = { bands: 12, tracks: 72 };
const MOST_RINGS: Partial<Record<BandRole, number>> = { system: 1, cache: 4 };
const MOST_MARKS = 64;

export interface PlatterOptions {
  /** How many rings of data bands there is room for. */
  rings: number;
  /** The bands that are close up. */
  bands: number[];
  twinBand: number;
  hasTwin: boolean;
}

/** One band, or several that lie side by side. Each use is a share of its size. */
export interface Ring extends Record<BlockUse, number> {
  role: BandRole;
  firstBand: number;
  bands: number;
  firstTrack: number;
  tracks: number;
  isShingled: boolean;
}

export interface Grid extends BandDetail {
  role: BandRole;
  firstTrack: number;
}

/** A command in the drive's queue, or a write in its memory, at the place that it is for. */
export interface Mark {
  kind: 'read' | 'write' | 'held';
  at: number;
}

export interface Surface {
  rotationUs: number;
  /** The head stands on `track` once it has done all that the engine has begun, which is at `restUs`. */
  track: number;
  restUs: number;
  rings: Ring[];
  grids: Grid[];
  /** In order of arrival. */
  marks: Mark[];
  /** The band of the persistent cache that is being filled. */
  openBand: number | null;
  /** Whether it ever takes a band through its buffer. */
  cleans: boolean;
  motions: Motion[];
  /** From this moment on, `motions` leaves none out. */
  completeFrom: number;
  /** For each ring, the share of the recent past that the head has spent there. */
  activity: number[];
}

export interface PlatterView {
  surface: Surface;
  drives: number;
  /** Whether the host's addresses are this disk's, so that a click can write to it. */
  takesClicks: boolean;
  canHaveTwin: boolean;
  twin: { surface: Surface; requests: number; isBehind: boolean } | { problem: string } | null;
}

function ringOf(disk: Disk, firstBand: number, end: number): Ring {
  const { geometry } = disk.platter;
  const sectors = geometry.bandStart(end) - geometry.bandStart(firstBand);
  const trackOf = (band: number): number => geometry.trackOf(geometry.bandStart(band));
  let [live, cached, dead, destroyed] = [0, 0, 0, 0];
  for (let band = firstBand; band < end; band++) {
    const usage = disk.usageOf(band);
    live += usage.live / sectors;
    cached += usage.cached / sectors;
    dead += usage.dead / sectors;
    destroyed += usage.destroyed / sectors;
  }
  return {
    role: disk.roleOf(firstBand),
    firstBand,
    bands: end - firstBand,
    firstTrack: trackOf(firstBand),
    tracks: trackOf(end - 1) + geometry.tracksOf(end - 1) - trackOf(firstBand),
    isShingled: disk.platter.overlapOf(end - 1) > 0,
    ...{ live, cached, dead, destroyed },
  };
}

function isSmall({ platter: { geometry } }: Disk): boolean {
  return geometry.bands <= MOST_DRAWN.bands && geometry.tracks <= MOST_DRAWN.tracks;
}

export function ringsOf(disk: Disk, dataRings: number): Ring[] {
  const { bands } = disk.platter.geometry;
  const rings: Ring[] = [];
  for (let first = 0, end = 1; first < bands; first = end++) {
    const role = disk.roleOf(first);
    // The data bands come last.
    if (role === 'data') end = bands;
    while (end < bands && disk.roleOf(end) === role) end++;
    const count = Math.min(end - first, isSmall(disk) ? Infinity : (MOST_RINGS[role] ?? dataRings));
    const edge = (ring: number): number => first + Math.round(((end - first) * ring) / count);
    for (let ring = 0; ring < count; ring++) rings.push(ringOf(disk, edge(ring), edge(ring + 1)));
  }
  return rings;
}

export function firstDataBand(rings: Ring[]): number {
  return rings.find(({ role }) => role === 'data')?.firstBand ?? 0;
}

export function gridsOf(disk: Disk, closeUp: number[]): Grid[] {
  const { geometry } = disk.platter;
  const bands = isSmall(disk) ? Array.from({ length: geometry.bands }, (_, band) => band) : closeUp;
  return bands
    .filter((band) => band < geometry.bands)
    .map((band) => ({
      ...bandDetail(disk, band, []),
      role: disk.roleOf(band),
      firstTrack: geometry.trackOf(geometry.bandStart(band)),
    }));
}

export function marksOf(disk: Disk): Mark[] {
  const { controller, platter } = disk;
  const markOf = (kind: Mark['kind'], sector: number): Mark[] => {
    const place = kind === 'read' ? controller.placeOf(kind, sector) : disk.homeOf(sector);
    return place < 0 ? [] : [{ kind, at: platter.geometry.trackOf(place) }];
  };
  const { queue, writeCache } = controller.state;
  return [
    ...queue.slice(0, MOST_MARKS).flatMap(({ operation, sector }) => markOf(operation, sector)),
    ...writeCache.segments.slice(0, 4 * MOST_MARKS).flatMap(({ sector }) => markOf('held', sector)),
  ];
}

/** The band of the persistent cache that is being filled. */
export function openBandOf(disk: Disk): number | null {
  for (let band = 0; band < disk.platter.geometry.bands && disk.roleOf(band) !== 'data'; band++)
    if (disk.statusOf(band)?.mark === 'open') return band;
  return null;
}

export function activityOf(rings: Ring[], motions: Motion[], sinceUs: number, untilUs: number): number[] {
  const shares = rings.map(() => 0);
  for (const { from, startUs, endUs } of motions) {
    const us = Math.min(endUs, untilUs) - Math.max(startUs, sinceUs);
    if (us > 0)
      shares[rings.findLastIndex(({ firstTrack }) => firstTrack <= from)] += us / (untilUs - sinceUs);
  }
  return shares;
}
