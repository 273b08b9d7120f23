// Where the columns of the band map stand, and on what scale they are filled.

import { formatCount, formatSectors } from '../../../core/base/units.ts';
import type { BandRole } from '../../../core/disk/disk.ts';
import type { BandGroup, BandsView } from '../../../worker/views/bands.ts';
import type { Point } from '../../shared/Canvas.tsx';
import { statusText } from './cell-words.ts';

/** In pixels, and as a share of a narrow map. */
const WIDTHS: Record<Exclude<BandRole, 'data'>, [number, number]> = { system: [44, 0.05], cache: [104, 0.2] };
/** On a disk with more bands than this, a workload may be far too small to see at its true scale. */
export const MANY_BANDS = 1000;
const LEAST_MAGNIFICATION = 4;

export interface Placed {
  group: BandGroup;
  left: number;
  cellWidth: number;
  /** Up to the next group. */
  labelWidth: number;
}

export function place({ groups }: BandsView, width: number): Placed[] {
  const gap = Math.min(14, width / 50);
  let x = 0;
  return groups.map((group) => {
    const left = x;
    const groupWidth =
      group.role === 'data' ? width - x : Math.min(WIDTHS[group.role][0], WIDTHS[group.role][1] * width);
    x = Math.round(x + groupWidth + gap);
    return {
      group,
      left,
      cellWidth: groupWidth / group.cells.count,
      labelWidth: Math.min(x - 3, width) - left,
    };
  });
}

/** A column's left edge and its width, without the gap to the next. */
export function columnOf({ left, cellWidth }: Placed, cell: number): [x: number, wide: number] {
  const x = Math.round(left + cell * cellWidth);
  const gap = cellWidth > 8 ? 2 : cellWidth > 3.5 ? 1 : 0;
  return [x, Math.round(left + (cell + 1) * cellWidth) - x - gap];
}

function cellAt(point: Point, view: BandsView): { group: BandGroup; cell: number; band: number } | null {
  for (const { group, left, cellWidth } of place(view, point.width)) {
    const cell = Math.floor((point.x - left) / cellWidth);
    const { first, perCell, count } = group.cells;
    if (cell >= 0 && cell < count) return { group, cell, band: first + cell * perCell };
  }
  return null;
}

export function bandAt(point: Point, view: BandsView): number | null {
  return cellAt(point, view)?.band ?? null;
}

export function describeCell(point: Point, view: BandsView): string {
  const found = cellAt(point, view);
  if (!found) return '';
  const { group, cell, band } = found;
  const last = Math.min(band + group.cells.perCell, group.cells.end) - 1;
  const waiting = group.cached[cell] * group.sectors[cell];
  const name = group.isConventional ? 'Part' : 'Band';
  return [
    last > band ? `${name}s ${formatCount(band)} to ${formatCount(last)}` : `${name} ${band}`,
    statusText(group, cell),
    waiting > 0 ? `${formatSectors(waiting)} waits in the persistent cache.` : '',
  ]
    .filter(Boolean)
    .join('\n');
}

export type Use = 'dead' | 'live' | 'cached' | 'inMemory' | 'destroyed';

/** A row of columns, which shows some uses on one scale. */
export interface Strip {
  uses: Use[];
  /** What it shows, if it has a line of its own that says so. */
  name: string | null;
  totalSectors: number;
  /** What a column of the full height stands for. Null for all of its bands, which is the true scale. */
  topSectors: number | null;
}

function stripOf(group: BandGroup, name: string, uses: Use[]): Strip {
  const amounts = group.sectors.map(
    (size, cell) => size * uses.reduce((sum, use) => sum + group[use][cell], 0),
  );
  const most = Math.round(Math.max(...amounts));
  // A power of two, so that the scale stays put while the columns grow.
  const top = 2 ** Math.ceil(Math.log2(Math.max(1, most)));
  const isMagnified = most > 0 && top * LEAST_MAGNIFICATION <= group.sectors[0];
  return { uses, name, totalSectors: amounts.reduce((a, b) => a + b), topSectors: isMagnified ? top : null };
}

/** A large disk gets one strip for the data that waits and one for the data at home, each magnified as it needs. */
export function stripsOf(view: BandsView, group: BandGroup): Strip[] {
  if (group.role !== 'data' || group.bands <= MANY_BANDS || view.spans.length > 0)
    return [
      {
        uses: ['dead', 'live', 'cached', 'inMemory', 'destroyed'],
        name: null,
        totalSectors: 0,
        topSectors: null,
      },
    ];
  const atHome: Use[] = ['dead', 'live', 'destroyed'];
  return view.groups.some(({ role }) => role === 'cache')
    ? [stripOf(group, 'Waiting to come here', ['cached', 'inMemory']), stripOf(group, 'Written here', atHome)]
    : [stripOf(group, 'Written here', [...atHome, 'inMemory'])];
}
