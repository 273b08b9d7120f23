// ShingledFS's part of the report.

import { formatBytes, plural } from '../base/units.ts';
import type { ReportLine } from '../system/figures.ts';
import { BLOCK_BYTES } from './format/layout.ts';
import { ShingledFs, type FsCounts } from './shingledfs.ts';

/** The warm-up counts too. */
export interface FsReport extends FsCounts {
  inodes: number;
  storedBytes: number;
  capacityBytes: number;
}

export function fsReport({ parts: { store, tables }, environment: { counts } }: ShingledFs): FsReport {
  return {
    ...counts,
    inodes: tables.state.inodes.size,
    storedBytes: store.usedBlocks * BLOCK_BYTES,
    capacityBytes: store.capacityBlocks * BLOCK_BYTES,
  };
}

export function fileLines(fs: FsReport): ReportLine[] {
  return [
    [
      'Files',
      `${formatBytes(fs.storedBytes)} of ${formatBytes(fs.capacityBytes)}, in ${plural(fs.inodes, 'inode')}`,
    ],
    [
      'Buffer cache',
      [
        plural(fs.hits, 'hit'),
        plural(fs.loads, 'load'),
        plural(fs.stores, 'store'),
        plural(fs.evictions, 'eviction'),
      ].join(', '),
    ],
  ];
}
