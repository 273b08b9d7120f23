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
    help: 'Use ShingledFS, a file system that writes a shingled disk’s bands only in order.',
  },
  cache_size: {
    ...size(16 * KIB, 64 * GIB, BLOCK_BYTES),
    default: 32 * MIB,
    help: 'The size of the buffer cache: the memory in which open files are kept whole. No file can be larger than this.',
  },
  workload: {
    ...choice([...FILE_WORKLOADS, 'blocks']),
    default: 'ageing',
    applies: (setup) => !setup.hasTrace && setup.scenario.phases.length === 0,
    help: 'Ageing deletes and creates files. Write-once writes large files once, and small-updates makes small changes to them. Blocks plays the ordinary workload over the files.',
  },
  file_size: {
    ...size(BLOCK_BYTES, GIB, BLOCK_BYTES),
    default: 256 * KIB,
    help: 'The workload’s data is divided into files of up to this size.',
  },
  coherence: {
    ...SWITCH,
    default: true,
    live: true,
    help: 'A file can be opened through FUSE, where the page cache keeps a copy, or directly in the file system below. This keeps the two in step, so that no read returns old data.',
  },
  inodes: {
    ...whole(0, LIMITS.inodes[1]),
    default: 0,
    advanced: true,
    help: 'How many files and folders there can be, since each needs a record called an inode. With 0 there are 4,096 more than the workload needs.',
  },
};
