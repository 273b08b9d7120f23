import { expect, test } from 'vitest';
import { Simulation } from '../../run/simulation.ts';
import { stateHash } from '../../run/state-hash.ts';
import { changesOfDrafts } from '../../scenario/phase-fields.ts';
import { decodeScenario, encodeScenario } from '../../scenario/scenario-file.ts';
import { WORKLOAD_PRESETS } from '../../scenario/workload-presets.ts';
import { scenarioWith, simulate } from '../../testing/scenarios.ts';

const changesOf = (phases) =>
  changesOfDrafts(phases.map(([settings, ...streams]) => ({ settings, streams })));

/** The requests of a run on a bare disk, with their times. */
function played(phases, more = {}) {
  const simulation = simulate({ 'cache.enabled': 0, ...changesOf(phases), ...more }, null, 'bcache-cmr');
  const requests = [];
  simulation.listen(
    ({ timeUs, event }) =>
      event.type === 'request-done' &&
      requests.push({
        ...event,
        startUs: event.earlier?.startUs ?? timeUs,
        endUs: (event.earlier?.startUs ?? timeUs) + event.latencyUs,
      }),
  );
  simulation.run();
  return requests;
}

const share = (list, test) => list.filter(test).length / list.length;

test('a stream keeps to its region, its mix of sizes, its read share and its heat', () => {
  const all = played([
    [
      {},
      {
        pattern: 'hot-cold',
        heat: '80/10:20/',
        sizes: '4k/75:64k/',
        read_percent: 30,
        offset: '25%',
        span: '100M',
        requests: 8000,
      },
    ],
  ]);
  expect(all.every(({ sector, sectors }) => sector >= 262144 && sector + sectors <= 262144 + 204800)).toBe(
    true,
  );
  expect(share(all, ({ sectors }) => sectors === 128)).toBeCloseTo(0.25, 1);
  expect(share(all, ({ operation }) => operation === 'read')).toBeCloseTo(0.3, 1);
  expect(share(all, ({ sector }) => sector < 262144 + 20480)).toBeCloseTo(0.8, 1);
});

test('a shuffle takes each block once in a pass, in a new order each time', () => {
  const sectors = played([[{}, { pattern: 'shuffled', span: '1004k', bytes: '200%' }]]).map(
    ({ sector }) => sector,
  );
  const [first, second] = [sectors.slice(0, 251), sectors.slice(251)];
  for (const pass of [first, second])
    expect(pass.toSorted((a, b) => a - b)).toEqual(pass.map((_, i) => 8 * i));
  expect(first).not.toEqual(second);
});

test('streams run at once, each with its own depth, and the next phase waits for them and then idles', () => {
  const all = played(
    [
      [{}, { span: '1M', requests: 200, queue_depth: 4 }, { offset: '1M', span: '1M', think_time: '50ms' }],
      [{ idle_time: '9s' }, { offset: '2M', span: '1M', runtime: '1s' }],
    ],
    { 'disk.write_cache_size': 0 },
  );
  const [deep, slow, later] = [0, 1, 2].map((part) => all.filter(({ sector }) => sector >> 11 === part));
  const depth = (list) =>
    Math.max(
      ...list.map(
        (one) =>
          list.filter(({ startUs, endUs }) => startUs <= one.startUs && endUs > one.startUs + 0.01).length,
      ),
    );
  expect([deep.length, depth(deep), depth(slow)]).toEqual([200, 4, 1]);
  expect(slow[5].startUs - slow[4].endUs).toBeCloseTo(50_000);
  expect(later[0].startUs - Math.max(deep.at(-1).endUs, slow.at(-1).endUs)).toBeCloseTo(9e6);
  expect(later.at(-1).startUs - later[0].startUs).toBeLessThan(1e6);
  expect(later.at(-1).endUs - later[0].startUs).toBeGreaterThanOrEqual(1e6);
});

test('flushes and bursts come as often as they are set', () => {
  const all = played([
    [{}, { requests: 5, flush_every: 2, final_flush: 1, burst_requests: 3, burst_pause: '2s' }],
  ]);
  expect(all.map(({ operation }) => operation[0]).join('')).toBe('wwfwwfwf');
  expect(all[4].startUs - all[3].endUs).toBeCloseTo(2e6);
});

test('a stream sends the same requests on any disk', () => {
  const phases = [[{}, { span: '1M', requests: 300 }, { offset: '1M', span: '1M', think_time: '9ms' }]];
  const own = (kind) =>
    played(phases, { 'disk.kind': kind })
      .map(({ sector }) => sector)
      .filter((sector) => sector < 2048);
  expect(own('drive-managed')).toEqual(own('conventional'));
});

test.each(WORKLOAD_PRESETS.map(({ name }) => name))(
  '%s plays cleanly, survives a checkpoint, and is saved whole',
  (name) => {
    const scenario = scenarioWith({ phases: name, 'volume.size': '64M' });
    expect(decodeScenario(new TextEncoder().encode(encodeScenario(scenario)))).toEqual(scenario);
    const simulation = Simulation.create(scenario);
    while (simulation.state.host.played < 100) simulation.step();
    const copy = Simulation.restore(simulation.checkpoint());
    simulation.run();
    copy.run();
    expect(simulation.state.host).toMatchObject({ mismatches: 0, firstError: null });
    expect(stateHash(copy)).toBe(stateHash(simulation));
  },
);

test('passes end a stream whose pattern never comes to the end of its region', () =>
  expect(played([[{}, { pattern: 'zipf', span: '40k', passes: 3 }]])).toHaveLength(30));

test('an extra setting is stored only while it is not at its default', () => {
  const stream = (more) => scenarioWith(changesOf([[{}, { requests: 1, ...more }]])).phases[0].streams[0];
  expect(stream({ gap: 0, verify: 0, zone_mode: 'none' })).toStrictEqual(stream({}));
  expect(stream({ gap: '-8k' })).toStrictEqual({ ...stream({}), gap: -8192 });
  expect(stream({})).not.toHaveProperty('gap');
});

test.each([
  [{}, 'phase1.stream1.requests: the phase would never end'],
  [{ requests: 1, sizes: '4k/60:8k/60' }, 'add up to 120'],
  [{ requests: 1, sizes: '1000' }, '"1000" is not whole sectors'],
  [{ requests: 1, offset: '100%' }, 'span: it leaves 0 B'],
  [{ requests: 1, read_percent: '1,500' }, 'is ambiguous'],
  [{ requests: 1, after: '1' }, 'after: it can wait only for earlier streams'],
  [{ requests: 1, zone_mode: 'zbd', span: '1M' }, 'span: it holds no whole zone of 8 MiB'],
  [{ requests: 1, zone_mode: 'zbd', zone_size: '4k', sizes: '8k' }, 'more than the 4 KiB that a zone holds'],
  [{ passes: 1, list: 'w 0' }, '"w 0" is not of the form'],
  [{ passes: 1, list: 'f' }, 'list: it has no read, write or discard'],
  [{ requests: 1, depth: 4 }, '"depth" is none of'],
])('refuses stream %#', (stream, message) => expect(() => played([[{}, stream]])).toThrow(message));
