import { describe, expect, test } from 'vitest';
import { iologOfRun } from '../../run/export-iolog.ts';
import { Simulation } from '../../run/simulation.ts';
import { stateHash } from '../../run/state-hash.ts';
import { changesForJobZones } from '../../scenario/job-zones.ts';
import { changesOfDrafts } from '../../scenario/phase-fields.ts';
import { zoneWarnings } from '../../scenario/phase-zones.ts';
import { decodeScenario, encodeScenario } from '../../scenario/scenario-file.ts';
import { iosOfJob, readJobText } from '../../testing/fio-jobs.ts';
import { simulate } from '../../testing/scenarios.ts';

const lines = (text) => text.replaceAll(' ', '\n');
const spell = ({ operation, volume, sector }) => `${operation[0]}${volume ? `${volume}:` : ''}${sector / 2}`;
/** Each request's operation, and its offset in KiB. */
const sent = (text, given = {}) => iosOfJob(lines(text), given).map(spell).join(' ');
const runOf = (text, preset, more = {}) =>
  simulate({ ...changesOfDrafts(readJobText(lines(text)).drafts), ...more }, null, preset);

// These are from the logs of fio 3.33, with each further file placed after the one before.
test.each([
  ['rw=write filesize=32k size=25% offset=8k', 'w8 w12'],
  ['rw=write filesize=16k offset=4k', 'w4 w8 w12'],
  ['rw=write size=16k offset=30%', 'w8 w12 w16 w20'],
  ['rw=write size=8k io_size=20k loops=2', 'w0 w4 w0 w4 w0 w4'],
  ['rw=write size=16k nrfiles=2', 'w0 w8 w4 w12'],
  ['rw=write size=16k filename=/dev/sdb:/dev/sdc', 'w0 w1:0 w4 w1:4'],
  ['rw=write filesize=16k numjobs=2 offset_increment=12k filename=a', 'w0 w12 w4 w8 w12'],
  ['rw=write:4k size=16k', 'w0 w8 w0 w8'],
  ['rw=write:4k size=16k filename=/dev/sdb', 'w0 w8'],
  ['rw=read:-8k size=16k', 'r0 r8 r4 r0'],
  ['rw=trimwrite size=8k', 'd0 w0 d4 w4'],
  ['rw=write size=12k verify=md5 verify_backlog=2', 'w0 w4 r0 r4 w8 r8'],
  ['rw=write size=8k verify=md5 verify_only', 'r0 r4'],
  ['rw=write size=16k filename=/dev/sdb zonemode=strided zonesize=4k zoneskip=16k', 'w0 w20 w40 w60'],
  ['rw=write size=8k filename=a [b] filename=a wait_for=a [c] ioengine=net', 'w0 w4 r0 r4'],
])('%s', (options, requests) => expect(sent(`[a] ${options}`)).toBe(requests));

test('a block that is not whole sectors covers every sector that it touches', () => {
  const ios = iosOfJob(lines('[a] rw=write bs=2300 size=6900'));
  expect(ios.map(({ sector, sectors }) => [sector, sectors])).toEqual([
    [0, 5],
    [4, 5],
    [8, 6],
  ]);
});

test('random runs go on in order, or stay where they are', () => {
  const steps = (more) => {
    const ios = iosOfJob(lines(`[a] rw=randread:4 size=1g number_ios=8 ${more}`));
    return ios.slice(1).map(({ sector }, i) => Math.min(9, Math.abs(sector - ios[i].sector)));
  };
  expect(steps('')).toEqual([8, 8, 8, 9, 8, 8, 8]);
  expect(steps('rw_sequencer=identical')).toEqual([0, 0, 0, 9, 0, 0, 0]);
});

test('reads and writes each keep to their own rate, whatever the mix', () => {
  const ios = iosOfJob(lines('[a] rw=randrw rwmixread=10 size=64m rate_iops=100,20 runtime=2'));
  const times = (kind) =>
    ios.filter(({ operation }) => operation === kind).map(({ notBeforeUs }) => notBeforeUs);
  expect([times('read').length, times('write').length]).toEqual([200, 40]);
  expect(times('write')[10]).toBeCloseTo(500_000, -3);
});

test('Poisson arrivals have the rate on average, and a deviation as large as their mean', () => {
  const ios = iosOfJob(lines('[a] size=64m rate=40k rate_process=poisson number_ios=4001'));
  const gaps = ios.slice(1).map(({ notBeforeUs }, i) => (notBeforeUs - ios[i].notBeforeUs) / 100_000);
  expect(gaps.reduce((a, b) => a + b) / 4000).toBeCloseTo(1, 1);
  expect(Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - 1) ** 2, 0) / 4000)).toBeCloseTo(1, 1);
});

describe('jobs on a drive with a queue', () => {
  const logOf = (text) =>
    [
      ...[...iologOfRun(runOf(`[global] ioengine=libaio ${text}`, 'smr-drive-managed'), {})]
        .join('')
        .matchAll(/^(\d+) \S+ (r|w)\w+ \d/gm),
    ].map(([, time, letter]) => ({ time: Number(time), letter }));
  const lettersOf = (log) => log.map(({ letter }) => letter).join('');

  test('wait_for waits for every copy of that job, and for no other job', () => {
    const log = logOf(
      'size=64k iodepth=4 [a] rw=randwrite numjobs=2 [slow] rw=trim rate_iops=1 [b] wait_for=a',
    );
    expect(lettersOf(log)).toBe('w'.repeat(32) + 'r'.repeat(16));
    expect(log.at(-1).time).toBeLessThan(5e6);
  });

  test('flows keep their ratio while both run, however deep one queue is', () => {
    const log = logOf('size=1m [a] rw=randread flow=3 [b] rw=write iodepth=32 flow=1');
    expect(lettersOf(log.slice(0, 200)).match(/w/g).length).toBe(50);
    expect(log).toHaveLength(512);
  });

  test('exitall stops the others when the first job ends', () => {
    const log = logOf('size=1m exitall [a] rw=write rate_iops=10 number_ios=6 [b] rate_iops=4');
    expect(lettersOf(log).match(/r/g)).toHaveLength(3);
  });
});

describe('read_iolog', () => {
  const files = {
    two: 'fio version 2 iolog\nv add\nv open\nv write 12288 8192\nv sync 0 0\nv read 0 4096\n',
    three: 'fio version 3 iolog\n0 /dev/sdb add\n10 /dev/sdb write 0 4096\n5010 /dev/sdc trim 8192 4096\n',
  };

  test.each([
    ['[a] read_iolog=two loops=2', 'w12 f0 r0'],
    ['[a] read_iolog=two replay_scale=2 replay_align=4096', 'w4 f0 r0'],
    ['[a] read_iolog=three', 'w0 d1:8'],
    ['[a] read_iolog=three replay_redirect=/dev/sdd', 'w0 d8'],
    ['[fill] filename=v rw=write size=4k [a] stonewall read_iolog=two', 'w0 w12 f0 r0'],
    ['[a] read_iolog=two:three numjobs=2', 'w12 w1:0 f0 r0 d2:8'],
  ])('%s', (text, requests) => expect(sent(text, { files })).toBe(requests));

  test.each([
    ['', 5000],
    ['replay_time_scale=200', 2500],
    ['replay_no_stall=1', 100],
  ])('with %j the second request comes after %i µs', (option, us) => {
    const [first, second] = iosOfJob(lines(`[a] read_iolog=three ${option}`), { files });
    expect(second.notBeforeUs - first.notBeforeUs).toBe(us);
  });

  test('a long log is a trace, which cannot play beside other jobs', () => {
    const given = { files: { long: `fio version 2 iolog\n${'v write 0 512\n'.repeat(10_001)}` } };
    const { trace } = readJobText('[a]\nread_iolog=long\nreplay_no_stall=1', given);
    expect(trace).toEqual({ file: 'long', timeScale: 0, queueDepth: 1 });
    expect(() => readJobText('[a]\nread_iolog=long\n[b]', given)).toThrow('can be played only by itself');
  });
});

describe('zonemode=zbd on a host-managed disk', () => {
  const DISK = {
    'disk.band_size': '1M',
    'volume.size': '16M',
    'disk.restrict_reads': '1',
    'disk.conventional_bands': '0',
  };
  const zoned = (text, more = {}) =>
    runOf(
      `[global] filename=/dev/sdb zonemode=zbd bs=128k ioengine=libaio iodepth=4 ${text}`,
      'smr-host-managed',
      { ...DISK, ...more },
    );
  const LIMITED = { 'disk.max_active': '3', 'disk.zone_capacity': '768k', 'disk.conventional_bands': '2' };

  test.each([
    ['[a] rw=write size=2z io_size=5z', {}, { writes: 40, resets: 3 }],
    ['[a] rw=randwrite', {}, { writes: 128, resets: 0 }],
    ['[a] rw=randwrite numjobs=4 max_open_zones=2', {}, { writes: 512 }],
    ['[a] rw=randwrite numjobs=4', LIMITED, { writes: 512 }],
    ['[a] rw=write', LIMITED, { writes: 100, resets: 0 }],
    ['[a] rw=write numjobs=3 size=2z offset_increment=2z offset=2z', LIMITED, { writes: 36 }],
    ['[a] rw=randrw numjobs=2 bsrange=4k-256k io_size=40m', LIMITED, {}],
    ['[a] rw=randwrite verify=md5 max_open_zones=2 loops=2', {}, { writes: 256, reads: 256 }],
    ['[a] rw=write io_size=1536k [b] stonewall rw=read [c] stonewall rw=randread', {}, { reads: 12 + 128 }],
    ['[a] rw=write size=3z [b] stonewall rw=trim bs=1m', {}, { resets: 3, discards: 0 }],
    ['[a] rw=write size=4z zone_reset_threshold=0.25 zone_reset_frequency=0.5', {}, { resets: 12 }],
  ])('%s meets no error', (text, disk, expected) => {
    const run = zoned(text, disk);
    run.run();
    const { counters, zoneCounts, firstError, mismatches } = run.state.host;
    expect({ ...counters, resets: zoneCounts?.resets ?? 0, firstError, mismatches }).toMatchObject({
      ...expected,
      firstError: null,
      mismatches: 0,
    });
    expect(counters.writes).toBeGreaterThan(10);
  });

  test.each([
    ['max_open_zones=3', 3],
    ['max_open_zones=9 job_max_open_zones=1', 2],
  ])('with %s, two jobs keep %i zones open', (options, most) => {
    const run = zoned(`[a] rw=randwrite numjobs=2 ${options}`);
    const counts = new Set();
    for (; run.state.host.played < 200; run.step()) counts.add(run.stack.disks[0].table.limits.activeCount);
    expect(Math.max(...counts)).toBe(most);
  });

  test('the disk can take the zones of a job that has a size, unless the user has chosen others', () => {
    const changes = (text, chosen = {}) => changesForJobZones(zoned(text).state.scenario, chosen);
    expect(changes('[a] rw=write zonesize=4m size=3z')).toEqual({ 'disk.band_size': '4M' });
    expect(changes('[a] rw=write zonesize=4m size=3z', { 'disk.band_size': '1M' })).toEqual({});
    expect(changes('[a] rw=write zonesize=4m')).toEqual({});
  });

  test('another zonesize gives way to the disk’s, with a warning', () => {
    const run = zoned('[a] rw=randwrite zonesize=4m size=2z');
    run.run();
    expect(run.state.host.counters).toMatchObject({ writes: 64, errors: 0 });
    expect(zoneWarnings(run.state.scenario)).toEqual([expect.stringContaining('disk.band_size=4M')]);
  });
});

test.each(['smr-host-managed', 'bcache-smr'])(
  'a job with many extras survives saving and a checkpoint on %s',
  (preset) => {
    const run = runOf(
      '[global] size=16m zonemode=zbd filename=/dev/sdb [a] rw=randwrite bsrange=64k-256k verify=md5 flow=1 [b] rw=randrw bs=256k rate=9m rate_process=poisson flow=1 [c] wait_for=a bs=1m',
      preset,
    );
    const { scenario } = run.state;
    expect(decodeScenario(new TextEncoder().encode(encodeScenario(scenario)))).toEqual(scenario);
    while (run.state.host.played < 60) run.step();
    const copy = Simulation.restore(run.checkpoint());
    for (const each of [run, copy]) each.run();
    expect(run.state.host).toMatchObject({ mismatches: 0, firstError: null });
    expect(stateHash(copy)).toBe(stateHash(run));
  },
);
