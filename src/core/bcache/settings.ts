// bcache's settings, by their sysfs names. Units are those of sysfs.

import type { CacheMode, ReplacementPolicyName } from './format/superblock.ts';

export interface SetSettings {
  cache_replacement_policy: ReplacementPolicyName;
  discard: boolean;
  congested_read_threshold_us: number;
  congested_write_threshold_us: number;
  /** Not in Linux, whose journal is always on. */
  journal: boolean;
  journal_delay_ms: number;
  /** Not in Linux either. They let a run play as it did before the disks had queues. */
  writeback_batches: number;
  read_races: boolean;
  gc_always_rewrite: boolean;
  gc_after_writeback: boolean;
  copy_gc_enabled: boolean;
  /** Percentages of buckets in use, above which writes fall back to writethrough. */
  cutoff_writeback: number;
  cutoff_writeback_sync: number;
  idle_max_writeback_rate: boolean;
  io_error_limit: number;
  /** In I/Os; 0 for no decay. */
  io_error_halflife: number;
}

/** Each backing device has its own. */
export interface DeviceSettings {
  cache_mode: CacheMode;
  /** Bytes. */
  sequential_cutoff: number;
  readahead_cache_policy: 'all' | 'meta-only';
  writeback_running: boolean;
  writeback_percent: number;
  /** Seconds. */
  writeback_delay: number;
  /** Sectors a second. */
  writeback_rate_minimum: number;
  writeback_rate_update_seconds: number;
  writeback_rate_p_term_inverse: number;
  writeback_rate_i_term_inverse: number;
  writeback_consider_fragment: boolean;
  writeback_rate_fp_term_low: number;
  writeback_rate_fp_term_mid: number;
  writeback_rate_fp_term_high: number;
  /** Bytes. */
  stripe_size: number;
  partial_stripes_expensive: boolean;
  stop_when_cache_set_failed: 'auto' | 'always';
  /** sysfs calls it io_error_limit too, in the backing device's folder. */
  backing_io_error_limit: number;
}

export const DEVICE_SETTING_NAMES = [
  'cache_mode',
  'sequential_cutoff',
  'readahead_cache_policy',
  'writeback_running',
  'writeback_percent',
  'writeback_delay',
  'writeback_rate_minimum',
  'writeback_rate_update_seconds',
  'writeback_rate_p_term_inverse',
  'writeback_rate_i_term_inverse',
  'writeback_consider_fragment',
  'writeback_rate_fp_term_low',
  'writeback_rate_fp_term_mid',
  'writeback_rate_fp_term_high',
  'stripe_size',
  'partial_stripes_expensive',
  'stop_when_cache_set_failed',
  'backing_io_error_limit',
] as const satisfies readonly (keyof DeviceSettings)[];

export type BcacheSettings = SetSettings & DeviceSettings;

export function deviceSettingsOf(settings: BcacheSettings): DeviceSettings {
  return Object.fromEntries(
    DEVICE_SETTING_NAMES.map((name) => [name, settings[name]]),
  ) as unknown as DeviceSettings;
}
