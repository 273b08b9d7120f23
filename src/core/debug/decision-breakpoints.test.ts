import { expect, test } from 'vitest';
import { Simulation } from '../run/simulation.ts';
import { scenarioWith, TINY } from '../testing/scenarios.ts';
import { breakpointKindsOf, Watch } from './breakpoints.ts';

const CACHED = scenarioWith({ ...TINY, 'workload.requests': 200, 'workload.think_time': '200ms' });
const UNCACHING = scenarioWith({ ...TINY, 'workload.requests': 20, 'cache.cache_mode': 'writearound' });
const BARE = scenarioWith({
  ...TINY,
  'cache.enabled': 0,
  'workload.requests': 300,
  'workload.queue_depth': 8,
});
const LOG = scenarioWith(
  { 'volume.size': '1M', 'disk.band_size': '64k', 'workload.requests': 20, 'disk.write_cache_size': 0 },
  'smr-log',
);

/** The details are those that an open run gets, which have no reasons. */
function hitsOf(scenario, breakpoint) {
  const simulation = Simulation.create(scenario);
  const watch = new Watch([breakpoint], simulation);
  let hits = 0;
  const note = (detail) => void (watch.hitByDetail(detail) && hits++);
  simulation.world.detailListener = { wantsReasons: false, note };
  while (!simulation.finished) simulation.step();
  return hits;
}

test.each([
  ['writeback', CACHED],
  ['let-in', CACHED],
  ['kept-out', UNCACHING],
  ['merge', BARE],
])('the breakpoint %s is offered and hit', (kind, scenario) => {
  expect(breakpointKindsOf(scenario)).toContain(kind);
  expect(hitsOf(scenario, { kind, value: 0 })).toBeGreaterThan(0);
});

test.each([
  ['writeback-band', 9, CACHED],
  ['steered', 0, CACHED],
  ['overtaking', 3, BARE],
  ['placed', 0, LOG],
])('the breakpoint %s is hit at %i, but not at a number that never comes', (kind, value, scenario) => {
  expect(breakpointKindsOf(scenario)).toContain(kind);
  expect(hitsOf(scenario, { kind, value })).toBeGreaterThan(0);
  expect(hitsOf(scenario, { kind, value: 9999 })).toBe(0);
});
