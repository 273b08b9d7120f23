// The map of the cache's buckets, as a table.

import { BucketUse, type BucketsView } from '../../worker/bcache/buckets.ts';
import { firstOf, percent, rowsOf } from '../panels/tables.ts';
import type { Table } from '../shared/DataTable.tsx';

export function bucketsTable(view: BucketsView, pick?: (bucket: number) => void): Table {
  const uses = Object.keys(BucketUse).map((name) => name.toLowerCase());
  return {
    heads: ['Bucket', 'State', 'Generation', 'Age', 'Live'],
    rows: rowsOf(view.cells, (cell) => [
      uses[view.use[cell]],
      ...(view.areContentsKnown
        ? [view.gen[cell], view.age[cell] < 0 ? '' : view.age[cell], percent(view.live[cell])]
        : ['', '', '']),
    ]),
    onPick: pick && ((row) => pick(firstOf(view.cells, row))),
  };
}
