import { expect, test } from 'vitest';
import { Simulation } from '../../run/simulation.ts';
import { stateHash } from '../../run/state-hash.ts';
import { decodeJobFile } from '../../scenario/job-scenario.ts';
import { changesOfDrafts } from '../../scenario/phase-fields.ts';
import { decodeScenario, encodeScenario } from '../../scenario/scenario-file.ts';
import { WORKLOAD_PRESETS } from '../../scenario/workload-presets.ts';
import { scenarioWith, simulate } from '../../testing/scenarios.ts';

const changesOf = (phases) =>
  changesOfDrafts(phases.map(([settings, ...streams]) => ({ settings, streams })));
const jobs = (text) => decodeJobFile(new TextEncoder().encode(text));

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

test.each([
  [{}, 'phase1.stream1.requests: the phase would never end'],
  [{ requests: 1, sizes: '4k/60:8k/60' }, 'add up to 120'],
  [{ requests: 1, sizes: '1000' }, '"1000" is not whole sectors'],
  [{ requests: 1, offset: '100%' }, 'span: it leaves 0 B'],
  [{ requests: 1, read_percent: '1,500' }, 'is ambiguous'],
  [{ requests: 1, depth: 4 }, '"depth" is none of'],
])('refuses stream %#', (stream, message) => expect(() => played([[{}, stream]])).toThrow(message));

test('a job file becomes phases, with its files side by side and its ignored options listed', () => {
  const { drafts, warnings } = jobs(
    '[global]\nsize=8m\ndirect=1 ; raw\nioengine=libaio\n[a]\nrw=randrw\nrwmixwrite=30\nbsrange=4k-16k\nnumjobs=2\niodepth=8\nfsync=4\n' +
      '[b]\nstonewall\nrw=write\nbs=4k,64k\noffset=1m\nthinktime=500\nruntime=2m\ntime_based\n[c]\nfilename=/dev/sdb\nrw=randread\nrandom_distribution=zipf:0.5\nio_size=1m\nioengine=psync\niodepth=2',
  );
  expect(drafts.map(({ streams }) => streams)).toEqual([
    [
      {
        sizes: '4k-16k',
        read_percent: '70',
        span: '8M',
        bytes: '100%',
        copies: '2',
        copy_offset: '8M',
        queue_depth: '8',
        flush_every: '4',
      },
    ],
    [
      {
        pattern: 'sequential',
        sizes: '64k',
        offset: '17M',
        span: '8M',
        runtime: '2min',
        burst_requests: '1',
        burst_pause: '500us',
      },
      { pattern: 'zipf', zipf_theta: '0.5', read_percent: '100', volume: '1', span: '8M', bytes: '1M' },
    ],
  ]);
  expect(warnings).toEqual([
    'these options are ignored: direct (line 3)',
    expect.stringContaining('job "c": iodepth is 1'),
  ]);
});

// As real fio's iolog shows them.
test.each([
  ['4k/50:64k/10', '4k/90:64k/10'],
  ['8k/20:4k/20:16k/20:64k/10', '8k/20:4k/20:16k/50:64k/10'],
])('what bssplit=%s leaves of 100 goes to its largest share', (split, sizes) => {
  const { drafts, warnings } = jobs(`[a]\nsize=8m\nbssplit=${split}`);
  expect(drafts[0].streams[0].sizes).toBe(sizes);
  expect(warnings).toEqual([expect.stringContaining('bssplit’s shares add up to')]);
});

test('a range of start delays gives its middle, and says so', () => {
  const { drafts, warnings } = jobs('[a]\nsize=8m\nstartdelay=2-6');
  expect(drafts[0].streams[0].start_delay).toBe('4s');
  expect(warnings).toEqual([expect.stringContaining('the middle of its range')]);
});

test.each([
  ['[global]\nbs=4k', 'it has no job'],
  ['[a]\nrw=sideways', 'line 2: rw: "sideways" is none of'],
  ['[a]\n\nsize=${SIZE}', 'line 3: size: variables are not expanded'],
  ['[a]\nbs=4KiB', 'line 2: bs: "4000" is not whole sectors'],
  ['[a]\ninclude other.fio', 'line 2: "include other.fio" includes another file'],
  ['[a]\nioengine=libaio\niodepth=99999', 'line 1: job "a": queue_depth: "99999" is out of range'],
])('refuses job file %#', (text, message) => expect(() => jobs(text)).toThrow(message));
