// The one head that all work shares. An access waits for the head to be free, seeks, waits for the
// platter to turn to its first sector, and transfers at the speed at which the track passes.

import { SECOND } from '../../base/units.ts';
import type { DiskWorld } from '../../base/world.ts';
import type { Geometry } from './geometry.ts';

export interface HeadSettings {
  rpm: number;
  /** Microseconds, to the next track and across the whole platter. */
  seek_min: number;
  seek_max: number;
  /** An access that continues the last one never waits for the platter, however late it comes. */
  free_appends: boolean;
  /** How far round from the band before it each band starts, in turns. */
  band_skew: number;
}

export interface HeadState {
  busyUntilUs: number;
  track: number;
  /** An access that starts here continues the last one. If it comes in time, the head need not wait. */
  nextSector: number;
}

export class Head {
  readonly rotationUs: number;

  constructor(
    readonly state: HeadState,
    private readonly geometry: Geometry,
    private readonly settings: HeadSettings,
    private readonly world: Pick<DiskWorld, 'detailListener' | 'onHead'>,
  ) {
    this.rotationUs = (60 * SECOND) / settings.rpm;
  }

  /** The arm accelerates and brakes, so the time grows with the root of the distance. */
  private seekUs(tracks: number): number {
    if (tracks === 0) return 0;
    const { seek_min, seek_max } = this.settings;
    return seek_min + (seek_max - seek_min) * Math.sqrt((tracks - 1) / this.geometry.tracks);
  }

  private continues(atUs: number, sector: number): boolean {
    return sector === this.state.nextSector && (atUs <= this.state.busyUntilUs || this.settings.free_appends);
  }

  /** The angle, in turns, at which the tracks of a sector's band begin. */
  skewOf(sector: number): number {
    const { band_skew } = this.settings;
    return band_skew === 0 ? 0 : (band_skew * this.geometry.bandOf(sector)) % 1;
  }

  /** When a sector next passes the head. `tracks` is its place, as `trackOf` gives it. */
  private passesUs(fromUs: number, sector: number, tracks: number): number {
    const turns = tracks + this.skewOf(sector) - fromUs / this.rotationUs;
    return fromUs + (turns - Math.floor(turns)) * this.rotationUs;
  }

  /** How long the head would take to reach a sector, if it set out then. */
  positioningUs(atUs: number, sector: number): number {
    if (this.continues(atUs, sector)) return 0;
    const tracks = this.geometry.trackOf(sector);
    return (
      this.passesUs(atUs + this.seekUs(Math.abs(Math.floor(tracks) - this.state.track)), sector, tracks) -
      atUs
    );
  }

  /** Returns when the access ends. */
  access(atUs: number, sector: number, sectors: number): number {
    const { state, geometry, rotationUs } = this;
    const trackSectors = geometry.trackSectors(geometry.bandOf(sector));
    const tracks = geometry.trackOf(sector);
    const freeUs = Math.max(atUs, state.busyUntilUs);
    const fromTrack = state.track;
    let arrivedUs = freeUs;
    let timeUs = freeUs;
    if (!this.continues(atUs, sector)) {
      arrivedUs += this.seekUs(Math.abs(Math.floor(tracks) - state.track));
      timeUs = this.passesUs(arrivedUs, sector, tracks);
    }
    state.track = Math.floor(tracks + (sectors - 1) / trackSectors);
    state.nextSector = sector + sectors;
    state.busyUntilUs = timeUs + (sectors / trackSectors) * rotationUs;
    this.world.onHead?.(state, {
      type: 'motion',
      sector,
      sectors,
      fromTrack,
      startUs: freeUs,
      arrivedUs,
      beginUs: timeUs,
      endUs: state.busyUntilUs,
    });
    this.world.detailListener?.note({
      type: 'access',
      sector,
      sectors,
      startUs: atUs,
      waits: [
        ['queue', freeUs],
        ['seek', arrivedUs],
        ['rotation', timeUs],
        ['transfer', state.busyUntilUs],
      ],
    });
    return state.busyUntilUs;
  }

  /** The head has had to wait for the host, but has kept its place. */
  restUntil(timeUs: number): void {
    this.state.busyUntilUs = Math.max(this.state.busyUntilUs, timeUs);
  }

  /** Keeps the head busy without moving it, and returns until when. */
  occupy(atUs: number, durationUs: number): number {
    const startUs = Math.max(atUs, this.state.busyUntilUs);
    this.state.busyUntilUs = startUs + durationUs;
    this.world.onHead?.(this.state, {
      type: 'motion',
      sector: this.state.nextSector,
      sectors: 0,
      fromTrack: this.state.track,
      startUs,
      arrivedUs: startUs,
      beginUs: startUs,
      endUs: this.state.busyUntilUs,
    });
    this.world.detailListener?.note({
      type: 'access',
      sector: this.state.nextSector,
      sectors: 0,
      startUs: this.state.busyUntilUs - durationUs,
      waits: [['firmware', this.state.busyUntilUs]],
    });
    return this.state.busyUntilUs;
  }
}
