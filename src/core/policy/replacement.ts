// Replacement: which buckets give up their data when bcache needs room.

import { randomBelow, type Random } from '../base/random.ts';

/** The priority of a bucket that was just written or just hit. It sinks from there as the bucket ages. */
export const FRESH_PRIO = 32768;

export interface ReplacementRound {
  /** The candidates are the buckets from `firstBucket` up to, but not including, `endBucket`. */
  readonly firstBucket: number;
  readonly endBucket: number;
  readonly wanted: number;
  readonly prio: ArrayLike<number>;
  readonly minPrio: number;
  /** As of the last GC, or the whole bucket if it was allocated since. */
  readonly sectorsUsed: ArrayLike<number>;
  readonly random: Random;
  /** Kept from round to round. */
  readonly memory: { cursor: number };
  canTake(bucket: number): boolean;
  take(bucket: number): void;
}

/** Takes up to `wanted` buckets. Taking fewer asks for a GC. */
export type ReplacementPolicy = (round: ReplacementRound) => void;

/** Old and empty buckets score low, and go first. Linux computes this in unsigned 32-bit arithmetic. */
export function lruScore(prio: number, minPrio: number, sectorsUsed: number): number {
  return Math.imul(prio - minPrio + Math.trunc((FRESH_PRIO - minPrio) / 8), sectorsUsed) >>> 0;
}

function lru(round: ReplacementRound): void {
  const { wanted, prio, minPrio, sectorsUsed } = round;
  const lowest: { bucket: number; score: number }[] = [];
  let limit = Infinity;
  for (let bucket = round.firstBucket; bucket < round.endBucket && limit > 0; bucket++) {
    const score = lruScore(prio[bucket], minPrio, sectorsUsed[bucket]);
    if (score >= limit || !round.canTake(bucket)) continue;
    lowest.splice(lowest.findLastIndex((other) => other.score <= score) + 1, 0, { bucket, score });
    if (lowest.length > wanted) lowest.pop();
    if (lowest.length === wanted) limit = lowest[wanted - 1].score;
  }
  for (const { bucket } of lowest) round.take(bucket);
}

function takeAsMet(round: ReplacementRound, tries: number, next: () => number): void {
  for (let taken = 0; taken < round.wanted && tries > 0; tries--) {
    const bucket = next();
    if (!round.canTake(bucket)) continue;
    round.take(bucket);
    taken++;
  }
}

function fifo(round: ReplacementRound): void {
  const { firstBucket, endBucket, memory } = round;
  takeAsMet(round, endBucket, () => {
    if (memory.cursor < firstBucket || memory.cursor >= endBucket) memory.cursor = firstBucket;
    return memory.cursor++;
  });
}

function random(round: ReplacementRound): void {
  const { firstBucket, endBucket } = round;
  takeAsMet(round, endBucket / 2, () => firstBucket + randomBelow(round.random, endBucket - firstBucket));
}

export const replacementPolicies = { lru, fifo, random } satisfies Record<string, ReplacementPolicy>;
