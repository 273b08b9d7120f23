// Where the parts of the picture stand. The zoom goes from 0, the platter, through 1, a band beside it, to 2, single tracks.

import type { Size } from '../shared/use-size.ts';
import { CASE } from './disc.ts';
import { NUMBERS_WIDTH, TABS_WIDTH } from './draw-strip.ts';
import { ease } from './moment.ts';
import { middleOf, mixBoxes, type Box } from './pen.ts';

/** Over each strip, for its name. */
const HEADING = 30;
/** In a picture narrower than this, the platter gives most of its room to the band. */
const NARROW = 480;
/** A picture that is wider than `ROOMY` keeps this much free on each side of the whole platter, for its names. */
export const NAMES_WIDTH = 155;
const ROOMY = 760;

export interface Layout {
  disc: { x: number; y: number; radius: number };
  band: Box;
  buffer: Box | null;
  other: Box | null;
  /** From 0 to 1: how far the band is unrolled, and how far the view has closed in on its tracks. */
  flatness: number;
  closeness: number;
}

function discIn(box: Box): Layout['disc'] {
  const radius = Math.max(
    4,
    Math.min((box.width - 4) / (CASE.left + CASE.right), (box.height - 4) / (CASE.top + CASE.bottom)),
  );
  const { x, y } = middleOf(box);
  return {
    x: x + (radius * (CASE.left - CASE.right)) / 2,
    y: y + (radius * (CASE.top - CASE.bottom)) / 2,
    radius,
  };
}

export function layOut(
  { width, height }: Size,
  zoom: number,
  has: { buffer: boolean; other: boolean },
): Layout {
  const [flatness, closeness] = [ease(zoom), ease(zoom - 1)];
  const whole = { x: 0, y: 0, width, height };
  const margin = width > ROOMY ? NAMES_WIDTH : 0;
  const named = { ...whole, x: margin, width: width - 2 * margin };
  const isWide = width > 1.3 * height;
  const aside = isWide
    ? { ...whole, width: Math.min(width * (width < NARROW ? 0.16 : 0.31), height) }
    : { ...whole, height: height * (has.buffer ? 0.24 : 0.45) };
  const left = (isWide ? aside.width * 1.06 : 0) + TABS_WIDTH + 4;
  const top = isWide ? 0 : aside.height;
  const weights = [has.other ? 0.5 : 0, has.buffer ? 0.85 : 0, has.buffer ? 1.45 : 1];
  const room = height - top - 6 - HEADING * weights.filter(Boolean).length;
  const unit = Math.min(room / weights.reduce((a, b) => a + b), 0.8 * (width - left));
  let y = top + (room - unit * weights.reduce((a, b) => a + b)) / 2;
  const [other, buffer, band] = weights.map((weight) => {
    if (weight === 0) return null;
    y += HEADING + weight * unit;
    return {
      x: left,
      y: y - weight * unit,
      width: width - left - (has.buffer || width >= NARROW ? NUMBERS_WIDTH : 6),
      height: Math.max(1, weight * unit),
    };
  });
  const close = { x: 2, y: 24, width: width - 4, height: height - 26 };
  return {
    disc: discIn(mixBoxes(named, aside, flatness)),
    band: mixBoxes(band ?? whole, close, closeness),
    ...{ buffer, other, flatness, closeness },
  };
}
