// A scenario is everything that decides a run, apart from the trace: sections of settings.

import type { BcacheSettings } from '../bcache/settings.ts';
import { frontOf, type DiskSettings } from '../disk/settings.ts';
import type { SsdSettings } from '../disk/ssd.ts';
import type { PoolSettings } from '../pool/settings.ts';
import type { FsSettings } from '../shingledfs/shingledfs.ts';
import type { FileWorkload } from '../workload/file-workloads.ts';
import type { GeneratorSettings } from '../workload/generator.ts';
import type { Phase } from '../workload/phases/phases.ts';
import type { Fit } from '../workload/trace-mapping.ts';

export const TRACE_TIMINGS = ['timestamps', 'think-time'] as const;

export interface Scenario {
  run: { seed: number; warmup: number };
  volume: { size: number; grow: boolean; fit: Fit };
  workload: GeneratorSettings & {
    trace_timing: (typeof TRACE_TIMINGS)[number];
    time_scale: number;
    trace_devices: string;
    sync: boolean;
    queue_depth: number;
  };
  cache: BcacheSettings & {
    enabled: boolean;
    size: number;
    bucket_size: number;
    block_size: number;
    flash_volumes: number;
    flash_size: number;
  };
  fs: FsSettings & { enabled: boolean; workload: FileWorkload | 'blocks'; file_size: number; inodes: number };
  pool: PoolSettings & { enabled: boolean; members: string; bucket_size: number };
  policy: { source: string };
  ssd: SsdSettings;
  disk: DiskSettings & { count: number };
  /** If there are any, they take the simple generator's place. */
  phases: Phase[];
}

export type Section = Exclude<keyof Scenario, 'phases'>;

/** What decides whether a setting applies. */
export interface Setup {
  scenario: Scenario;
  hasTrace: boolean;
  /** The devices are a user's images, which fix their sizes. */
  hasImages: boolean;
}

/** A setting that is wrong, and why. */
export interface Problem {
  path: string;
  message: string;
}

export type Rule = [isBroken: boolean, path: string, message: string];

/** Whether blocks are placed by a policy. */
export function hasPlacement({ disk, fs, pool }: Scenario): boolean {
  return fs.enabled ? disk.kind !== 'conventional' : !pool.enabled && frontOf(disk) === 'log';
}

/** Whether bands are cleaned by one. */
export function hasCleaner(scenario: Scenario): boolean {
  return scenario.pool.enabled || hasPlacement(scenario);
}
