// Harvest, which was written for this simulator. A band costs one rewrite however little of it has changed, so:
// 1. Write nothing until the cache is full, and then whole bands. Their data stays cached, for reads.
// 2. Take the ripest band: much dirty data, gathered slowly. A band that fills fast would soon be dirty again.
// 3. A band that waits in the drive's persistent cache will be rewritten anyway, so top it up first, for nothing.
// 4. In a pause, make room for another burst of writes like the last.

export const parameters = {
  full: { default: 85, min: 1, max: 95, help: 'The percentage of held buckets that counts as full.' },
  room: {
    default: 15,
    min: 0,
    max: 95,
    help: 'The most room that is made in a pause, as a percentage of the cache.',
  },
  late: {
    default: 2,
    min: 0,
    whole: true,
    help: 'How many of the bands that the drive merges next are not topped up.',
  },
};

export const arrays = {
  burst: { per: 2, help: 'The blocks that were written since the last pause, and in the burst before it.' },
};

/** @param {import('smrlab/policy').WritebackRound} round */
export function writeback(round) {
  const { full, room, late } = round.parameters;
  const { burst } = round.arrays;
  const isPause = round.idleSeconds > 1;
  if (isPause && burst[0] > 0) [burst[0], burst[1]] = [0, burst[0]];
  const limit = full - (isPause ? Math.min(room, (100 * burst[1]) / round.cacheBlocks) : 0);
  if (round.heldPercent < limit && !round.isUrgent) return;

  const { candidates, dirtyBlocks, dirtySince, stagedBlocks, now } = round;
  // The drive merges its waiting bands oldest first. A top-up that came too late would cost a rewrite of its own.
  /** @type {Set<number>} */
  const waiting = new Set(
    [...(round.memory[round.volume] ?? []), ...candidates].filter((band) => stagedBlocks[band] > 0),
  );
  const toppedUp = new Set([...waiting].slice(late));
  const scored = candidates.map((band) => {
    const age = now - dirtySince[band] + 1;
    round.explain(band, dirtyBlocks[band] * age, { topUp: toppedUp.has(band) ? 1 : 0 });
    return { band, score: dirtyBlocks[band] * age };
  });
  const ripest = scored.sort((a, b) => b.score - a.score).map(({ band }) => band);

  // A round makes all the top-ups, and wins at least a hundredth of the cache.
  let wanted = round.cacheBlocks / 100;
  for (const band of new Set([...toppedUp, ...ripest])) {
    if (wanted <= 0 && !toppedUp.has(band)) break;
    round.take(band);
    wanted -= dirtyBlocks[band];
    waiting.add(band);
  }
  round.memory[round.volume] = [...waiting];
}

/** @param {import('smrlab/policy').AdmissionRequest} request */
export function admit({ bypassReason, isWrite, blocks, arrays }) {
  // A busy SSD is still far quicker than a band's rewrite.
  if (bypassReason && !(isWrite && bypassReason === 'congested')) return 'bypass';
  if (isWrite) arrays.burst[0] += blocks;
  return 'writeback';
}

/** @param {import('smrlab/policy').IncomingData} data */
export function steer({ isDirty, band }) {
  // The buckets of a band then come free together. Clean data has stream 0, and so never shares a held bucket.
  return isDirty ? band + 1 : 0;
}
