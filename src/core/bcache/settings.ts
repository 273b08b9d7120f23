// bcache's settings, by their sysfs names. Units are those of sysfs.

import type { CacheMode, ReplacementPolicyName } from './format/superblock.ts';

export interface BcacheSettings {
  cache_mode: CacheMode;
  cache_replacement_policy: ReplacementPolicyName;
  /** Bytes. */
  sequential_cutoff: number;
  congested_read_threshold_us: number;
  congested_write_threshold_us: number;
  journal_delay_ms: number;
  gc_always_rewrite: boolean;
  /** Percentages of buckets in use, above which writes fall back to writethrough. */
  cutoff_writeback: number;
  cutoff_writeback_sync: number;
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
  idle_max_writeback_rate: boolean;
}
