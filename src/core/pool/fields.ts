import { GIB, KIB, MS, SECOND } from '../base/units.ts';
import { decimal, duration, size, SWITCH, text, whole, type Fields } from '../system/field.ts';
import type { Setup, SharedScenario } from '../system/scenario.ts';
import { MIN_BUCKET_BYTES } from './format/superblock.ts';
import { checkLabel, MOST_REPLICAS, parseMembers, type PoolSettings } from './settings.ts';

export interface PoolScenario extends SharedScenario {
  pool: PoolSettings & { enabled: boolean; members: string; bucket_size: number };
}

const target = { ...text(checkLabel, 'label'), live: true };

export const POOL_FIELDS: Fields<PoolScenario['pool'], Setup> = {
  enabled: {
    ...SWITCH,
    default: false,
    help: 'Put the volumes in a pool of several devices.',
  },
  members: {
    ...text(parseMembers, '', 512),
    default: 'ssd:64M+host-managed+host-managed',
    help: 'KIND:SIZE:LABEL:DURABILITY for each, with + between them. Unless given: as large as the volumes need, ssd or hdd, and 1.',
  },
  foreground_target: {
    ...target,
    default: 'ssd',
    help: 'Where writes go first: a label, a member, or none.',
  },
  background_target: { ...target, default: 'hdd', help: 'Where the rebalancer moves them.' },
  promote_target: { ...target, default: 'ssd', help: 'Where a read leaves a cached copy.' },
  metadata_target: { ...target, default: 'ssd', help: 'Where the journal and the btrees go first.' },
  data_replicas: {
    ...whole(1, MOST_REPLICAS),
    default: 1,
    help: 'Copies of each extent, counted by durability.',
  },
  metadata_replicas: {
    ...whole(1, MOST_REPLICAS),
    default: 2,
    help: 'The same for the journal and the btrees, as far as there is room.',
  },
  gc_reserve: {
    ...decimal(0.01, 0.9),
    default: 0.15,
    help: 'The share of each member’s data buckets that is kept spare for copygc.',
  },
  write_points: {
    ...whole(1, 16),
    default: 2,
    help: 'How many of the host’s streams are kept in buckets of their own.',
  },
  rebalance: { ...SWITCH, default: true, live: true, help: 'Move data to the background target.' },
  bucket_size: {
    ...size(MIN_BUCKET_BYTES, GIB, 4 * KIB),
    default: 256 * KIB,
    advanced: true,
    help: 'On an SSD. On a disk a bucket is a band.',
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
    help: 'How long an update may wait for its journal entry.',
  },
};
