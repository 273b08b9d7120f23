// The band map: a column for each band, rim on the left, filled from the bottom.

import { formatCount } from '../../../core/base/units.ts';
import type { BandRole } from '../../../core/disk/disk.ts';
import type { BandGroup, BandsView } from '../../../worker/views/bands.ts';
import { cellOf } from '../../../worker/views/cells.ts';
import { font, type Point, type Surface } from '../../shared/Canvas.tsx';
import type { Colour } from '../../shared/palette.ts';

const GROUP_GAP = 14;
const TOP = 16;
const BOTTOM = 10;
/** So little is drawn this high all the same, or a few waiting writes would never be seen. */
const THINNEST = 2;
const NARROWEST_CODED = 8;
const WIDTHS: Record<BandRole, number> = { system: 40, cache: 104, data: 0 };

interface Placed {
  group: BandGroup;
  x: number;
  cellWidth: number;
}

function place({ groups }: BandsView, width: number): Placed[] {
  let x = 0;
  return groups.map((group) => {
    const groupWidth = group.role === 'data' ? width - x : WIDTHS[group.role];
    x += groupWidth + GROUP_GAP;
    return { group, x: x - groupWidth - GROUP_GAP, cellWidth: groupWidth / group.cells.count };
  });
}

export function bandAt(point: Point, view: BandsView): number | null {
  for (const { group, x, cellWidth } of place(view, point.width)) {
    const cell = Math.floor((point.x - x) / cellWidth);
    if (cell >= 0 && cell < group.cells.count) return group.cells.first + cell * group.cells.perCell;
  }
  return null;
}

function labelOf({ role, cells: { first, end, perCell } }: BandGroup, codes: string | null): string {
  if (role !== 'data') return role === 'system' ? 'Records' : 'Persistent cache';
  return `Data bands ${formatCount(first)} to ${formatCount(end - 1)}${perCell > 1 ? `, ${formatCount(perCell)} to a column` : ''}${codes ? ` (${codes})` : ', from rim to hub'}`;
}

export interface BandMarks {
  lit: number[] | null;
  /** Being cleaned, and shown step by step. */
  cleaning: number | null;
  head: number;
  /** What the letters under the bands mean, if they are to be shown. */
  codes: string | null;
}

export function drawBands({ pen, palette, width, height }: Surface, view: BandsView, marks: BandMarks): void {
  const codeHeight = marks.codes ? 12 : 0;
  const tall = height - TOP - BOTTOM - codeHeight;
  const floor = TOP + tall;
  for (const { group, x: left, cellWidth } of place(view, width)) {
    const { cells } = group;
    const litCells = marks.lit && new Set(marks.lit.map((band) => cellOf(cells, band)));
    pen.globalAlpha = 1;
    pen.font = font(11);
    pen.fillStyle = palette.muted;
    pen.textAlign = 'left';
    pen.fillText(
      labelOf(group, cellWidth >= NARROWEST_CODED ? marks.codes : null),
      left,
      10,
      cellWidth * cells.count + GROUP_GAP - 2,
    );
    pen.textAlign = 'center';
    pen.font = font(
      Math.min(11, cellWidth * (group.statuses.some((each) => each?.code.length === 2) ? 0.62 : 1.1)),
    );

    for (let cell = 0; cell < cells.count; cell++) {
      const x = Math.round(left + cell * cellWidth);
      const wide = Math.round(left + (cell + 1) * cellWidth) - x - (cellWidth > 8 ? 2 : 1);
      const isCleaning = marks.cleaning !== null && cellOf(cells, marks.cleaning) === cell;
      const alpha =
        litCells && (!litCells.has(cell) || view.spans.length > 0) ? (litCells.has(cell) ? 0.7 : 0.3) : 1;
      pen.globalAlpha = alpha;
      const status = group.statuses.at(cell);
      pen.fillStyle = status?.mark === 'free' ? palette.free : palette.empty;
      pen.fillRect(x, TOP, wide, tall);
      let y = floor;
      const layers: [Colour, number][] = [
        ['dead', group.dead[cell]],
        [group.role === 'system' ? 'journal' : 'clean', group.live[cell]],
        ['dirty', group.cached[cell]],
        ['destroyed', group.destroyed[cell]],
      ];
      for (const [colour, share] of layers) {
        if (share <= 0) continue;
        const thickness = Math.max(THINNEST, Math.round(share * tall));
        y = Math.max(TOP, y - thickness);
        pen.fillStyle = palette[colour];
        pen.fillRect(x, y, wide, thickness);
      }
      if (group.writePointer[cell] >= 0) {
        pen.fillStyle = palette.ink;
        pen.fillRect(x, Math.round(floor - group.writePointer[cell] * tall) - 1, wide, 1.5);
      }
      pen.fillStyle = pen.strokeStyle = palette.ink;
      pen.lineWidth = 1.5;
      if (status?.mark === 'open') pen.strokeRect(x + 0.75, TOP + 0.75, wide - 1.5, tall - 1.5);
      if (status && marks.codes && cellWidth >= NARROWEST_CODED)
        pen.fillText(status.code, x + wide / 2, floor + 10);
      pen.globalAlpha = isCleaning ? 1 : alpha * group.glow[cell] * (marks.cleaning === null ? 0.9 : 0);
      pen.fillStyle = palette.sweep;
      pen.fillRect(x, TOP, wide, tall);
    }

    pen.globalAlpha = 1;
    pen.fillStyle = palette.btree;
    for (const { band, from, to } of view.spans) {
      const cell = cellOf(cells, band);
      const [x, thickness] = [
        Math.round(left + cell * cellWidth),
        Math.max(THINNEST + 1, (to - from) * tall),
      ];
      const wide = Math.round(left + (cell + 1) * cellWidth) - x - (cellWidth > 8 ? 2 : 1);
      if (cell >= 0) pen.fillRect(x, Math.max(TOP, floor - from * tall - thickness), wide, thickness);
    }

    const headCell = cellOf(cells, marks.head);
    if (headCell < 0) continue;
    const x = left + (headCell + 0.5) * cellWidth - 1;
    pen.globalAlpha = 1;
    pen.fillStyle = palette.ink;
    pen.fill(new Path2D(`M${x},${floor + codeHeight + 2}l5,8h-10z`));
  }
}
