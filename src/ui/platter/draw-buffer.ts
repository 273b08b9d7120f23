// A cleaning. The band's tracks are read into the drive's buffer, the new data joins them there, and all of it
// goes back. The buffer is drawn as a memory chip with the band's own shape, so that each block keeps its place.

import { clamp } from '../../core/base/units.ts';
import type { Motion, Patch, Round } from '../../worker/platter/motion.ts';
import type { Spot } from './disc.ts';
import { drawOutdated } from './draw-strip.ts';
import { cellAt, cellsIn, ease, holds, mix, Use, type Moment } from './moment.ts';
import {
  arrow,
  colourOf,
  faded,
  fill,
  fillBox,
  middleOf,
  mixBoxes,
  outlineOf,
  stroke,
  type Box,
  type Sheet,
} from './pen.ts';
import { ROOMY, type Strip } from './strip.ts';

/** A block is in the air for this share of a turn. */
const FLIGHT_TURNS = 0.4;
const MOST_ARROWS = 6;
const MOST_ROWS = 24;

export interface CleaningParts {
  band: Strip;
  /** The persistent cache, or the band to which a log's cleaner moves blocks. */
  other: Strip | null;
  buffer: Box;
  /** On the platter. */
  head: Spot;
  motions: Motion[];
}

export function drawChip(sheet: Sheet, box: Box, isBusy: boolean): void {
  const body = { x: box.x - 7, y: box.y - 6, width: box.width + 14, height: box.height + 12 };
  for (let y = body.y + 8; y < body.y + body.height - 9; y += 12)
    fillBox(sheet, { x: body.x - 11, y, width: body.width + 22, height: 5 }, 'muted');
  fill(sheet, outlineOf(body, 6), 'inset');
  stroke(sheet, outlineOf(body, 6), isBusy ? 'sweep' : 'dead', isBusy ? 4 : 1.5);
}

function slotOf({ band, buffer }: CleaningParts, round: Round, cell: number): Box {
  const { tracks, spotsPerTrack: columns } = band.grid;
  const [firstRow, rows] = tracks <= MOST_ROWS ? [0, tracks] : [round.firstTrack, round.to - round.from];
  const [width, height] = [buffer.width / columns, buffer.height / rows];
  return {
    x: buffer.x + (cell % columns) * width,
    y: buffer.y + (Math.floor(cell / columns) - firstRow) * height,
    width,
    height,
  };
}

function drawBlock(sheet: Sheet, box: Box, use: number): void {
  const seam = box.width >= 6 ? 1 : -0.3;
  fillBox(
    sheet,
    { ...box, width: box.width - seam, height: box.height - (box.height >= 5 ? 1 : 0) },
    colourOf(use, 'data'),
  );
}

function sourceOf({ other, head, buffer }: CleaningParts, { from, to, source }: Patch, slot: Box): Box {
  if (source === null) return { ...slot, y: buffer.y - 3 * slot.height - 20 };
  const boxes = other && holds(other.grid, source) ? other.boxesOf(source, source + to - from) : [];
  return boxes.at(0) ?? { ...head, width: 3, height: 3 };
}

/** The new data flies from the persistent cache into the places that wait for it. */
function drawMerge(sheet: Sheet, parts: CleaningParts, round: Round, { motion, timeUs }: Moment): void {
  const waiting = round.patches.filter(({ fetchedUs }) => fetchedUs > timeUs);
  for (const patch of timeUs < round.read.endUs ? [] : waiting) {
    const [first, end] = cellsIn(parts.band.grid, patch.from, patch.to);
    const one = slotOf(parts, round, first);
    const slot = {
      ...one,
      width: Math.min(one.width * (end - first), parts.buffer.x + parts.buffer.width - one.x),
    };
    const source = sourceOf(parts, patch, slot);
    if (one.width >= ROOMY) drawOutdated(sheet, slot);
    const isNext = patch.fetchedUs === motion?.endUs;
    if (isNext || waiting.length <= MOST_ARROWS)
      arrow(sheet, middleOf(source), { x: middleOf(slot).x, y: slot.y }, 'dirty', isNext ? 3.5 : 1.5);
    if (!isNext || timeUs <= motion.beginUs) continue;
    const share = (timeUs - motion.beginUs) / (motion.endUs - motion.beginUs);
    // It follows the arrow's curve.
    const block = {
      ...mixBoxes(source, slot, ease(share)),
      y: mix(source.y, slot.y, 1.5 * share * (1 - share) + share ** 3),
    };
    stroke(sheet, outlineOf(block), 'ink', 2);
    fillBox(sheet, block, 'dirty');
  }
}

/** Where the blocks go back to: their own places, or for a log's cleaner the end of another band. */
function targetOf(
  { band, other, motions, head }: CleaningParts,
  round: Round,
  cell: number,
  share: number,
): Box {
  if (!round.isMove) return band.boxOfCells(cell);
  const moves = motions.filter((motion) => motion.round === round && motion.errand === 'move');
  let tracks = share * moves.reduce((sum, { from, to }) => sum + to - from, 0);
  const move = moves.find(({ from, to }) => (tracks -= to - from) < 0);
  const place = move ? move.to + tracks : -1;
  return other && holds(other.grid, place)
    ? other.boxOfCells(other.cellOf(place))
    : { ...head, width: 3, height: 3 };
}

/** `before` is what the band held when the cleaning began. */
export function drawCleaning(
  sheet: Sheet,
  parts: CleaningParts,
  round: Round,
  moment: Moment,
  before: Uint8Array,
): void {
  const { band, other, buffer, head } = parts;
  const { timeUs, motion, stage } = moment;
  const { grid } = band;
  const [first, end] = cellsIn(grid, round.from, round.to);
  const flight = grid.spotsPerTrack * FLIGHT_TURNS;
  const shareOf = ({ beginUs, endUs }: Round['read']): number =>
    timeUs >= endUs ? 1 : beginUs === Infinity ? -1 : (timeUs - beginUs) / (endUs - beginUs);
  const reading = parts.motions.find((each) => each.round === round && each.endUs === round.read.endUs);
  const [readFrom, readEnd] = reading ? [cellAt(grid, reading.from), cellAt(grid, reading.to)] : [first, end];
  const readTo = mix(readFrom, readEnd, shareOf(round.read));
  const merged = new Set<number>();
  for (const { from, to, fetchedUs } of round.patches)
    for (let [cell, last] = cellsIn(grid, from, to); fetchedUs <= timeUs && cell < last; cell++)
      merged.add(cell);

  const held = Array.from({ length: end - first }, (_, i) => first + i).filter(
    (cell) => !round.isMove || before[cell] === Use.live,
  );
  const writtenTo = held.length * shareOf(round.write);
  const flying: [Box, number][] = [];
  held.forEach((cell, i) => {
    const slot = slotOf(parts, round, cell);
    const arrived =
      cell < readFrom || cell >= readEnd
        ? Number(cell < readFrom || readTo >= readEnd)
        : clamp((readTo - cell) / Math.min(flight, readEnd - cell), 0, 1);
    const left = writtenTo <= 0 ? 0 : clamp(1 - (i + 1 - writtenTo) / Math.min(flight, i + 1), 0, 1);
    // Until the new data has come, the buffer holds the old, which is no longer wanted.
    const use = merged.has(cell) ? Use.cached : before[cell] === Use.cached ? Use.dead : before[cell];
    if (arrived === 0 || left === 1) return;
    if (arrived < 1) flying.push([mixBoxes(band.boxOfCells(cell), slot, ease(arrived)), use]);
    else if (left > 0)
      flying.push([mixBoxes(slot, targetOf(parts, round, cell, (i + 0.5) / held.length), ease(left)), use]);
    else drawBlock(sheet, slot, use);
  });
  for (const [box, use] of flying) {
    if (use === Use.empty) continue;
    fillBox(sheet, { x: box.x - 1, y: box.y - 1, width: box.width + 1, height: box.height + 1 }, 'panel');
    drawBlock(sheet, box, use);
  }
  drawMerge(sheet, parts, round, moment);

  if (motion?.round !== round || stage === 'rest') return;
  const x = buffer.x + buffer.width + 30;
  const [inBuffer, inBand] = [buffer.y + buffer.height * 0.4, band.frame.y + band.frame.height * 0.35];
  const flow = (from: number, to: number): void => arrow(sheet, { x, y: from }, { x, y: to }, 'ink', 5);
  if (motion.errand === 'read' || motion.errand === 'gather') flow(inBand, inBuffer);
  if (motion.errand === 'rewrite') flow(inBuffer, inBand);
  if (motion.errand === 'move' && other) flow(inBuffer, middleOf(other.frame).y);
  if (motion.errand === 'backup')
    arrow(sheet, { x: buffer.x - 18, y: inBuffer }, { x: head.x + 8, y: head.y }, 'journal', 4, true);
}

/** Each write that waits in the persistent cache points to the place where it belongs. */
export function drawHomes(
  sheet: Sheet,
  { band, other, motions }: CleaningParts,
  { timeUs, motion }: Moment,
): void {
  const staged = motions.filter(({ home, startUs }) => home?.band === band.grid.band && startUs <= timeUs);
  for (const each of staged.slice(-MOST_ARROWS)) {
    const [home] = each.home ? band.boxesOf(each.home.from, each.home.to) : [];
    if (each.endUs > timeUs) stroke(sheet, outlineOf(home), 'ink', 2, [3, 5]);
    const last = each.to - 1e-3 / band.grid.spotsPerTrack;
    if (
      !other ||
      !holds(other.grid, last) ||
      other.cells[other.cellOf(last)] !== Use.cached ||
      each.endUs > timeUs
    )
      continue;
    const from = middleOf(other.boxOfCells(other.cellOf(last)));
    faded(sheet, each === motion ? 1 : 0.7, () =>
      arrow(sheet, from, { x: middleOf(home).x, y: home.y }, 'dirty', each === motion ? 2.5 : 1.5),
    );
  }
}
