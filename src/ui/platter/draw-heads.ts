// The two heads over a strip, and the write that they are making: the data that is meant, and all that it covers.

import { clamp } from '../../core/base/units.ts';
import type { Motion, Stretch } from '../../worker/platter/motion.ts';
import { fractionOf, holds, reachedBy, type Moment } from './moment.ts';
import {
  faded,
  fill,
  fillBox,
  icon,
  label,
  middleOf,
  outlineOf,
  stroke,
  type Box,
  type Sheet,
} from './pen.ts';
import { ROOMY, type Strip } from './strip.ts';

/** A harmless write of more tracks than this is plain to see without a mark. */
const MOST_MARKED_TRACKS = 1;
/** New data has this much ink in it. So in both themes it is stronger than the old, as a write's spill is fainter. */
const FRESH_INK = 0.4;

/** New data, as far as the head has `reached`. The frame round a write that does harm takes in all that it covers. */
function drawWritten(
  sheet: Sheet,
  strip: Strip,
  { from, to }: Stretch,
  reached: number,
  mark: 'harmful' | 'merged' | null,
): void {
  const boxes = reached > from ? strip.boxesOf(from, Math.min(to, reached)) : [];
  const last = boxes.at(-1);
  if (last && reached < to) last.width = strip.spotOf(0, fractionOf(reached)).x - last.x;
  for (const box of boxes) {
    if (strip.grid.role === 'data') faded(sheet, FRESH_INK, () => fillBox(sheet, box, 'ink'));
    if (mark === 'harmful') stroke(sheet, outlineOf({ ...box, height: strip.writtenHeight }), 'ink', 2.5);
    // Data that has come from the persistent cache keeps a rim of that colour, until its band is whole again.
    stroke(sheet, outlineOf(box), mark === 'merged' ? 'dirty' : 'ink', mark === 'merged' ? 4 : 1.5);
  }
  const size = boxes.length > 0 ? Math.min(boxes[0].width, boxes[0].height) * 0.8 : 0;
  if (size >= 9 && reached >= to && strip.grid.role === 'data')
    icon(sheet, 'pencil', middleOf(boxes[0]), Math.min(size, 34), sheet.palette.panel);
}

/** The place that the head is bound for, and then what it has written there. */
export function drawWrite(sheet: Sheet, strip: Strip, { motion, timeUs }: Moment, motions: Motion[]): void {
  const work = motions.findLast(({ startUs, errand }) => startUs <= timeUs && errand !== 'records');
  if (work?.errand === 'rewrite' && strip.cellWidth >= ROOMY)
    for (const patch of work.round?.patches ?? [])
      drawWritten(sheet, strip, patch, reachedBy(work, timeUs), timeUs < work.endUs ? 'merged' : null);
  if (!motion || motion.kind === 'think' || motion.round || !holds(strip.grid, motion.from)) return;
  if (motion.to - motion.from > MOST_MARKED_TRACKS && motion.destroyedSectors === 0) return;
  if (timeUs < motion.endUs || motion.kind === 'read')
    for (const box of strip.boxesOf(motion.from, motion.to)) {
      // The tracks that are about to be covered are marked before the head gets there.
      const atRisk = { ...box, y: box.y + box.height, height: strip.writtenHeight - box.height };
      if (motion.destroyedSectors > 0) stroke(sheet, outlineOf(atRisk), 'ink', 3, [9, 5]);
      stroke(sheet, outlineOf(box), 'ink', 2, [3, 5]);
    }
  if (motion.kind === 'write')
    drawWritten(
      sheet,
      strip,
      motion,
      reachedBy(motion, timeUs),
      motion.destroyedSectors > 0 ? 'harmful' : null,
    );
}

/** Where a click would write, and what the head would cover with it. */
export function drawCursor(sheet: Sheet, strip: Strip, place: number): void {
  if (!holds(strip.grid, place)) return;
  const cell = strip.boxOfCells(strip.cellOf(place));
  faded(sheet, 0.7, () =>
    stroke(sheet, outlineOf({ ...cell, height: strip.writtenHeight }), 'ink', 1, [2, 4]),
  );
  stroke(sheet, outlineOf(cell), 'ink', 2);
}

function drawHead(sheet: Sheet, box: Box, name: 'pencil' | 'eye', isOn: boolean): void {
  const shape = outlineOf(box, Math.min(5, box.width / 3));
  stroke(sheet, shape, 'ink', 3);
  fill(sheet, shape, isOn ? 'ink' : 'panel');
  const size = Math.min(box.width * 0.9, box.height * 1.1);
  if (size >= 8) icon(sheet, name, middleOf(box), size, sheet.palette[isOn ? 'panel' : 'ink']);
}

/** They move to the right, and what they have done lies behind them. */
export function drawHeads(sheet: Sheet, strip: Strip, moment: Moment, closeness: number): void {
  const { track, turn, stage, motion } = moment;
  const { frame, grid, trackHeight, writtenHeight } = strip;
  if (!holds(grid, Math.round(track))) return;
  const width = clamp(strip.pitch * 0.62, 7, 32);
  // The one that has the work is at the place that is passing.
  const { x: passing, y } = strip.spotOf(track, turn);
  const x = passing - (motion?.kind === 'read' ? width * 1.3 : 0);
  const writer = { x, y, width, height: Math.max(6, writtenHeight) };
  const readHeight = Math.max(3, trackHeight * (grid.overlapTracks > 0 ? 0.62 : 0.3));
  const reader = { x: x + width * 1.3, y: y + (trackHeight - readHeight) / 2, width, height: readHeight };
  const doing = stage === 'transfer' ? motion?.kind : null;
  if (x < frame.x - 3 * width || x > frame.x + frame.width) return;
  fillBox(sheet, { x, y: y + trackHeight / 2 - 1.5, width: width * 1.5, height: 3 }, 'ink');
  // While the read head works, the write head is kept pale so as not to hide it.
  faded(sheet, doing === 'read' ? 0.45 : 1, () => drawHead(sheet, writer, 'pencil', doing === 'write'));
  drawHead(sheet, reader, 'eye', doing === 'read');
  faded(sheet, 2 * closeness - 1, () => {
    const names = { 'read head': reader.y + readHeight / 2, 'write head': y + writtenHeight - 14 };
    Object.entries(names).forEach(([text, middle], i) => {
      const left = x + width * (i === 0 ? 2.3 : 1) + 7;
      fill(sheet, outlineOf({ x: left, y: middle - 10, width: 80, height: 20 }, 5), 'panel');
      label(sheet, text, { x: left + 40, y: middle }, { align: 'center', colour: 'ink', room: 74 });
    });
  });
}
