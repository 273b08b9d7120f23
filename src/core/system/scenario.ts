// A scenario is everything that decides a run, apart from the trace: sections of settings. These are the sections
// that every system reads. A system may add one of its own.

import type { DiskSettings } from '../disk/settings.ts';
import type { SsdSettings } from '../disk/ssd.ts';
import type { GeneratorSettings } from '../workload/generator.ts';
import type { Phase } from '../workload/phases/phases.ts';
import type { Fit } from '../workload/trace-mapping.ts';

export const TRACE_TIMINGS = ['timestamps', 'think-time'] as const;

export interface SharedScenario {
  run: { seed: number; warmup: number };
  volume: { size: number; grow: boolean; fit: Fit };
  workload: GeneratorSettings & {
    trace_timing: (typeof TRACE_TIMINGS)[number];
    time_scale: number;
    trace_devices: string;
    sync: boolean;
    queue_depth: number;
  };
  /** Its parameters are those that the user has set, as text, by their names in lower case. */
  policy: { source: string; parameters?: Record<string, string> };
  ssd: SsdSettings;
  disk: DiskSettings & { count: number };
  /** If there are any, they take the simple generator's place. */
  phases: Phase[];
}

/** What decides whether a setting applies. */
export interface Setup<Scenario = SharedScenario> {
  scenario: Scenario;
  hasTrace: boolean;
  /** The devices are a user's images, which fix their sizes. */
  hasImages: boolean;
}

/** Paths with their values as text. */
export type Changes = Record<string, string>;

/** A preset is data: changes to the default settings. */
export interface Preset {
  name: string;
  title: string;
  changes: Changes;
  /** A speed at which it is good to watch, in simulated seconds a second. */
  speed: number;
  /** The first release lacked it, so it has no older behaviour to keep. */
  isLater?: boolean;
}

/** A setting that is wrong, and why. */
export interface Problem {
  path: string;
  message: string;
}

export type Rule = [isBroken: boolean, path: string, message: string];

/** The volumes that a run starts with. */
export interface VolumePlan {
  /** How many volumes the settings and the workload ask for, and the size of each. */
  count: number;
  bytes: number;
  /** The sizes of any further volumes that the system adds by itself. */
  extraBytes: number[];
}

/** A workload that several systems' presets share. */
export const RANDOM_WRITES: Changes = {
  'workload.pattern': 'uniform',
  'workload.read_percent': '0',
  'workload.request_size': '4k',
};
