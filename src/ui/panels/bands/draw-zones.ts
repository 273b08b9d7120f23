// What the band map adds for zones: their conditions in words, the sectors of their write pointers, a refused request,
// and the ends that cannot be written.

import { formatCount } from '../../../core/base/units.ts';
import type { ZoneTally } from '../../../worker/views/zone-cells.ts';
import { font, type Surface } from '../../shared/Canvas.tsx';
import type { Colour } from '../../shared/palette.ts';
import { columnOf, type Placed } from './band-layout.ts';
import { firstThatFits, lastWordOf, tallyLabels } from './cell-words.ts';

const NARROWEST_LETTERED = 11;
const HATCH_PITCH = 6;
const LOWEST_LABELLED = 120;

interface Run {
  first: number;
  end: number;
  condition: string;
}

/** Neighbours that are alike share a label. There is one zone to a column. */
function runsOf(zones: ZoneTally[]): Run[] {
  const runs: Run[] = [];
  zones.forEach((tally, cell) => {
    const [condition] = Object.keys(tally);
    if (runs.at(-1)?.condition !== condition) runs.push({ first: cell, end: cell, condition });
    runs[runs.length - 1].end++;
  });
  return runs;
}

function drawBracket(
  { pen, palette }: Surface,
  text: string,
  left: number,
  width: number,
  floor: number,
): void {
  pen.fillStyle = palette.ink;
  pen.textAlign = 'center';
  pen.fillText(text, Math.round(left + width / 2), floor + 12);
  const arm = Math.round((width - pen.measureText(text).width) / 2 - 4);
  if (arm < 3) return;
  pen.fillStyle = palette.muted;
  for (const x of [left, left + width - arm]) pen.fillRect(x, floor + 8, arm, 1);
  for (const x of [left, left + width - 1]) pen.fillRect(x, floor + 3, 1, 5);
}

function drawUpright({ pen, palette }: Surface, text: string, x: number, top: number): void {
  pen.save();
  pen.translate(Math.round(x + 3), top);
  pen.rotate(-Math.PI / 2);
  Object.assign(pen, { textAlign: 'right', lineWidth: 4, lineJoin: 'round' });
  pen.strokeStyle = palette.panel;
  pen.strokeText(text, 0, 0);
  pen.fillStyle = palette.ink;
  pen.fillText(text, 0, 0);
  pen.restore();
}

/** A condition stands under its zones, or runs up each of them if they are too narrow. Many zones are counted instead. */
export function drawConditions(surface: Surface, placed: Placed, top: number, floor: number): void {
  const { pen } = surface;
  const { zones, cells } = placed.group;
  if (zones.length === 0) return;
  pen.font = font(10.5);
  const spanOf = (first: number, end: number): [left: number, width: number] => {
    const [[left], [lastX, wide]] = [columnOf(placed, first), columnOf(placed, end - 1)];
    return [left, lastX + wide - left];
  };
  if (cells.perCell > 1 || placed.cellWidth < NARROWEST_LETTERED) {
    const [left, width] = spanOf(0, cells.count);
    return drawBracket(surface, firstThatFits(pen, tallyLabels(zones), width), left, width, floor);
  }
  for (const { first, end, condition } of runsOf(zones)) {
    const [left, width] = spanOf(first, end);
    if (firstThatFits(pen, [condition], width)) {
      drawBracket(surface, condition, left, width, floor);
      continue;
    }
    // The long name may cover only the upper part of a column.
    const text =
      firstThatFits(pen, [condition], 0.6 * (floor - top)) ||
      firstThatFits(pen, [lastWordOf(condition)], floor - top - 5);
    for (let cell = first; cell < end; cell++) {
      const [x, wide] = columnOf(placed, cell);
      drawUpright(surface, text, x + wide / 2, top + 5);
    }
  }
}

/** Where there is room, a write pointer is labelled with its sector. A cross marks the sector of a refused request. */
export function drawPlaces(
  surface: Surface,
  placed: Placed,
  top: number,
  floor: number,
  refused: number | null,
): void {
  const { pen, palette } = surface;
  const { places } = placed.group;
  const textOf = (sector: number): string => `sector ${formatCount(sector)}`;
  Object.assign(pen, { font: font(12), textAlign: 'center' });
  const hasRoom =
    floor - top >= LOWEST_LABELLED &&
    pen.measureText(textOf(places.at(-1)?.end ?? 0)).width + 8 <= placed.cellWidth;
  places.forEach(({ start, end, pointer }, cell) => {
    const [x, wide] = columnOf(placed, cell);
    const yOf = (sector: number): number => floor - ((sector - start) / (end - start)) * (floor - top);
    const tag = (text: string, y: number, ground: string, ink: string): void => {
      const half = pen.measureText(text).width / 2 + 3;
      pen.fillStyle = ground;
      pen.fillRect(x + wide / 2 - half, y, 2 * half, 16);
      pen.fillStyle = ink;
      pen.fillText(text, x + wide / 2, y + 12);
    };
    // The top of a column is left to the band's number.
    const above = (sector: number): number => Math.max(top + 24, yOf(sector) - 17);
    if (hasRoom && pointer !== null) tag(textOf(pointer), above(pointer), palette.ink, palette.panel);
    if (refused === null || refused < start || refused >= end) return;
    const isInTheWay = hasRoom && pointer !== null && Math.abs(above(pointer) - above(refused)) < 16;
    const y = isInTheWay ? above(pointer) - 17 : above(refused);
    tag(hasRoom ? '× refused' : '×', y, palette.destroyed, palette.panel);
  });
}

/** It hatches the top of each column. */
export function drawUnusable(surface: Surface, placed: Placed, top: number, tall: number): void {
  const { group } = placed;
  if (!group.unusable.some(Boolean)) return;
  const ends = new Path2D();
  group.unusable.forEach((share, cell) => {
    const [x, wide] = columnOf(placed, cell);
    ends.rect(x, top, wide, Math.round(share * tall));
  });
  hatch(surface, ends);
}

export function hatch(
  { pen, palette, width, height }: Surface,
  shape: Path2D,
  colour: Colour = 'muted',
  lineWidth: number = 0.6,
): void {
  pen.save();
  pen.fillStyle = palette.panel;
  pen.fill(shape);
  pen.clip(shape);
  pen.beginPath();
  for (let x = -height; x < width; x += HATCH_PITCH) {
    pen.moveTo(x, height);
    pen.lineTo(x + height, 0);
  }
  pen.strokeStyle = palette[colour];
  pen.lineWidth = lineWidth;
  pen.stroke();
  pen.restore();
}
