import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stampRun } from '../../media/payload.ts';
import { dice, firstDifference, reboot, simulate, TINY } from '../../testing/scenarios.ts';
import { invalidationKey, KeyKind, MAX_POSITION, startOf } from '../format/bkey.ts';
import { keyOfExtent } from './node.ts';

/** A cache set without a host: the test puts keys in itself, and keeps a plain array beside the tree. */
function fixture(changes, sectors) {
  const simulation = simulate({
    ...TINY,
    'volume.size': sectors * 512,
    'cache.writeback_running': 0,
    'workload.requests': 0,
    ...changes,
  });
  const set = () => simulation.stack.bcache.set;
  const model = new Array(sectors).fill(null);
  const describe = (key, position) => `${key.kind}@${key.cacheSector + position - startOf(key)}`;
  simulation.listen(({ event }) => {
    if (event.type !== 'bucket-invalidated') return;
    // The model does not use generations: it looks for the pointers and deletes them.
    for (const [position, value] of pointers.get(event.bucket) ?? [])
      if (model[position] === value) model[position] = null;
    pointers.delete(event.bucket);
  });
  const pointers = new Map();

  function remember(key, from = startOf(key), to = key.end) {
    for (let position = from; position < to; position++) {
      model[position] = key.kind === KeyKind.Invalidation ? null : describe(key, position);
      if (key.kind === KeyKind.Invalidation) continue;
      const bucket = Math.floor(key.cacheSector / set().context.layout.bucketSectors);
      pointers.set(bucket, [...(pointers.get(bucket) ?? []), [position, model[position]]]);
    }
  }
  function until(attempt) {
    for (let steps = 0; steps < 10000; steps++) {
      set().context.io.begin(simulation.world.clock.nowUs);
      const result = attempt();
      if (result) return result;
      simulation.step();
    }
    throw new Error('stuck');
  }
  function insert(start, end, kind) {
    const key = until(() => {
      set().journal.makeRoom();
      if (!set().btree.makeRoom(start, end)) return null;
      if (kind === KeyKind.Invalidation) return invalidationKey(start, end - start);
      return set().cacheData.append(
        { data: [stampRun(start, end - start, 1)], position: start, kind, writePoint: 0, isFlashOnly: false },
        start,
        end,
      );
    });
    set().btree.insert(key, set().journal.add(key));
    remember(key);
    return key;
  }
  function markClean(key) {
    until(() => set().btree.makeRoom(startOf(key), key.end));
    let matching = 0;
    while (
      matching < key.sectors &&
      model[startOf(key) + matching] === describe(key, startOf(key) + matching)
    )
      matching++;
    const isCurrent =
      set().state.buckets.gen[Math.floor(key.cacheSector / set().context.layout.bucketSectors)] === key.gen;
    const clean = { ...key, kind: KeyKind.Clean };
    const replaced = set().btree.replace(clean, key);
    if (isCurrent && replaced !== matching)
      expect.fail(`replaced ${replaced} sectors where ${matching} match`);
    if (isCurrent) remember(clean, startOf(key), startOf(key) + matching);
  }
  function liveKeys() {
    const keys = [];
    set().btree.visit(
      0,
      MAX_POSITION,
      (...extent) => void (set().btree.nodes.isLive(extent[3]) && keys.push(keyOfExtent(...extent))),
    );
    return keys;
  }
  function check() {
    const seen = new Array(sectors).fill(null);
    for (const key of liveKeys())
      for (let position = startOf(key); position < key.end; position++)
        seen[position] = describe(key, position);
    expect(firstDifference(seen, model)).toBe(-1);
    expect(set().btree.dirtySectors(0)).toBe(
      model.filter((value) => value?.startsWith(`${KeyKind.Dirty}@`)).length,
    );
  }
  function runDueWork() {
    simulation.world.clock.nowUs += 1000;
    while (simulation.nextDueUs <= simulation.world.clock.nowUs) simulation.step();
  }
  return {
    simulation,
    set,
    insert,
    markClean,
    liveKeys,
    check,
    runDueWork,
    counters: simulation.stack.state.cache.counters,
  };
}

function exercise(tree, below, steps, sectors, longest) {
  const dirty = [];
  for (let i = 1; i <= steps; i++) {
    const start = below(sectors - longest);
    const kind = [KeyKind.Clean, KeyKind.Clean, KeyKind.Dirty, KeyKind.Invalidation][below(4)];
    const key = tree.insert(start, start + 1 + below(longest), kind);
    if (kind === KeyKind.Dirty) dirty.push(key);
    if (dirty.length > 3) tree.markClean(dirty.shift());
    if (i % 25 === 0)
      for (const left of tree.liveKeys())
        if (left.kind === KeyKind.Dirty && !dirty.some((each) => each.end === left.end)) tree.markClean(left);
    tree.runDueWork();
    if (i % 250 === 0) tree.check();
  }
}

test('holds what a plain array holds, while the root splits and generations wrap', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom('lru', 'fifo', 'random'), (seed, policy) => {
      const tree = fixture({ 'cache.size': '384k', 'cache.cache_replacement_policy': policy }, 1024);
      exercise(tree, dice(seed), policy === 'lru' ? 30000 : 70000, 1024, 5);
      expect(tree.set().btree.root.level).toBeGreaterThan(0);
      expect(tree.counters.generation_wraps).toBeGreaterThan(0);
      expect(tree.counters.btree_rewrites).toBeGreaterThan(0);
    }),
    { numRuns: 3, endOnFailure: true },
  );
});

test('grows to three levels, is found again in the image, and coalesces when it empties', () => {
  const sectors = 65536;
  const tree = fixture({ 'cache.size': '32M' }, sectors);
  const below = dice(3);
  for (let i = 0; i < 30000; i++) {
    const start = below(sectors);
    tree.insert(start, start + 1, KeyKind.Clean);
    tree.runDueWork();
  }
  expect(tree.set().btree.root.level).toBe(2);
  tree.check();
  reboot(tree.simulation);
  tree.check();

  const nodesBefore = tree.set().state.nodes.byBucket.size;
  for (let start = 0; start < sectors - 4096; start += 64)
    tree.insert(start, start + 63, KeyKind.Invalidation);
  for (let run = 0; run < 3; run++) {
    tree.set().gc.request('allocator');
    while (tree.set().gc.state.reason || tree.simulation.nextDueUs < tree.simulation.world.clock.nowUs + 1e5)
      tree.simulation.step();
  }
  expect(tree.set().state.nodes.byBucket.size).toBeLessThan(nodesBefore / 2);
  tree.check();
  reboot(tree.simulation);
  tree.check();
});

test('neighbouring keys merge within a bucket, and never across two', () => {
  const tree = fixture({}, 1024);
  for (let start = 0; start < 12; start += 2) tree.insert(start, start + 2, KeyKind.Clean);
  expect(tree.liveKeys().map((key) => key.sectors)).toEqual([8, 4]);
});
