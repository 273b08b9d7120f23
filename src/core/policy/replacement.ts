// Replacement: which buckets give up their data when bcache needs room.

import type { ReplacementRound, Replacer } from '../base/policy-interface.ts';

/** The priority of a bucket that was just written or just hit. It sinks from there as the bucket ages. */
export const FRESH_PRIO = 32768;

/** Old and empty buckets score low, and go first. Linux computes this in unsigned 32-bit arithmetic. */
function lru(round: ReplacementRound): void {
  const { wanted, prio, minPrio, sectorsUsed } = round;
  const offset = Math.trunc((FRESH_PRIO - minPrio) / 8) - minPrio;
  const scoreOf = (bucket: number): number => Math.imul(prio[bucket] + offset, sectorsUsed[bucket]) >>> 0;
  for (const bucket of round.explain ? round.candidates : [])
    round.explain?.(bucket, scoreOf(bucket), {
      recency: prio[bucket] + offset,
      sectors: sectorsUsed[bucket],
    });

  const lowest: { bucket: number; score: number }[] = [];
  let limit = Infinity;
  for (let bucket = round.firstBucket; bucket < round.endBucket && limit > 0; bucket++) {
    const score = scoreOf(bucket);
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

/** A hand goes round the buckets. A score is how far ahead of it a bucket lies. */
function fifo(round: ReplacementRound): void {
  const { firstBucket, endBucket, memory } = round;
  const count = endBucket - firstBucket;
  let hand = Number(memory.hand ?? firstBucket);
  for (const bucket of round.explain ? round.candidates : [])
    round.explain?.(bucket, (bucket - hand + count) % count);
  takeAsMet(round, endBucket, () => (hand < endBucket ? hand++ : (hand = firstBucket + 1) - 1));
  memory.hand = hand;
}

function random(round: ReplacementRound): void {
  const { firstBucket, endBucket } = round;
  takeAsMet(round, endBucket / 2, () => firstBucket + Math.floor(round.random() * (endBucket - firstBucket)));
}

export const replacementPolicies = { lru, fifo, random } satisfies Record<string, Replacer>;
