// One member's buckets, each filled from the bottom with what it holds.

import { FILLS, type Fill, type MemberView } from '../../worker/pool/view.ts';
import { cellOf } from '../../worker/views/cells.ts';
import type { Surface } from '../shared/Canvas.tsx';
import { boxOf, gridOf } from '../shared/grid.ts';
import type { LegendItem } from '../shared/Legend.tsx';
import type { Colour } from '../shared/palette.ts';
import type { Shading } from '../shared/shading.ts';

export const MEMBER_LEGEND: LegendItem[] = [
  { label: 'replica at home', colour: 'clean' },
  {
    label: 'to be moved',
    colour: 'dirty',
    help: 'The rebalancer has yet to move it to the devices that should keep it.',
  },
  { label: 'cached', colour: 'copy', help: 'An extra copy for faster reads, which can be dropped.' },
  { label: 'dead', colour: 'dead', help: 'Data that has been overwritten or moved, and only takes up room.' },
  {
    label: 'emptied',
    colour: 'incoming',
    help: 'It will be free once the journal has recorded that it is empty.',
  },
  { label: 'free', colour: 'free', help: 'Some are always kept free, for the btrees and for copygc.' },
  { label: 'btree', colour: 'btree' },
  {
    label: 'journal',
    colour: 'journal',
    help: 'This colour also marks the superblock, which says what pool the device belongs to.',
  },
  { label: 'open', colour: 'ink', shape: 'ring' },
  {
    label: 'spoilt',
    colour: 'destroyed',
    shape: 'dot',
    help: 'A sector here is damaged, and the pool has not noticed yet.',
  },
];

const COLOURS: Record<Exclude<Fill, 'user'>, Colour> = {
  records: 'journal',
  btree: 'btree',
  cached: 'copy',
  dead: 'dead',
  discard: 'incoming',
  unwritten: 'empty',
};

export function drawMember(
  surface: Surface,
  member: MemberView,
  lit: number[] | null,
  shading: Shading | null = null,
): void {
  const { pen, palette } = surface;
  const { cells, fills } = member;
  const grid = gridOf(surface, cells.count);
  const litCells = lit && new Set(lit.map((bucket) => cellOf(cells, bucket)));
  const colourOf = shading?.painter(palette);
  for (let cell = 0; cell < cells.count; cell++) {
    const [x, y, width, height] = boxOf(grid, cell);
    let [bottom, filled] = [height, 0];
    const stack = (colour: Colour, top: number): void => {
      pen.fillStyle = palette[colour];
      pen.fillRect(x, y + top, width, bottom - top);
      bottom = top;
    };
    pen.globalAlpha = member.status === 'failed' || (litCells && !litCells.has(cell)) ? 0.25 : 1;
    FILLS.forEach((fill, i) => {
      const share = fills[cell * FILLS.length + i];
      const top = Math.max(0, Math.min(bottom - 1, Math.round(height * (1 - (filled += share)))));
      if (share > 0) stack(fill === 'user' ? (member.isHome ? 'clean' : 'dirty') : COLOURS[fill], top);
    });
    stack('free', 0);
    if (!shading || !colourOf) continue;
    pen.clearRect(x, y, width, height);
    pen.fillStyle = colourOf(shading.numberOf(cells, cell, member.index));
    pen.fillRect(x, y, width, height);
  }
  pen.globalAlpha = 1;
  pen.lineWidth = 1.5;
  pen.strokeStyle = palette.ink;
  for (const bucket of member.open) {
    const [x, y, width, height] = boxOf(grid, cellOf(cells, bucket));
    pen.strokeRect(x + 0.75, y + 0.75, width - 1.5, height - 1.5);
  }
  pen.strokeStyle = palette.panel;
  pen.fillStyle = palette.destroyed;
  for (const bucket of member.damaged) {
    const [x, y, width, height] = boxOf(grid, cellOf(cells, bucket));
    pen.beginPath();
    pen.arc(x + width / 2, y + height / 2, Math.max(3, Math.min(width, height) / 3), 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
}
