// The opened pictures' views, against the image and the index as the engine itself reads them.

import { expect, test } from 'vitest';
import { startOf } from '../../core/bcache/format/bkey.ts';
import { readNodeLog } from '../../core/bcache/format/bset.ts';
import { findJournal } from '../../core/bcache/image/find-journal.ts';
import { Console } from '../../core/console/console.ts';
import { simulate, TINY } from '../../core/testing/scenarios.ts';
import { btreeView } from './btree.ts';
import { KeyLens } from './keys.ts';
import { openJournal } from './opened-journal.ts';
import { openTree } from './opened-tree.ts';

const ROOM = { lookup: null, leaf: null, centre: null, followsGc: false, keys: 12, rows: 16, boxes: 4 };

function playTo(simulation, requests) {
  while (simulation.state.host.played < requests) simulation.step();
  return new KeyLens(simulation.stack, 0);
}

function typed(lines, changes = {}) {
  const simulation = simulate({ 'workload.requests': 0, ...changes }, null, 'bcache-cmr');
  for (const line of lines) new Console(simulation, { holdsRecovery: true }).execute(line);
  return simulation;
}

const busy = () =>
  simulate(
    { ...TINY, 'workload.request_size': '1k', 'cache.cache_mode': 'writethrough' },
    null,
    'bcache-cmr',
  );

test('a newer key covers just the part of an older one that it overlaps, and a lookup finds the newest', () => {
  const simulation = typed(['write 0 24', 'wait 31s', 'write 8 8'], { 'cache.cache_mode': 'writethrough' });
  const lens = new KeyLens(simulation.stack, 0);
  const lookUp = (sector) => openTree(lens, { ...ROOM, lookup: { volume: 0, sector } });
  const { rows, keys } = lookUp(9);
  const bars = rows.map((row) => row.bars.map(({ start, state }) => `${lens.placeOf(start)} ${state}`));
  expect(bars).toEqual([['8 clean'], ['0 clean', '8 covered', '16 clean'], []]);
  expect(keys.map(({ place }) => place)).toEqual(['0', '8', '16']);
  expect([9, 20, 500].map((sector) => lookUp(sector).lookup.found)).toEqual([
    { key: 1, row: 0, bset: 3 },
    { key: 2, row: 1, bset: 2 },
    null,
  ]);
});

test('in a busy run, the bars in view make up the keys, and the keys and generations are the engine’s', () => {
  const simulation = busy();
  const seen = new Set();
  for (let requests = 150; requests <= 3000; requests += 150) {
    const lens = playTo(simulation, requests);
    const { btree, context } = lens.set;
    const tree = openTree(lens, { ...ROOM, lookup: { volume: 0, sector: (requests * 7) % 800 } });
    const sectorsOf = (start, end, state) =>
      Array.from({ length: end - start }, (_, i) => `${start + i} ${state}`);
    const bars = tree.rows.flatMap((row) => row.bars);
    const inView = bars.filter(({ state }) => state !== 'covered').sort((a, b) => a.start - b.start);
    expect(inView.flatMap(({ start, end, state }) => sectorsOf(start, end, state))).toEqual(
      tree.keys.flatMap(({ key, state }) => sectorsOf(startOf(key), key.end, state)),
    );
    const [start, end] = [startOf(tree.keys[0].key), tree.keys.at(-1).key.end];
    expect(tree.keys.map(({ key }) => key)).toEqual(lens.keysIn(start, end));
    for (const { key, bucket, state } of tree.keys.filter((card) => card.bucket !== null)) {
      const { gen } = tree.buckets.find((card) => card.bucket === bucket);
      expect([gen, state === 'stale']).toEqual([context.buckets.state.gen[bucket], gen !== key.gen]);
    }
    const { bsets } = readNodeLog(context.io.device, context.layout, context.magics, btree.leafAt(start).key);
    expect(tree.rows).toHaveLength(bsets.length + 1);
    for (const { state } of bars) seen.add(state);
  }
  expect([...seen]).toEqual(expect.arrayContaining(['clean', 'covered', 'stale']));
});

test('the windows of a leaf lead through all its keys, and the leaves’ ranges meet', () => {
  const lens = playTo(busy(), 2000);
  const ends = new Set();
  for (let tree = openTree(lens, ROOM); ; tree = openTree(lens, { ...ROOM, centre: tree.window.later })) {
    for (const { key } of tree.keys) ends.add(key.end);
    if (tree.window.later === null) break;
  }
  expect(ends.size).toBe(lens.set.btree.leafAt(0).keys.size);
  const leaves = btreeView(lens).levels.at(-1);
  const number = (text) => Number(text.replaceAll(',', ''));
  expect(leaves.length).toBeGreaterThan(3);
  expect(leaves.map(({ from }) => number(from))).toEqual([
    0,
    ...leaves.slice(0, -1).map(({ to }) => number(to) + 1),
  ]);
  const { boxes, opened } = openTree(lens, { ...ROOM, boxes: 3, leaf: leaves[2].end - 1 }).levels.at(-1);
  expect(boxes.flatMap(({ buckets }) => buckets)).toEqual(leaves.flatMap(({ buckets }) => buckets));
  expect(boxes[opened]).toEqual(leaves[2]);
});

test('the view stays small when one key covers thousands, in many bsets', () => {
  const simulation = simulate(
    { 'workload.pattern': 'uniform', 'workload.read_percent': 0 },
    null,
    'bcache-cmr',
  );
  playTo(simulation, 2000);
  new Console(simulation).execute('discard 0 1000000');
  const { rows } = openTree(new KeyLens(simulation.stack, 0), { ...ROOM, keys: 40, rows: 4 });
  expect(rows).toHaveLength(4);
  expect(rows.at(-1).last).toBeGreaterThan(rows.at(-1).first);
  expect(rows.flatMap(({ bars }) => bars).length).toBeLessThan(300);
});

test('the journal’s entries are those that a recovery would find, while the ring turns', () => {
  const simulation = busy();
  for (let requests = 100; requests <= 3000; requests += 100) {
    const lens = playTo(simulation, requests);
    const { journal, state, context, btree } = lens.set;
    const found = findJournal(context.io.device, state.superblock, context.magics);
    const stored = [...found, { seq: journal.state.seq, keys: journal.state.keys }];
    const { entries, leaves } = openJournal(lens, { entries: 5, focus: null });
    expect(entries.map(({ seq }) => seq)).toEqual(
      expect.arrayContaining([journal.lastSeq, journal.state.seq]),
    );
    for (const { seq, keys, keyCount } of entries.filter((entry) => entry.state !== 'obsolete')) {
      const own = stored.find((entry) => entry.seq === seq).keys;
      expect([keyCount, keys.map(({ key }) => key)]).toEqual([own.length, own.slice(0, 16)]);
    }
    for (const { bucket, pinnedSeq } of leaves) expect(pinnedSeq).toBe(btree.nodes.at(bucket).pinnedSeq);
  }
  expect(simulation.stack.counters().reclaimed_journal_buckets).toBeGreaterThan(8);
});

test('at each step of a recovery, keys go by the sectors that the user wrote', () => {
  const simulation = typed(['write 800 8', 'flush', 'powercut']);
  const places = [];
  for (; simulation.isRecovering; simulation.step()) {
    const { entries } = openJournal(new KeyLens(simulation.stack, 0), { entries: 5, focus: null });
    places.push(entries.flatMap(({ keys }) => keys.map(({ place }) => place)).join());
  }
  expect(places).toEqual(['', '800', '800', '800']);
});
