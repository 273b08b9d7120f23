import { expect, test } from 'vitest';
import { allPresets } from '../scenario/presets.ts';
import { contentsOf, dice, simulate, volumeOf } from '../testing/scenarios.ts';
import { traceOfEvents } from '../testing/traces.ts';
import { IoFlag } from '../workload/workload.ts';
import { Simulation } from './simulation.ts';

/** Nothing reaches the disk by writeback. */
const HELD = { 'cache.writeback_running': 0 };

function recover(simulation) {
  simulation.cutPower();
  while (simulation.isRecovering) simulation.step();
  return simulation.state.outage.survival;
}

function played(events) {
  const simulation = simulate(HELD, traceOfEvents(events));
  simulation.run();
  return simulation;
}

const below = dice(7);
const EVENTS = Array.from({ length: 90 }, () => [
  1 + below(3),
  ['W', 'WS', 'WF'][below(3)],
  8 * below(60),
  8,
]);

test.each([
  ...allPresets().map(({ name }) => [name, {}]),
  ...['writethrough', 'writearound'].map((mode) => ['bcache-smr', { 'cache.cache_mode': mode }]),
  ['bcache-smr', { 'cache.journal': 0 }],
])('in %s %j, a FUA write survives a cut right after it', (preset, changes) => {
  const mustAppend = ['smr-host-managed', 'smr-emulator'].includes(preset);
  const events = mustAppend ? EVENTS.map((event, i) => event.with(2, 8 * i)) : EVENTS;
  const simulation = simulate({ 'workload.sync': 0, ...changes }, traceOfEvents(events), preset);
  const oldestAllowed = new Map();
  events.forEach(([, rwbs, sector], i) => {
    while (simulation.host.requests <= i || simulation.state.host.untimed.length > 0) simulation.step();
    if (rwbs !== 'WF') return;
    oldestAllowed.set(sector, i + 1);
    if (i % 4 !== 0) return;
    const copy = Simulation.resume(simulation.snapshot(), simulation.sources);
    const { flushed, flushedLost } = recover(copy);
    for (const [at, write] of oldestAllowed) {
      const data = [];
      volumeOf(copy).peek(at, 8, data);
      expect(data[0].content).toBeGreaterThanOrEqual(write);
    }
    expect([flushed > 0, flushedLost]).toEqual([true, 0]);
  });
});

test('a FUA write to a flash-only volume survives, and a plain one after it does not', () => {
  const simulation = simulate({ 'cache.flash_volumes': 1, 'cache.flash_size': '64k' });
  for (const [sector, flags] of [
    [0, IoFlag.Sync | IoFlag.Fua],
    [8, IoFlag.Sync],
  ])
    simulation.perform({ operation: 'write', volume: 1, sector, sectors: 8, flags });
  expect(recover(simulation)).toMatchObject({ flushed: 1, flushedLost: 0, unflushedLost: 1 });
  expect(contentsOf(volumeOf(simulation, 1)).slice(7, 9)).toEqual([1, 0]);
});

test.each([
  ['alone', []],
  ['over a discard', [[1, 'D', 0, 64]]],
])('the check after a cut finds a FUA write that was lost, %s', (_, before) => {
  const simulation = simulate(HELD, traceOfEvents([...before, [1, 'WF', 0, 8]]));
  const { journal } = simulation.stack.bcache.set;
  journal.write = () => 0;
  simulation.run();
  expect(recover(simulation)).toMatchObject({ flushed: 1, flushedLost: 1, unflushed: 0 });
  simulation.perform({ operation: 'read', volume: 0, sector: 0, sectors: 8 });
  expect(simulation.state.host.mismatches).toBe(1);
});

test('a plain write over a FUA write may be lost', () => {
  const simulation = played([
    [1, 'WF', 0, 16],
    [1, 'WS', 0, 8],
  ]);
  expect(recover(simulation)).toMatchObject({ flushed: 1, flushedLost: 0, unflushed: 1, unflushedLost: 1 });
});

test('a FUA write that the cut interrupts promises nothing', () => {
  const simulation = simulate(HELD, traceOfEvents([[1, 'WF', 0, 8]]));
  simulation.world.power.cutAfterWrites = 1;
  simulation.run();
  expect(simulation.state.outage.survival).toMatchObject({ flushed: 0, unflushed: 1, unflushedLost: 1 });
});
