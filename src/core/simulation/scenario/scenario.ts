// A scenario is everything that decides a run, apart from the trace: sections of settings.

import type { BcacheSettings } from '../../bcache/settings.ts';
import type { DiskSettings } from '../../disk/settings.ts';
import type { SsdSettings } from '../../disk/ssd.ts';
import type { GeneratorSettings } from '../../workload/generator.ts';

export const TRACE_TIMINGS = ['timestamps', 'think-time'] as const;

export interface Scenario {
  run: { seed: number; warmup: number };
  volume: { size: number; grow: boolean };
  workload: GeneratorSettings & {
    trace_timing: (typeof TRACE_TIMINGS)[number];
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
  ssd: SsdSettings;
  disk: DiskSettings & { count: number };
}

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
