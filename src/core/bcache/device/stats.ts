// A backing device's statistics, as sysfs shows them: a total, and three windows that fade. Counts are
// published only every 300/22 seconds, so the files lag behind.

import { SECOND } from '../../base/units.ts';

export const STAT_NAMES = [
  'cache_hits',
  'cache_misses',
  'cache_bypass_hits',
  'cache_bypass_misses',
  'cache_miss_collisions',
  'bypassed',
] as const;
export type StatName = (typeof STAT_NAMES)[number];
export type Counts = Record<StatName, number>;

/** Every this many periods, a window's figures are multiplied by 31/32. */
const FADE_PERIODS = { stats_total: Infinity, stats_five_minute: 1, stats_hour: 12, stats_day: 288 };
export const STAT_WINDOWS = Object.keys(FADE_PERIODS) as (keyof typeof FADE_PERIODS)[];
const PERIOD_US = (300 * SECOND) / 22;
/** After this many fadings nothing is left of any count. */
const MOST_FADINGS = 2000;

export interface Stats {
  pending: Counts;
  windows: Record<keyof typeof FADE_PERIODS, Counts>;
  periods: number;
}

export function zeroCounts(): Counts {
  return {
    cache_hits: 0,
    cache_misses: 0,
    cache_bypass_hits: 0,
    cache_bypass_misses: 0,
    cache_miss_collisions: 0,
    bypassed: 0,
  };
}

export function createStats(): Stats {
  const windows = {
    stats_total: zeroCounts(),
    stats_five_minute: zeroCounts(),
    stats_hour: zeroCounts(),
    stats_day: zeroCounts(),
  };
  return { pending: zeroCounts(), windows, periods: 0 };
}

/** Catches up with the clock. It is called when the counts are touched, so that idle time costs nothing. */
export function publish(stats: Stats, nowUs: number): void {
  const periods = Math.floor(nowUs / PERIOD_US);
  if (periods <= stats.periods) return;
  for (const window of STAT_WINDOWS) {
    const fadings =
      Math.floor(periods / FADE_PERIODS[window]) - Math.floor(stats.periods / FADE_PERIODS[window]);
    let factor = 1;
    for (let i = 0; i < Math.min(fadings, MOST_FADINGS); i++) factor *= 31 / 32;
    for (const name of STAT_NAMES)
      stats.windows[window][name] = (stats.windows[window][name] + stats.pending[name]) * factor;
  }
  stats.pending = zeroCounts();
  stats.periods = periods;
}
