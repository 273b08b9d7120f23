// One band close up: what lies where on each of its tracks.

import type { Disk, SectorRange } from '../../core/disk/disk.ts';
import { zonesOf } from '../../core/disk/zones/zoned-disk.ts';

/** A spot's value is its place in this list plus 1; 0 is unwritten. */
export const SPOT_USES = ['dead', 'live', 'cached', 'destroyed', 'selected'] as const;
export type SpotUse = (typeof SPOT_USES)[number];
const MOST_SPOTS_PER_TRACK = 96;

export interface BandDetail {
  band: number;
  tracks: number;
  overlapTracks: number;
  spotsPerTrack: number;
  spots: Uint8Array;
  /** In tracks. */
  writePointer: number;
  /** In tracks: the part of a zone that can be written. Null if that is all of it. */
  capacity: number | null;
}

export function bandDetail(disk: Disk, band: number, lit: SectorRange[]): BandDetail {
  const { platter } = disk;
  const { geometry } = platter;
  const trackSectors = geometry.trackSectors(band);
  const spotsPerTrack = Math.min(MOST_SPOTS_PER_TRACK, trackSectors);
  const spots = new Uint8Array(spotsPerTrack * geometry.tracksOf(band));
  const spotOf = (sector: number): number =>
    ((sector - geometry.bandStart(band)) * spotsPerTrack) / trackSectors;
  const paint = (start: number, end: number, use: SpotUse): void => {
    const value = SPOT_USES.indexOf(use) + 1;
    for (let spot = Math.floor(spotOf(start)); spot < spotOf(end); spot++)
      spots[spot] = Math.max(spots[spot], value);
  };
  disk.paintBand(band, paint);
  for (const [start, end] of lit) if (geometry.bandOf(start) === band) paint(start, end, 'selected');
  const writePointer = disk.usageOf(band).writePointer / trackSectors;
  const zones = zonesOf(disk);
  const capacity = zones?.capacityOf(band - zones.firstBand) ?? 0;
  return {
    capacity: zones && capacity < zones.plan.zoneSectors ? capacity / trackSectors : null,
    band,
    tracks: geometry.tracksOf(band),
    overlapTracks: platter.overlapOf(band),
    spotsPerTrack,
    spots,
    writePointer,
  };
}
