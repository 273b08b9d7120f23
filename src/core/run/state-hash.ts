// A fingerprint of a run: the clock, the random numbers, the totals, every image, and what the system has not
// written yet. It is taken of contents, not of how memory holds them, so a restored run has the same one.

import { Hasher } from '../base/hasher.ts';
import { digestPolicyState } from './policy-state.ts';
import type { Simulation } from './simulation.ts';
import { totalsOf } from './totals.ts';

export function stateHash(simulation: Simulation): string {
  const { state, stores, stack } = simulation;
  const hasher = new Hasher();
  const { host, disk } = totalsOf(simulation);
  hasher.numbers([
    state.world.clock.nowUs,
    state.host.latencySumUs,
    state.host.mismatches,
    ...state.world.random,
    ...state.host.cursor.random,
  ]);
  for (const counters of [host, stack.hashedCounters(), disk])
    hasher.numbers(Object.values<number>({ ...counters }));
  for (const name of [...stores.keys()].sort()) stores.get(name)?.digest(hasher);
  for (const disk of stack.disks)
    for (let band = 0; band < disk.platter.geometry.bands; band++)
      hasher.number(disk.usageOf(band).writePointer);
  for (const { controller } of stack.drives)
    for (const { sector, end } of [...controller.state.writeCache.segments, ...controller.state.queue])
      hasher.numbers([sector, end]);
  stack.digest(hasher);
  digestPolicyState(stack, hasher);
  return hasher.hex();
}
