// Congestion: when the cache device answers slowly, bcache lets long transfers go past it.
// The worse the congestion, the shorter the transfers that bypass.

import { randomWord, type Random } from '../../base/random.ts';
import type { SetSettings } from '../settings.ts';

const WORST = -1024;

export interface Congestion {
  /** From −1024, the worst, to 0. */
  level: number;
  lastSlowUs: number;
}

export function noteTransfer(
  congestion: Congestion,
  thresholdUs: number,
  startUs: number,
  endUs: number,
): void {
  if (thresholdUs === 0) return;
  if (endUs - startUs > thresholdUs) {
    congestion.level = Math.max(WORST, congestion.level - Math.floor((endUs - startUs) / 1024));
    congestion.lastSlowUs = endUs;
  } else if (congestion.level < 0) {
    congestion.level++;
  }
}

/** The length of a sequential run, in sectors, from which requests bypass; 0 if there is no congestion. */
export function congestionLimit(
  congestion: Congestion,
  settings: SetSettings,
  nowUs: number,
  random: Random,
): number {
  if (settings.congested_read_threshold_us === 0 && settings.congested_write_threshold_us === 0) return 0;
  const level = congestion.level + Math.floor(Math.max(0, nowUs - congestion.lastSlowUs) / 1024);
  if (level >= 0) return 0;
  const ease = level - WORST;
  let limit = ((64 + (ease % 64)) << (ease >> 6)) >> 6;
  for (let bits = randomWord(random); bits !== 0; bits &= bits - 1) limit--;
  return Math.max(1, limit);
}
