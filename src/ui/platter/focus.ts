// What is close up. It follows the head's work while that can be seen, and otherwise stays where the user put it.

import { clamp } from '../../core/base/units.ts';
import type { Motion } from '../../worker/platter/motion.ts';
import { firstDataBand, type Ring, type Surface } from '../../worker/platter/view.ts';
import { fractionOf, mix, type Moment } from './moment.ts';

const GLIDE_MS = 220;

export function ringAt(rings: Ring[], place: number): Ring {
  return rings.findLast(({ firstTrack }) => firstTrack <= place) ?? rings[0];
}

/** In a ring of many bands, they are taken to be all alike. */
export function bandAt(rings: Ring[], place: number): number {
  const { firstBand, bands, firstTrack, tracks } = ringAt(rings, place);
  return firstBand + clamp(Math.floor(((Math.floor(place) - firstTrack) * bands) / tracks), 0, bands - 1);
}

export function startOfBand(rings: Ring[], band: number): number {
  const { firstBand, bands, firstTrack, tracks } =
    rings.findLast((ring) => ring.firstBand <= band) ?? rings[0];
  return firstTrack + Math.round(((band - firstBand) * tracks) / bands);
}

export class Focus {
  band = -1;
  /** The second band that the work involves: one of the persistent cache, or the one to which a log's cleaner moves blocks. */
  other: number | null = null;
  /** The middle of the view of single tracks. It glides to `goal`. */
  track = 0;
  fraction = 0.5;
  private goal = 0.5;
  private followedUs = -1;

  get isGliding(): boolean {
    return this.track !== Math.floor(this.goal) || this.fraction !== fractionOf(this.goal);
  }

  /** The place that is in the middle, or is about to be. */
  get place(): number {
    return this.goal;
  }

  lookAt(band: number, place: number): void {
    if (band !== this.band) [this.track, this.fraction] = [Math.floor(place), fractionOf(place)];
    [this.band, this.goal] = [band, place];
  }

  private followMotion({ rings, motions }: Surface, motion: Motion): void {
    const { round, home, band, from, to, errand } = motion;
    const middleOf = (start: number, end: number): number =>
      Math.floor(start) + Math.min(0.999, fractionOf(start) + Math.min(end - start, 0.5) / 2);
    if (round) {
      const isAway = (each: Motion): boolean =>
        each.round === round && each.kind !== 'think' && ['merge', 'move'].includes(each.errand);
      this.other = (isAway(motion) ? motion : motions.find(isAway))?.band ?? this.other;
      this.lookAt(round.band, middleOf(round.from, round.to));
    } else if (home) {
      this.other = band;
      this.lookAt(home.band, middleOf(home.from, home.to));
    } else if (errand === 'host' && band >= firstDataBand(rings)) this.lookAt(band, middleOf(from, to));
  }

  follow(surface: Surface, { motion }: Moment, elapsedMs: number): void {
    const { rings, track, openBand, motions } = surface;
    if (this.band < 0) {
      const band = Math.max(firstDataBand(rings), bandAt(rings, track));
      this.lookAt(band, startOfBand(rings, band) + 0.5);
    }
    this.other ??= openBand;
    if (motion && motion.startUs !== this.followedUs) {
      // The drive's own bookkeeping comes last, and it is the work before it that one wants to see.
      const work = motions.findLast(
        ({ startUs, round, home, errand }) =>
          startUs <= motion.startUs && (round ?? home ?? errand === 'host'),
      );
      if (work) this.followMotion(surface, work);
      this.followedUs = motion.startUs;
    }
    const glide = (from: number, to: number): number =>
      Math.abs(to - from) < 1e-3 ? to : mix(from, to, 1 - Math.exp(-elapsedMs / GLIDE_MS));
    this.track = glide(this.track, Math.floor(this.goal));
    this.fraction = glide(this.fraction, fractionOf(this.goal));
  }
}
