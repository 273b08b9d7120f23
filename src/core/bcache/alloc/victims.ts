// Runs one round of replacement. The victims are invalidated only afterwards, so a policy sees one moment.

import { assert } from '../../base/errors.ts';
import type { ReplacementRound } from '../../base/policy-interface.ts';
import { OWN_POLICY, Reasons } from '../../policy/reasons.ts';
import { replacementPolicies } from '../../policy/replacement.ts';
import type { SetContext } from '../context.ts';

export function chooseVictims(
  { buckets, layout, freeLists, settings, world, policyPart }: SetContext,
  memory: Record<string, unknown>,
): Set<number> {
  const { prio, gen, sectorsUsed, liveSectors, hits, minPrio } = buckets.state;
  const wanted = freeLists.room('incoming');
  const victims = new Set<number>();
  if (wanted === 0) return victims;
  const reasons = world.detailListener?.wantsReasons ? new Reasons() : null;
  const canTake = (bucket: number): boolean => buckets.canInvalidate(bucket) && !victims.has(bucket);
  function candidates(): number[] {
    const found: number[] = [];
    for (let bucket = layout.firstBucket; bucket < layout.buckets; bucket++)
      if (buckets.canInvalidate(bucket)) found.push(bucket);
    return found;
  }
  const round: ReplacementRound = {
    firstBucket: layout.firstBucket,
    endBucket: layout.buckets,
    bucketSectors: layout.bucketSectors,
    wanted,
    prio,
    gen,
    sectorsUsed,
    liveSectors,
    hits,
    minPrio,
    memory,
    get candidates() {
      return candidates();
    },
    canTake,
    obstacle: (bucket) => buckets.obstacleOf(bucket),
    random: () => policyPart.random(),
    take(bucket) {
      assert(canTake(bucket) && victims.size < wanted, 'a policy takes only what it can');
      victims.add(bucket);
    },
    explain: reasons?.explain,
  };
  (world.policy.replace ?? replacementPolicies[settings.cache_replacement_policy])(round, policyPart);
  if (!reasons) return victims;
  for (let bucket = 0; bucket < layout.buckets; bucket++) {
    const obstacle = buckets.obstacleOf(bucket);
    if (obstacle) reasons.exclude(bucket, obstacle);
  }
  const policy = world.policy.replace ? OWN_POLICY : settings.cache_replacement_policy;
  const factsOf = (bucket: number): Record<string, number> => ({
    prio: prio[bucket],
    live: liveSectors[bucket],
    hits: hits[bucket],
  });
  world.detailListener?.note({
    type: 'choice',
    ...reasons.choice('bucket', policy, [...victims], candidates(), factsOf),
  });
  return victims;
}
