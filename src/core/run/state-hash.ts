// A fingerprint of a run: the clock, the random numbers, the totals, every image, and what bcache has not
// written yet. It is taken of contents, not of how memory holds them, so a restored run has the same one.

import { visitExtents } from '../base/extent-map.ts';
import { Hasher } from '../base/hasher.ts';
import type { Simulation } from './simulation.ts';
import { totalsOf } from './totals.ts';

export function stateHash(simulation: Simulation): string {
  const { state, stores, stack } = simulation;
  const hasher = new Hasher();
  const { host, cache, disk } = totalsOf(state);
  hasher.numbers([
    state.world.clock.nowUs,
    state.host.latencySumUs,
    state.host.mismatches,
    ...state.world.random,
    ...state.host.cursor.random,
  ]);
  for (const counters of [host, cache ?? {}, disk]) hasher.numbers(Object.values<number>({ ...counters }));
  for (const name of [...stores.keys()].sort()) stores.get(name)?.digest(hasher);
  for (const disk of stack.disks)
    for (let band = 0; band < disk.platter.geometry.bands; band++)
      hasher.number(disk.usageOf(band).writePointer);
  for (const { ino, refs, data } of stack.files?.fs.state.cache.files.values() ?? [])
    hasher.numbers([ino, refs, data.size]);
  if (stack.pool) hasher.numbers([stack.pool.state.pool.storedSectors, stack.pool.state.pool.journal.bytes]);
  if (stack.bcache) {
    const { set } = stack.bcache;
    const { gen, prio, mark, holder } = set.state.buckets;
    for (const column of [gen, prio, mark, holder]) hasher.numbers(column);
    for (const leaf of set.btree.nodes.dirtyLeaves())
      visitExtents(leaf.open, 0, Infinity, (...extent) => hasher.numbers(extent));
  }
  return hasher.hex();
}
