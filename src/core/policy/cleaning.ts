// Cleaning: which band of a log gives up its live blocks, so that it can be written again.

import { randomBelow, type Random } from '../base/random.ts';

export interface CleaningRound {
  /** The full bands, in the order in which they were filled. */
  readonly candidates: readonly number[];
  readonly blocksPerBand: number;
  /** For each band. */
  readonly liveBlocks: ArrayLike<number>;
  readonly filledAt: ArrayLike<number>;
  /** Time is counted in blocks that the host has written. */
  readonly now: number;
  readonly random: Random;
}

/** Returns one of the candidates. */
export type Cleaner = (round: CleaningRound) => number;

/** The emptiest band: the least work now. */
function greedy({ candidates, liveBlocks }: CleaningRound): number {
  let best = candidates[0];
  for (let i = 1; i < candidates.length; i++)
    if (liveBlocks[candidates[i]] < liveBlocks[best]) best = candidates[i];
  return best;
}

/** Rosenblum and Ousterhout: space freed, times how long it is likely to stay free, over the cost of copying. */
function costBenefit({ candidates, liveBlocks, filledAt, blocksPerBand, now }: CleaningRound): number {
  let best = candidates[0];
  let bestScore = -1;
  for (const band of candidates) {
    const live = liveBlocks[band] / blocksPerBand;
    const score = ((1 - live) * (now - filledAt[band] + 1)) / (1 + live);
    if (score > bestScore) [best, bestScore] = [band, score];
  }
  return best;
}

export const cleaners = {
  greedy,
  fifo: ({ candidates }) => candidates[0],
  'cost-benefit': costBenefit,
  random: ({ candidates, random }) => candidates[randomBelow(random, candidates.length)],
} satisfies Record<string, Cleaner>;

export type CleanerName = keyof typeof cleaners;
export const CLEANER_NAMES = Object.keys(cleaners) as CleanerName[];
