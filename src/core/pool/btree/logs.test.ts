import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../../base/random.ts';
import { byteRun, bytesOf } from '../../media/payload.ts';
import { poolFixture } from '../../testing/pools.ts';
import { TREES } from '../format/keys.ts';
import { checkpoint } from '../journal/commit.ts';
import { readTree } from './node-format.ts';
import { keyOfNode, nodesOf } from './node.ts';
import { Btree } from './btree.ts';

/** With 2,000 extents that cannot merge, all in one bset for each node. */
function filled(changes = {}) {
  const fixture = poolFixture({
    'pool.members': 'ssd:64M+ssd:64M',
    'volume.size': '16M',
    'workload.requests': '0',
    'workload.fill': '0',
    ...changes,
  });
  const { simulation, pool } = fixture;
  simulation.listen(null);
  const send = (operation, block, sectors = 8) =>
    simulation.perform({ operation, volume: 0, sector: 16 * block, sectors });
  const save = (isWhole = false) => pool().run(() => checkpoint(pool(), isWhole));
  for (let block = 0; block < 2000; block++) send('write', block);
  save(true);
  return { ...fixture, send, save };
}

test('a checkpoint writes only what has changed, where version 1 wrote whole nodes', () => {
  const [old, today] = ['1', '2'].map((format) => {
    const { pool, send, save } = filled({ 'pool.format': format });
    const before = pool().record.sectors.btree;
    for (let block = 0; block < 2000; block += 200) send('write', block);
    save();
    return (pool().record.sectors.btree - before) / 2;
  });
  // Each write changes an extent's leaf and a backpointer's, by a sector. Some buckets and the roots change too.
  expect(today).toBeLessThanOrEqual(2 * 10 + 8);
  expect(old).toBeGreaterThan(4 * today);
});

test('the logs on the members hold what the btrees hold, through splits, merges and compaction', () => {
  const { pool, send, save, faults } = filled();
  const random = seedRandom(1, 0);
  const peek = ([{ member, sector, length }]) =>
    bytesOf(pool().member(member).device.store.read(sector, length));
  const longest = [];
  for (let round = 0; round < 60; round++) {
    for (let i = 0; i < 25; i++)
      send(i % 3 === 0 ? 'discard' : 'write', randomBelow(random, 2000), 1 + (i % 12));
    if (round % 20 === 19) send('discard', randomBelow(random, 1500), 16 * 400);
    save();
    const { trees, state, format } = pool();
    longest.push(
      Math.max(...[...nodesOf(state.trees.extents.root)].map(({ earlier }) => earlier.length + 1)),
    );
    // Writing the nodes changes the other btrees again.
    for (const name of round % 6 === 5 ? ['extents', 'backpointers'] : []) {
      const stored = readTree(format, name, keyOfNode(state.trees[name].root), peek);
      expect(new Btree(stored, TREES.indexOf(name), {}).list()).toEqual(trees[name].list());
    }
  }
  expect(Math.max(...longest)).toBeGreaterThan(8);
  expect(Math.max(...longest)).toBeLessThanOrEqual(32);
  expect(faults()).toEqual([]);
});

test('a bad copy of an earlier bset is found by fsck, and mended by a scrub', () => {
  const { pool, send, save, faults, run, simulation } = filled();
  send('write', 0);
  save();
  const [[{ member, sector }]] = pool().trees.extents.leafOf(8).earlier;
  simulation.store(`dev${member}`).write(sector, [byteRun(new Uint8Array(512).fill(7))]);
  expect(faults()).toEqual([`dev${member}: the copy at byte ${512 * sector} has a wrong checksum`]);
  expect([run('scrub'), faults()]).toEqual([['ok: 1 bad copy, 0 extents lost'], []]);
});
