// The map of a member's buckets, as a table.

import { FILLS, type MemberView } from '../../worker/pool/view.ts';
import { cellOf } from '../../worker/views/cells.ts';
import { firstOf, percent, rowsOf } from '../panels/tables.ts';
import type { Table } from '../shared/DataTable.tsx';

export function memberTable(
  { cells, fills, open, damaged }: MemberView,
  pick?: (bucket: number) => void,
): Table {
  const notes = (cell: number): string =>
    Object.entries({ open, spoilt: damaged })
      .flatMap(([note, buckets]) => (buckets.some((bucket) => cellOf(cells, bucket) === cell) ? note : []))
      .join(', ');
  return {
    heads: ['Bucket', ...FILLS, 'Notes'],
    rows: rowsOf(cells, (cell) => [
      ...FILLS.map((_, i) => percent(fills[cell * FILLS.length + i])),
      notes(cell),
    ]),
    onPick: pick && ((row) => pick(firstOf(cells, row))),
  };
}
