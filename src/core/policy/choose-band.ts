// Runs one round of cleaning, for whatever keeps its data in bands.

import { assert } from '../base/errors.ts';
import type { CleaningRound, PolicyPart } from '../base/policy-interface.ts';
import type { DiskWorld } from '../base/world.ts';
import { cleaners, type CleanerName } from './cleaning.ts';
import { PolicyError } from './policy.ts';
import { OWN_POLICY, Reasons } from './reasons.ts';

export interface BandChoice extends Omit<CleaningRound, 'random' | 'take' | 'explain'> {
  part: PolicyPart;
  cleaner: CleanerName;
  /** There is no room to spare, so only the emptiest band is sure to fit. */
  isUrgent: boolean;
  /** Bands cleaned in a row without making the room that is needed. */
  tries: number;
  /** Why a band that is no candidate is none. */
  obstacle(band: number): string;
}

export function chooseBand(world: DiskWorld, choice: BandChoice): number {
  const { candidates, liveBlocks, filledAt, stream, blocksPerBand, now, part, isUrgent } = choice;
  const own = isUrgent ? undefined : world.policy.clean;
  if (own && choice.tries > 4 * liveBlocks.length)
    throw new PolicyError(
      `clean has taken ${choice.tries} bands in a row, and still none is free: it keeps taking bands that are all live`,
      world.policy.lineOf?.('clean') ?? 1,
    );
  const reasons = world.detailListener?.wantsReasons ? new Reasons() : null;
  let victim = -1;
  const round: CleaningRound = {
    candidates,
    liveBlocks,
    filledAt,
    stream,
    blocksPerBand,
    now,
    random: () => part.random(),
    take: (band) => void (victim = band),
    explain: reasons?.explain,
  };
  if (own) own(round, part);
  else cleaners[isUrgent ? 'greedy' : choice.cleaner](round);
  assert(candidates.includes(victim), 'a cleaner takes a candidate');
  if (!reasons) return victim;
  const eligible = new Set(candidates);
  for (let band = 0; band < liveBlocks.length; band++)
    if (!eligible.has(band)) reasons.exclude(band, choice.obstacle(band));
  const policy = own ? OWN_POLICY : isUrgent ? 'greedy (no band was free)' : choice.cleaner;
  const factsOf = (band: number): Record<string, number> => ({
    live: liveBlocks[band],
    age: now - filledAt[band],
  });
  world.detailListener?.note({
    type: 'choice',
    ...reasons.choice('band', policy, [victim], candidates, factsOf),
  });
  return victim;
}
