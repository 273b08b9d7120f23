// A recording may have none of the three kinds of event that usually stand for a request. Another kind then counts.

import type { Reading } from '../reading.ts';

/** Best first, by blkparse's letters. `start` is block_io_start, which has none. */
const STAND_INS = { start: 'started', I: 'inserted into the queue (I)', G: 'allocated (G)' };

/** Gives the letter under which each kind of event is counted, in a file whose first events have these. */
export function lettersToCount(sampled: string[], reading: Reading): (letter: string) => string {
  const hasUsual = sampled.some((letter) => letter === 'Q' || letter === 'D' || letter === 'C');
  const standIn = hasUsual
    ? undefined
    : Object.entries(STAND_INS).find(([letter]) => sampled.includes(letter));
  if (!standIn) return (letter) => letter;
  reading.remark(
    `The file has no Q, D or C events, so a request is taken as queued when it is ${standIn[1]}.`,
  );
  return (letter) => (letter === standIn[0] ? 'Q' : '');
}
