import { GIB, KIB, MIB } from '../base/units.ts';
import type { Scenario, Setup } from '../scenario/scenario.ts';
import { choice, size, SWITCH, whole, type Fields } from '../system/field.ts';
import { FILE_WORKLOADS } from '../workload/file-workloads.ts';
import { BLOCK_BYTES, LIMITS } from './format/layout.ts';

const mounted = { applies: ({ scenario }: Setup): boolean => scenario.fs.enabled };

export const FS_FIELDS: Fields<Scenario['fs'], Setup> = {
  enabled: {
    ...SWITCH,
    default: false,
    applies: ({ scenario: { fs, cache, pool } }) => fs.enabled || !(cache.enabled || pool.enabled),
    help: 'Put ShingledFS on the disk.',
  },
  cache_size: {
    ...size(16 * KIB, 64 * GIB, BLOCK_BYTES),
    ...mounted,
    default: 32 * MIB,
    help: 'The buffer cache. No file can be larger.',
  },
  workload: {
    ...choice([...FILE_WORKLOADS, 'blocks']),
    default: 'ageing',
    applies: (setup) => mounted.applies(setup) && !setup.hasTrace && setup.scenario.phases.length === 0,
    help: 'Deletes and creates; large files written once; small changes to them; or the block patterns.',
  },
  file_size: {
    ...size(BLOCK_BYTES, GIB, BLOCK_BYTES),
    ...mounted,
    default: 256 * KIB,
    help: 'The volume is cut into files of up to this size.',
  },
  coherence: {
    ...SWITCH,
    ...mounted,
    default: true,
    live: true,
    help: 'Keep FUSE’s page cache and lower handles from going stale.',
  },
  inodes: {
    ...whole(0, LIMITS.inodes[1]),
    ...mounted,
    default: 0,
    advanced: true,
    help: '0 for 4,096 more than the workload needs.',
  },
};
