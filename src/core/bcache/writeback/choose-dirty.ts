// Runs one round of writeback, and reports what was chosen.

import type { Decided } from '../../base/details.ts';
import { formatCount, plural } from '../../base/units.ts';
import { OWN_POLICY, Reasons } from '../../policy/reasons.ts';
import { KEYS_IN_A_ROUND, sweep } from '../../policy/writeback-order.ts';
import type { CacheSet } from '../cache-set.ts';
import { startOf } from '../format/bkey.ts';
import type { DiskMap } from '../policy/disk-map.ts';
import { DirtyRound, type Range, type Situation } from './round.ts';
import type { Survey } from './survey.ts';

const SHOWN = [
  'heldPercent',
  'cutoffPercent',
  'isShort',
  'isUrgent',
  'totalDirtyBlocks',
  'driveFreeBlocks',
  'driveFreeWrites',
] as const;
const MOST_NAMED_BANDS = 3;
const OVERRULED = 'it took no dirty data although round.isUrgent was true, so Linux’s order was used';

function report(
  set: CacheSet,
  map: DiskMap,
  round: DirtyRound,
  policy: string,
  reasons: Reasons | null,
): void {
  const { emit, detailListener, policy: own } = set.context.world;
  const { keys, volume, evicting } = round;
  if (!emit && !detailListener) return;
  const { firstBand } = map.drive;
  const sectors = keys.reduce((sum, key) => sum + key.sectors, 0);
  if (keys.length > 0)
    emit?.({
      type: 'writeback-chosen',
      volume,
      firstBand: map.bandOf(startOf(keys[0])) - firstBand,
      keys: keys.length,
      sectors,
    });
  if (!detailListener || keys.length + evicting.length === 0) return;

  const [bands, ranges] = [new Set<number>(), [] as Decided['ranges']];
  for (const [start, end] of keys.length > 0 ? keys.map((key) => [startOf(key), key.end]) : evicting) {
    map.forEachBand(start, end, (band) => bands.add(band));
    ranges.push({ sector: map.volumeSectorOf(start), sectors: end - start });
  }
  const more = bands.size > MOST_NAMED_BANDS ? ` and ${formatCount(bands.size - MOST_NAMED_BANDS)} more` : '';
  const where = `${bands.size > 1 ? 'bands' : 'band'} ${[...bands].slice(0, MOST_NAMED_BANDS).join(', ')}${more}`;
  const what = keys.length > 0 ? plural(sectors, 'dirty sector') : 'only clean data';
  const factsOf = (band: number): Record<string, number> => ({
    dirty: round.dirtyBlocks[band],
    cached: round.cachedBlocks[band],
    // These are kept only for a user's policy.
    ...(own.writeback && { age: round.now - round.dirtySince[band], hits: round.hits[band] }),
  });
  detailListener.note({
    type: 'decided',
    hook: 'writeback',
    policy,
    answer: `${what} of ${where}, from sector ${formatCount(ranges[0].sector)} on${evicting.length > 0 ? ', evicted' : ''}`,
    ranges,
    volume,
    taken: [...bands],
    grounds: reasons?.grounds(round, SHOWN, [...bands], factsOf),
  });
}

/** Linux takes any `stripes` that are dirty from end to end first. Its sweep then stays where it is. */
export function chooseDirty(
  set: CacheSet,
  map: DiskMap,
  survey: Survey,
  situation: Situation,
  stripes: () => Range[],
): { round: DirtyRound; movesSweep: boolean } {
  const { policy, detailListener } = set.context.world;
  function play(name: string, choose: (round: DirtyRound) => void): DirtyRound {
    const round = new DirtyRound(set, map, survey, situation);
    const reasons = detailListener?.wantsReasons ? new Reasons() : null;
    round.explain = reasons?.explain;
    choose(round);
    if (round.keys.length > 0 || !situation.isUrgent) report(set, map, round, name, reasons);
    return round;
  }

  if (policy.writeback && situation.dirtySectors > 0) {
    const round = play(OWN_POLICY, (each) => policy.writeback?.(each, set.policyPart));
    if (round.keys.length > 0 || !situation.isUrgent) return { round, movesSweep: true };
    set.policyPart.say('policy-overruled', 'writeback', OVERRULED);
    const forced = play('Linux’s sweep (your policy took nothing)', sweep);
    // Whoever waits for it should not wait for the rate controller too.
    return { round: Object.assign(forced, { isPaced: false, waitSeconds: null }), movesSweep: true };
  }
  const whole = stripes();
  if (whole.length === 0) return { round: play('Linux’s sweep', sweep), movesSweep: true };
  const round = play('Linux’s rule for whole stripes', (each) => {
    for (const stripe of whole) each.collect(stripe, KEYS_IN_A_ROUND - each.keys.length);
    each.pace();
  });
  return { round, movesSweep: false };
}
