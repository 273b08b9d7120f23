// Cleaning policies choose among full bands. With several streams, part of the room lies in open bands, out of their
// reach. This says when an open band is cleaned instead, so that streams neither block the room nor shelter data.

import { randomFraction } from '../../../base/random.ts';
import type { DiskWorld } from '../../../base/world.ts';
import { Reasons } from '../../../policy/reasons.ts';

/** In blocks. */
export interface OpenBand {
  band: number;
  live: number;
  dead: number;
  age: number;
}

function explain(world: DiskWorld, policy: string, victim: number, open: OpenBand[]): number {
  if (!world.detailListener?.wantsReasons) return victim;
  const reasons = new Reasons();
  for (const { band, dead } of open) reasons.explain(band, dead);
  const facts = Object.fromEntries(open.map(({ band, live, age }) => [band, { live, age }]));
  const candidates = open.map(({ band }) => band);
  world.detailListener.note({
    type: 'choice',
    ...reasons.choice('band', policy, [victim], candidates, (band) => facts[band]),
  });
  return victim;
}

/** On a small disk the open bands can hold most of the log's `deadBlocks`, and cleaning full ones then wins back little. */
export function deadestOpenBand(world: DiskWorld, open: OpenBand[], deadBlocks: number): number | null {
  if (2 * open.reduce((sum, { dead }) => sum + dead, 0) <= deadBlocks) return null;
  const { band } = open.reduce((best, other) => (other.dead > best.dead ? other : best));
  return explain(world, 'The rule for open bands that hold most of the dead blocks', band, open);
}

/**
 * The random cleaner draws from all the bands that hold data. If it passed over the open ones, it would spare the
 * youngest data, and any placement would gain just by keeping many bands open.
 */
export function randomOpenBand(world: DiskWorld, open: OpenBand[], usedBands: number): number | null {
  const drawn = open.at(Math.floor(randomFraction(world.random) * usedBands));
  return drawn ? explain(world, 'random (it drew an open band)', drawn.band, open) : null;
}
