// Where things lie on the drawn platter. It turns against the clock, and the arm swings about a pivot beside it.

import { clamp } from '../../core/base/units.ts';
import type { Ring } from '../../worker/platter/view.ts';
import { fractionOf, mix } from './moment.ts';

export const TURN = 2 * Math.PI;

/** In radii of the platter. */
const RIM = 0.965;
export const HUB = 0.27;
const PIVOT = { distance: 1.3, angle: 0.24 * Math.PI };
const ARM = 1.18;
/** The drive's case, round the platter's centre. */
export const CASE = { left: 1.07, right: 1.2, top: 1.07, bottom: 1.13 };

export interface Spot {
  x: number;
  y: number;
}

/** A ring's tracks lie between `outer` and `inner`, and its guard gap between `inner` and `end`. */
export interface PlacedRing extends Ring {
  outer: number;
  inner: number;
  end: number;
}

export class Disc implements Spot {
  readonly rings: PlacedRing[];
  readonly pivot: Spot;

  /** `turn` is how far it has turned. */
  constructor(
    readonly x: number,
    readonly y: number,
    readonly radius: number,
    rings: Ring[],
    readonly turn: number,
  ) {
    // A true drive's own bands would be too thin to see, so a ring's width does not depend on its size.
    const weightOf = ({ role }: Ring): number => (role === 'system' && rings.length <= 12 ? 0.4 : 1);
    const unit = ((RIM - HUB - 0.03) * radius) / rings.reduce((sum, ring) => sum + weightOf(ring), 0);
    let outer = RIM * radius;
    this.rings = rings.map((ring) => {
      const width = unit * weightOf(ring);
      const gap = ring.isShingled || ring.role !== 'data' ? width * 0.2 : 0;
      outer -= width;
      return { ...ring, outer: outer + width, inner: outer + gap, end: outer };
    });
    this.pivot = this.polar(PIVOT.distance * radius, PIVOT.angle);
  }

  polar(distance: number, angle: number): Spot {
    return { x: this.x + distance * Math.cos(angle), y: this.y + distance * Math.sin(angle) };
  }

  ringOf(track: number): PlacedRing {
    return this.rings.findLast(({ firstTrack }) => firstTrack <= track) ?? this.rings[0];
  }

  /** Of the middle of a track. Between two whole tracks it lies between theirs. */
  radiusOf(track: number): number {
    const [before, after] = [Math.floor(track), Math.ceil(track)].map((whole) => {
      const { outer, inner, firstTrack, tracks } = this.ringOf(whole);
      return mix(outer, inner, (whole - firstTrack + 0.5) / tracks);
    });
    return mix(before, after, fractionOf(track));
  }

  /** The direction in which the head stands when it is that far from the centre. */
  headAngle(distance: number): number {
    const share = distance / this.radius;
    const cosine = (PIVOT.distance ** 2 + share ** 2 - ARM ** 2) / (2 * PIVOT.distance * share);
    return PIVOT.angle - Math.acos(clamp(cosine, -1, 1));
  }

  headAt(distance: number): Spot {
    return this.polar(distance, this.headAngle(distance));
  }

  /** The direction of the point so far round a track. */
  angleOf(distance: number, fraction: number): number {
    return this.headAngle(distance) + TURN * (fraction - this.turn);
  }

  spotOf(place: number): Spot {
    const distance = this.radiusOf(Math.floor(place));
    return this.polar(distance, this.angleOf(distance, fractionOf(place)));
  }

  /** The place under a point of the screen, or null. */
  placeAt({ x, y }: Spot): number | null {
    const distance = Math.hypot(x - this.x, y - this.y);
    const ring = this.rings.find(({ outer, end }) => distance <= outer && distance > end);
    if (!ring) return null;
    const row = Math.floor(((ring.outer - distance) / (ring.outer - ring.inner)) * ring.tracks);
    const fraction = fractionOf((Math.atan2(y - this.y, x - this.x) - this.angleOf(distance, 0)) / TURN);
    return ring.firstTrack + Math.min(row, ring.tracks - 1) + fraction;
  }
}
