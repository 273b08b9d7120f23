// Seeded questions. Each sets up a tiny run, shows a part of its state, and lets the engine give the answer.

import { assert } from '../core/base/errors.ts';
import { randomBelow, seedRandom } from '../core/base/random.ts';
import { nextBucket, staleKey, survivor } from './exercises/cache.ts';
import { lostWrites, nextCommand, readTime } from './exercises/drive.ts';
import type { Exercise } from './exercises/exercise.ts';
import { amplification, refusedWrite } from './exercises/shingles.ts';

export type { Exercise };

/** Each draws its numbers by its place here. Add new ones at the end, so that old sheets keep their questions. */
const MAKERS = [
  nextBucket,
  staleKey,
  refusedWrite,
  survivor,
  amplification,
  readTime,
  nextCommand,
  lostWrites,
];

export function exercisesOf(seed: number): Exercise[] {
  return MAKERS.map((make, i) => {
    const random = seedRandom(seed, 10 + i);
    const exercise = make((limit) => randomBelow(random, limit));
    assert(exercise.answer >= 0, 'the engine’s answer is one of the choices');
    return exercise;
  });
}
