import { expect, test } from 'vitest';
import { Console } from '../../console/console.ts';
import { Simulation } from '../../run/simulation.ts';
import { fsckOf, isWhole, poolFixture } from '../../testing/pools.ts';
import { fewer } from '../../testing/quick.ts';
import { nodesOf } from '../btree/node.ts';
import { TREES } from '../format/keys.ts';
import { checkpoint } from '../journal/commit.ts';

const BUSY = {
  'volume.size': '1M',
  'pool.members': 'ssd:1792k+host-managed+host-managed',
  'pool.write_points': '1',
  'disk.torn_writes': '1',
  'workload.request_size': '24k',
  'workload.pattern': 'uniform',
  'workload.read_percent': '20',
  'workload.flush_every': '4',
  'workload.think_time': '200ms',
};

function check(copy) {
  expect(fsckOf(copy)).toEqual([]);
  while (copy.isRecovering) copy.step();
  expect(copy.state.outage.survival).toMatchObject({ flushedLost: 0, absentVolumes: [] });
  expect([isWhole(copy), fsckOf(copy)]).toEqual([true, []]);
}

let cutsWithLosses = 0;

/** Cuts a copy at each write that `work` makes, and every tenth time cuts its recovery too. */
function cutEverywhere(simulation, work) {
  const [snapshot, first] = [simulation.snapshot(), simulation.world.power.deviceWrites];
  work(simulation);
  const last = simulation.world.power.deviceWrites;
  for (let writes = first; writes < last; writes++) {
    const copy = Simulation.resume(snapshot, {});
    copy.world.power.cutAfterWrites = writes;
    copy.listen(({ event }) => event.type === 'write-cache-lost' && cutsWithLosses++);
    work(copy);
    expect(copy.state.outage).not.toBeNull();
    if (writes % 10 === 0 && copy.isRecovering) copy.world.power.cutAfterWrites = writes + (writes % 13);
    check(copy);
  }
  return last - first;
}

/** Most steps write nothing, and a snapshot is dear. */
function someSteps(run) {
  for (let i = 0; i < 5 && !run.finished && !run.state.outage; i++) run.step();
}

test.each(fewer([1, 2], 1))(
  'a cut at every write leaves a clean fsck and every flushed write (%i replicas)',
  (replicas) => {
    const { simulation, report } = poolFixture({
      ...BUSY,
      'pool.data_replicas': String(replicas),
      'workload.requests': '170',
    });
    let cuts = (cutsWithLosses = 0);
    while (!simulation.finished) cuts += cutEverywhere(simulation, someSteps);
    const { pool } = report();
    expect(cuts).toBeGreaterThan(500);
    expect(cutsWithLosses).toBeGreaterThan(cuts / 10);
    for (const count of [
      pool.copygcRuns,
      pool.bucketsInvalidated,
      pool.timesMs.checkpoint.count - 1,
      pool.bytesWritten.rebalance,
      pool.bytesWritten.copygc,
    ])
      expect(count).toBeGreaterThan(0);
  },
);

test('so does a cut at every write of checkpoints that append bsets, split nodes and compact them', () => {
  const { simulation, run, pool } = poolFixture({
    ...BUSY,
    'pool.members': 'ssd:4M+host-managed:4M',
    'pool.background_target': 'none',
    'workload.request_size': '4k',
    'workload.fill': '0',
    'workload.flush_every': '0',
    'workload.think_time': '1ms',
  });
  run('play 400; flush');
  const save = ({ stack: { pool } }) => pool.run(() => checkpoint(pool));
  const nodes = () => TREES.flatMap((tree) => [...nodesOf(pool().state.trees[tree].root)]);
  const seen = new Set();
  for (let round = 0; round < 12 && seen.size < 3; round++) {
    const before = new Map(nodes().map((node) => [node, node.earlier.length]));
    const hasSplit = nodes().some(({ isNewHalf }) => isNewHalf);
    const cuts = cutEverywhere(simulation, (each) => each.operate(() => save(each)));
    expect(cuts).toBeGreaterThan(3);
    if (hasSplit) seen.add('split');
    for (const [{ earlier }, length] of before) {
      if (earlier.length < length) seen.add('compacted');
      if (earlier.length > 1) seen.add('appended');
    }
    run('play 30');
  }
  expect([...seen].sort()).toEqual(['appended', 'compacted', 'split']);
});

test('so does a cut at every write of adding, failing and removing a member', () => {
  const { simulation, run } = poolFixture({ ...BUSY, 'pool.data_replicas': '2' });
  run('play 80; flush');
  for (const line of [
    'member add host-managed',
    'member fail dev1',
    'member remove dev1 force',
    'member evacuate dev0',
  ])
    expect(cutEverywhere(simulation, (each) => new Console(each).execute(line))).toBeGreaterThan(3);
});
