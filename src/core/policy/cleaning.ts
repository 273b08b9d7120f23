// Cleaning: which band of a log gives up its live blocks, so that it can be written again.

import type { Cleaner, CleaningRound } from '../base/policy-interface.ts';

/** The emptiest band: the least work now. */
function greedy(round: CleaningRound): void {
  const { candidates, liveBlocks } = round;
  let best = candidates[0];
  for (const band of candidates) {
    round.explain?.(band, liveBlocks[band]);
    if (liveBlocks[band] < liveBlocks[best]) best = band;
  }
  round.take(best);
}

function fifo(round: CleaningRound): void {
  for (const band of round.explain ? round.candidates : [])
    round.explain?.(band, round.now - round.filledAt[band]);
  round.take(round.candidates[0]);
}

/** Rosenblum and Ousterhout: space freed, times how long it is likely to stay free, over the cost of copying. */
function costBenefit(round: CleaningRound): void {
  const { candidates, liveBlocks, filledAt, blocksPerBand, now } = round;
  let best = candidates[0];
  let bestScore = -1;
  for (const band of candidates) {
    const [live, age] = [liveBlocks[band] / blocksPerBand, now - filledAt[band] + 1];
    const score = ((1 - live) * age) / (1 + live);
    round.explain?.(band, score, { freed: 1 - live, age, cost: 1 + live });
    if (score > bestScore) [best, bestScore] = [band, score];
  }
  round.take(best);
}

export const cleaners = {
  greedy,
  fifo,
  'cost-benefit': costBenefit,
  random: (round) => round.take(round.candidates[Math.floor(round.random() * round.candidates.length)]),
} satisfies Record<string, Cleaner>;

export type CleanerName = keyof typeof cleaners;
export const CLEANER_NAMES = Object.keys(cleaners) as CleanerName[];
