// Writeback: which dirty data bcache writes to the disk next.

import type { WritebackRound } from '../base/policy-interface.ts';

export const KEYS_IN_A_ROUND = 500;

/** Linux sweeps the disk from start to end, so the disk sees ascending writes. It rests each time it has been all the way round. */
export function sweep(round: WritebackRound): void {
  const { cursor, firstBlock, endBlock } = round;
  let keys = round.takeRange(cursor, endBlock, KEYS_IN_A_ROUND);
  keys += round.takeRange(firstBlock, cursor, KEYS_IN_A_ROUND - keys);
  round.pace();
  if (keys < KEYS_IN_A_ROUND) round.wait(round.delaySeconds);
  if (!round.explain) return;
  // A score is how many bands ahead of the sweep a band lies.
  const [here, bands] = [round.bandOf(Math.min(cursor, endBlock - 1)), round.dirtyBlocks.length];
  for (const band of round.candidates) round.explain(band, (band - here + bands) % bands);
}
