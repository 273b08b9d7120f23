// The maps of the panels, as tables.

import { ROUTES } from '../../core/base/events.ts';
import { formatCount, formatSectors } from '../../core/base/units.ts';
import { ZONE_COMMANDS } from '../../core/base/zone-commands.ts';
import type { Frame } from '../../worker/frame.ts';
import { SPOT_USES, type BandDetail } from '../../worker/views/band-detail.ts';
import type { BandsView } from '../../worker/views/bands.ts';
import type { Cells } from '../../worker/views/cells.ts';
import type { Table } from '../shared/DataTable.tsx';
import { statusText } from './bands/cell-words.ts';

export const percent = (share: number): string => `${Math.round(100 * share)}%`;
export const firstOf = ({ first, perCell }: Cells, cell: number): number => first + cell * perCell;

export function rowsOf(cells: Cells, rest: (cell: number) => Table['rows'][number]): Table['rows'] {
  return Array.from({ length: cells.count }, (_, cell) => {
    const [first, last] = [firstOf(cells, cell), Math.min(cells.end, firstOf(cells, cell + 1)) - 1];
    return [first === last ? first : `${first} to ${last}`, ...rest(cell)];
  });
}

export function bandsTable({ groups }: BandsView, pick?: (band: number) => void): Table {
  const rows = groups.flatMap((group) => {
    const { cells, role, sectors, live, cached, dead, destroyed, writePointer } = group;
    return rowsOf(cells, (cell) => [
      role,
      ...[live, cached, dead, destroyed].map((shares) => percent(shares[cell])),
      writePointer[cell] < 0 ? 'none' : percent(writePointer[cell]),
      statusText(group, cell),
      ...[live, cached].map((shares) => formatSectors(shares[cell] * sectors[cell])),
    ]);
  });
  return {
    heads: [
      'Band',
      'Role',
      'Live',
      'Waiting',
      'Dead',
      'Destroyed',
      'Write pointer',
      'Status',
      'Live data',
      'Waiting data',
    ],
    rows,
    onPick: pick && ((row) => pick(parseInt(String(rows[row][0]), 10))),
  };
}

export function tracksTable({ tracks, spots, spotsPerTrack }: BandDetail): Table {
  const uses = ['unwritten', ...SPOT_USES];
  const shareOf = (track: number, use: number): number =>
    spots.subarray(track * spotsPerTrack, (track + 1) * spotsPerTrack).filter((spot) => spot === use).length /
    spotsPerTrack;
  return {
    heads: ['Track', ...uses],
    rows: Array.from({ length: tracks }, (_, track) => [
      track,
      ...uses.map((_use, i) => percent(shareOf(track, i))),
    ]),
  };
}

export function requestsTable(
  { volumes, sectors, routes, zoneCommands }: Frame['recent'],
  pick: (request: number) => void,
): Table {
  const order = [...routes.keys()].reverse();
  return {
    heads: ['Sector, newest first', 'Volume', 'Route'],
    rows: order.map((i) => [
      formatCount(sectors[i]),
      volumes[i],
      zoneCommands[i] ? `zone ${ZONE_COMMANDS[zoneCommands[i]]}` : ROUTES[routes[i]],
    ]),
    onPick: (row) => pick(order[row]),
  };
}
