// A scenario is everything that decides a run, apart from the trace: a seed and five sections of settings.

import type { BcacheSettings } from '../../bcache/settings.ts';
import type { DiskSettings } from '../../disk/settings.ts';
import type { SsdSettings } from '../../disk/ssd.ts';
import type { GeneratorSettings } from '../../workload/generator.ts';

export const TRACE_TIMINGS = ['timestamps', 'think-time'] as const;

export interface Scenario {
  run: { seed: number; warmup: number };
  volume: { size: number; grow: boolean };
  workload: GeneratorSettings & { trace_timing: (typeof TRACE_TIMINGS)[number]; sync: boolean };
  cache: BcacheSettings & { enabled: boolean; size: number; bucket_size: number; block_size: number };
  ssd: SsdSettings;
  disk: DiskSettings;
}

/** What decides whether a setting applies. */
export interface Setup {
  scenario: Scenario;
  hasTrace: boolean;
}

/** A setting that is wrong, and why. */
export interface Problem {
  path: string;
  message: string;
}
