// The disk at the time that is shown, which may lie in the middle of work that the engine has finished.

import { clamp } from '../../core/base/units.ts';
import type { Motion, Round } from '../../worker/platter/motion.ts';
import type { Grid, Surface } from '../../worker/platter/view.ts';
import { SPOT_USES } from '../../worker/views/band-detail.ts';

export type Stage = 'seek' | 'wait' | 'transfer' | 'rest';

/** What a cell of a grid holds. */
export const Use = {
  empty: 0,
  dead: SPOT_USES.indexOf('dead') + 1,
  live: SPOT_USES.indexOf('live') + 1,
  cached: SPOT_USES.indexOf('cached') + 1,
  destroyed: SPOT_USES.indexOf('destroyed') + 1,
};

export interface Moment {
  timeUs: number;
  /** How far the platter has turned, from 0 to 1. The place with this fraction is under the head. */
  turn: number;
  /** It has a fraction only while the arm moves. */
  track: number;
  stage: Stage;
  /** The one that is under way, or else the last. */
  motion: Motion | null;
  /** The cleaning that has the drive's buffer. */
  round: Round | null;
}

/** Keeps rounding from moving a place into the cell before. */
const HAIR = 1e-6;

export const fractionOf = (value: number): number => value - Math.floor(value);
export const mix = (a: number, b: number, share: number): number => a + (b - a) * share;
export const ease = (share: number): number => clamp(share, 0, 1) ** 2 * (3 - 2 * clamp(share, 0, 1));

/** The place that a motion has reached. Before it begins, that is a place before its first. */
export function reachedBy({ from, to, beginUs, endUs }: Motion, timeUs: number): number {
  return Math.min(to, mix(from, to, (timeUs - beginUs) / (endUs - beginUs)));
}

function trackIn(motion: Motion, timeUs: number): number {
  const { from, to, fromTrack, startUs, arrivedUs } = motion;
  if (timeUs < arrivedUs)
    return mix(fromTrack, Math.floor(from), ease((timeUs - startUs) / (arrivedUs - startUs)));
  return Math.floor(Math.max(from, Math.min(reachedBy(motion, timeUs), to - HAIR)));
}

export function momentOf({ motions, rotationUs, track, restUs }: Surface, timeUs: number): Moment {
  const turn = fractionOf(timeUs / rotationUs);
  const motion = motions.findLast(({ startUs }) => startUs <= timeUs) ?? null;
  const round = motions.findLast((each) => each.round && each.startUs <= timeUs)?.round ?? null;
  const shared = { timeUs, turn, motion, round: round && timeUs < round.write.endUs ? round : null };
  if (!motion || timeUs >= restUs)
    return { ...shared, stage: 'rest', track: timeUs < restUs ? (motions.at(0)?.fromTrack ?? track) : track };
  const { arrivedUs, beginUs, endUs } = motion;
  const stage =
    timeUs < arrivedUs ? 'seek' : timeUs < beginUs ? 'wait' : timeUs < endUs ? 'transfer' : 'rest';
  return { ...shared, stage, track: trackIn(motion, timeUs) };
}

/** A place as a number of cells from a grid's start. */
export function cellAt({ firstTrack, spotsPerTrack }: Grid, place: number): number {
  return (place - firstTrack) * spotsPerTrack;
}

/** The cells of a grid that a stretch touches. */
export function cellsIn(grid: Grid, from: number, to: number): [first: number, end: number] {
  const within = (cell: number): number => clamp(cell, 0, grid.spots.length);
  return [within(Math.floor(cellAt(grid, from) + HAIR)), within(Math.ceil(cellAt(grid, to) - HAIR))];
}

export function holds(
  { firstTrack, tracks }: { firstTrack: number; tracks: number },
  place: number,
): boolean {
  return place >= firstTrack && place < firstTrack + tracks;
}

/** A long write wipes the tracks ahead of it, before it comes round to write them too. */
function wipeAhead(cells: Uint8Array, grid: Grid, motion: Motion, reached: number): void {
  for (let tracks = 1; tracks <= grid.overlapTracks; tracks++) {
    const [first, end] = cellsIn(
      grid,
      Math.max(reached, motion.from + tracks),
      Math.min(motion.to, reached + tracks),
    );
    for (let cell = first; cell < end; cell++) if (cells[cell] !== Use.empty) cells[cell] = Use.destroyed;
  }
}

/** What each cell of a band holds at that time. */
export function cellsAt(grid: Grid, motions: Motion[], timeUs: number): Uint8Array {
  const cells = grid.spots.slice();
  for (let i = motions.length - 1; i >= 0 && motions[i].endUs > timeUs; i--) {
    const motion = motions[i];
    const reached = timeUs > motion.beginUs ? reachedBy(motion, timeUs) : -Infinity;
    for (const { from, to, was, tracksAfterHead } of motion.changes) {
      const start = tracksAfterHead === null ? from : Math.max(from, reached + tracksAfterHead);
      if (start < to) cells.fill(Use[was], ...cellsIn(grid, start, to));
    }
    if (motion.kind === 'write' && timeUs > motion.beginUs) wipeAhead(cells, grid, motion, reached);
  }
  return cells;
}
