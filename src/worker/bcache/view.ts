// bcache for the page: its buckets, btree and journal, its sysfs files, and the health of its devices.

import { SECTOR_BYTES } from '../../core/base/units.ts';
import type { DeviceStatus } from '../../core/bcache/events.ts';
import type { BcacheStack } from '../../core/bcache/stack.ts';
import { sysfsOf, type SysfsFolder } from '../../core/bcache/sysfs.ts';
import type { Faults } from '../../core/media/faults.ts';
import type { PanelOptions } from '../views/options.ts';
import { btreeView, type BtreeView } from './btree.ts';
import { bucketsView, type BucketsView } from './buckets.ts';
import { journalView, type JournalView } from './journal.ts';
import { KeyLens } from './keys.ts';
import { openJournal, type JournalOptions, type OpenedJournal } from './opened-journal.ts';
import { openTree, type OpenedTree, type TreeOptions } from './opened-tree.ts';

declare module '../views/options.ts' {
  interface PanelOptions {
    /** Each is set only while the page shows that opened picture. */
    openedTree?: TreeOptions;
    openedJournal?: JournalOptions;
  }
}

/** What bcache knows of a volume. */
export interface CachedVolumeView {
  status: DeviceStatus | 'flash-only' | 'gone' | 'bare';
  dirtyBytes: number;
  ioErrors: number;
}

export interface BcacheView {
  name: 'bcache';
  buckets: BucketsView;
  btree: BtreeView;
  journal: JournalView;
  /** Null unless the page shows them. */
  openedTree: OpenedTree | null;
  openedJournal: OpenedJournal | null;
  /** Empty unless the page shows it. */
  sysfs: SysfsFolder[];
  /** The cache set and its SSD. */
  cache: {
    status: 'recovering' | 'running' | 'failed';
    failure: string | null;
    ioErrors: number;
    faults: Faults;
  };
  /** In the order of the machine's volumes. */
  volumes: CachedVolumeView[];
}

export interface BcachePicture {
  name: 'bcache';
  buckets: BucketsView;
}

function volumeView(stack: BcacheStack, volume: number): CachedVolumeView {
  const { devices, set } = stack.bcache;
  const [device, flash] = [devices.at(volume), stack.flashAt(volume)];
  return {
    status: device?.state.status ?? (!flash ? 'bare' : stack.isServing(volume) ? 'flash-only' : 'gone'),
    dirtyBytes: (device?.dirtySectors ?? (flash && set.btree.dirtySectors(flash.inode)) ?? 0) * SECTOR_BYTES,
    ioErrors: device?.state.ioErrors ?? 0,
  };
}

export function bcacheView(
  stack: BcacheStack,
  options: PanelOptions,
  glowOf: (bucket: number) => number,
): BcacheView {
  const { bcache } = stack;
  const { set } = bcache;
  const lens = new KeyLens(stack, options.disk);
  return {
    name: 'bcache',
    buckets: bucketsView(set, options.buckets, glowOf),
    btree: btreeView(lens),
    journal: journalView(set),
    openedTree: options.openedTree && set.hasTree ? openTree(lens, options.openedTree, glowOf) : null,
    openedJournal: options.openedJournal ? openJournal(lens, options.openedJournal) : null,
    sysfs: options.showsSysfs ? sysfsOf(bcache) : [],
    cache: {
      status: bcache.state.set.status,
      failure: bcache.state.set.failure,
      ioErrors: set.context.io.errorCount,
      faults: bcache.environment.faults,
    },
    volumes: stack.volumes.map((_, volume) => volumeView(stack, volume)),
  };
}

export function bcachePicture({ bcache }: BcacheStack): BcachePicture {
  return { name: 'bcache', buckets: bucketsView(bcache.set, [0, 1], () => 0) };
}
