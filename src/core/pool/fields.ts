import { GIB, KIB, MS, SECOND } from '../base/units.ts';
import { decimal, duration, size, SWITCH, text, whole, withSizes, type Fields } from '../system/field.ts';
import type { Setup, SharedScenario } from '../system/scenario.ts';
import { MIN_BUCKET_BYTES } from './format/superblock.ts';
import { POOL_VERSION } from './format/versions.ts';
import { checkLabel, MOST_REPLICAS, parseMembers, type PoolSettings } from './settings.ts';

export interface PoolScenario extends SharedScenario {
  pool: PoolSettings & { enabled: boolean; members: string; bucket_size: number };
}

const target = { ...text(checkLabel, 'label'), live: true };

export const POOL_FIELDS: Fields<PoolScenario['pool'], Setup> = {
  enabled: {
    ...SWITCH,
    default: false,
    help: 'Store the volumes in a pool, which joins several SSDs and disks into one store.',
  },
  members: {
    ...withSizes(text(parseMembers, '', 512)),
    default: 'ssd:64M+host-managed+host-managed',
    help: 'The pool’s devices, joined by +. Each is KIND:SIZE:LABEL:DURABILITY, and only the kind is needed. The size then fits the volumes, the label is ssd or hdd, and the durability (how many replicas a copy on it counts as) is 1.',
  },
  foreground_target: {
    ...target,
    default: 'ssd',
    help: 'Where new writes go first. Give a label such as ssd, a member such as dev0, or none.',
  },
  background_target: {
    ...target,
    default: 'hdd',
    help: 'Where the rebalancer later moves the data, to keep it for the long term.',
  },
  promote_target: {
    ...target,
    default: 'ssd',
    help: 'Where a cached copy is put when data is read, so that the next read is faster.',
  },
  metadata_target: {
    ...target,
    default: 'ssd',
    help: 'Where the pool prefers to keep its own records: the journal and the btrees.',
  },
  data_replicas: {
    ...whole(1, MOST_REPLICAS),
    default: 1,
    help: 'How many copies of the data are kept, on different members. With 2, one member can fail and nothing is lost. A copy counts as many times as its member’s durability.',
  },
  metadata_replicas: {
    ...whole(1, MOST_REPLICAS),
    default: 2,
    help: 'How many copies of the journal and the btrees are kept, as far as there is room.',
  },
  gc_reserve: {
    ...decimal(0.01, 0.9),
    default: 0.15,
    help: 'The share of each member’s data buckets that is kept spare, so that copygc has room to copy live data into.',
  },
  write_points: {
    ...whole(1, 16),
    default: 2,
    help: 'How many streams of writes get buckets of their own, so that their data is not mixed.',
  },
  rebalance: {
    ...SWITCH,
    default: true,
    live: true,
    help: 'Let the rebalancer move data to the background target while the pool runs.',
  },
  bucket_size: {
    ...size(MIN_BUCKET_BYTES, GIB, 4 * KIB),
    default: 256 * KIB,
    advanced: true,
    help: 'The size of a bucket on an SSD. It is doubled for a large SSD, until that has at most 1,048,576 buckets. On a disk, each band is one bucket.',
  },
  btree_reserve: {
    ...decimal(0.01, 0.6),
    default: 0.1,
    advanced: true,
    help: 'The share of each member that is kept for the btrees.',
  },
  journal_delay: {
    ...duration(MS, 3600 * SECOND),
    default: SECOND,
    advanced: true,
    live: true,
    help: 'How long a change may wait in memory before it is written to the journal. A power cut in that time loses it.',
  },
  format: {
    ...whole(1, POOL_VERSION),
    default: POOL_VERSION,
    firstRelease: 1,
    addedInVersion: 3,
    advanced: true,
    help: 'The version of the pool. Version 1 rewrites a whole btree node for any change, never merges extents, and does not pace its background work. It is kept so that older scenarios play as they did.',
  },
};
