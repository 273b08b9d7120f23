import { GIB, KIB, MIB } from '../base/units.ts';
import { choice, size, SWITCH, whole, type Fields } from '../system/field.ts';
import type { Setup, SharedScenario } from '../system/scenario.ts';
import { FILE_WORKLOADS, type FileWorkload } from '../workload/file-workloads.ts';
import { BLOCK_BYTES, LIMITS } from './format/layout.ts';
import type { FsSettings } from './shingledfs.ts';

export interface FsScenario extends SharedScenario {
  fs: FsSettings & { enabled: boolean; workload: FileWorkload | 'blocks'; file_size: number; inodes: number };
}

export const FS_FIELDS: Fields<FsScenario['fs'], Setup> = {
  enabled: {
    ...SWITCH,
    default: false,
    help: 'Put ShingledFS on the disk.',
  },
  cache_size: {
    ...size(16 * KIB, 64 * GIB, BLOCK_BYTES),
    default: 32 * MIB,
    help: 'The buffer cache. No file can be larger.',
  },
  workload: {
    ...choice([...FILE_WORKLOADS, 'blocks']),
    default: 'ageing',
    applies: (setup) => !setup.hasTrace && setup.scenario.phases.length === 0,
    help: 'Deletes and creates; large files written once; small changes to them; or the block patterns.',
  },
  file_size: {
    ...size(BLOCK_BYTES, GIB, BLOCK_BYTES),
    default: 256 * KIB,
    help: 'The volume is cut into files of up to this size.',
  },
  coherence: {
    ...SWITCH,
    default: true,
    live: true,
    help: 'Keep FUSE’s page cache and lower handles from going stale.',
  },
  inodes: {
    ...whole(0, LIMITS.inodes[1]),
    default: 0,
    advanced: true,
    help: '0 for 4,096 more than the workload needs.',
  },
};
