import { describe, expect, test } from 'vitest';
import { timeOf } from '../../media/completion.ts';
import { stampRun } from '../../media/payload.ts';
import { figuresOf } from '../../report/report.ts';
import { Simulation } from '../../run/simulation.ts';
import { stateHash } from '../../run/state-hash.ts';
import { consoleOf } from '../../testing/console.ts';
import { diskFixture } from '../../testing/disks.ts';
import { contentsOf, simulate, writeNumbers } from '../../testing/scenarios.ts';

const CONVENTIONAL = { 'disk.kind': 'conventional' };
const ROTATION_US = 60e6 / 5980;

const write = (disk, sector, sectors, number, fua = false) =>
  disk.write(0, sector, [stampRun(sector, sectors, number)], fua);

function figures(changes, preset = 'smr-drive-managed') {
  const plain = { 'workload.think_time': 0, 'workload.burst_requests': 0, 'workload.request_size': '4k' };
  const simulation = simulate({ ...plain, ...changes }, null, preset);
  simulation.run();
  const all = figuresOf(simulation);
  expect(all).toMatchObject({ errors: 0, mismatches: 0 });
  return { ...all, perSecond: all.requests / all.simulatedSeconds };
}

describe('the queue', () => {
  const READS = { ...CONVENTIONAL, 'workload.read_percent': 100, 'workload.requests': 1500 };

  /** The first read takes the head to the middle, and the others arrive while it is on its way. */
  function orderOf(scheduler, sectors, depth = 32) {
    const fixture = diskFixture({ ...CONVENTIONAL, 'disk.scheduler': scheduler, 'disk.queue_depth': depth });
    const done = [4096, ...sectors].map((sector) => fixture.disk.read(0, sector, 1, []));
    const wasUnknown = done.slice(1).every((each) => timeOf(each) === Infinity);
    fixture.idleUntil(1e6);
    const times = done.slice(1).map(timeOf);
    return {
      wasUnknown,
      order: sectors.toSorted((a, b) => times[sectors.indexOf(a)] - times[sectors.indexOf(b)]),
    };
  }

  test('each scheduler has its order, and a command’s time is not known until it starts', () => {
    const sectors = [8000, 100, 5000, 3900, 2000];
    expect(orderOf('arrival', sectors).order).toEqual(sectors);
    expect(orderOf('elevator', sectors)).toEqual({ wasUnknown: true, order: [5000, 8000, 100, 2000, 3900] });
    expect(orderOf('nearest', sectors).order[0]).toBe(3900);
    // The drive sees only the two oldest at a time.
    expect(orderOf('elevator', sectors, 2).order).toEqual([8000, 100, 3900, 5000, 2000]);
  });

  test('a deeper queue is quicker, unless it is served in order of arrival', () => {
    const rate = (scheduler, depth) =>
      figures({ ...READS, 'disk.scheduler': scheduler, 'workload.queue_depth': depth }).perSecond;
    const one = rate('nearest', 1);
    expect(rate('arrival', 16) / one).toBeCloseTo(1, 1);
    expect(rate('elevator', 16)).toBeGreaterThan(1.1 * one);
    expect(rate('nearest', 16)).toBeGreaterThan(1.1 * rate('elevator', 16));
  });

  test('ageing keeps a distant command from waiting for ever', () => {
    const longest = (ageing) =>
      figures({
        ...CONVENTIONAL,
        'disk.read_cache_size': 0,
        'disk.queue_ageing': ageing,
        'phase1.stream1.span': '1M',
        'phase1.stream1.read_percent': 100,
        'phase1.stream1.queue_depth': 24,
        'phase1.stream1.requests': 0,
        'phase1.stream1.runtime': '20s',
        'phase1.stream2.offset': '90%',
        'phase1.stream2.read_percent': 100,
        'phase1.stream2.start_delay': '1s',
        'phase1.stream2.requests': 1,
      }).latencyMs.max;
    expect(longest(0)).toBeGreaterThan(18_000);
    expect(longest(0.01)).toBeLessThan(4000);
  });

  test('a run with commands in the queue is saved and goes on as if it had not been', () => {
    const changes = { 'workload.read_percent': 50, 'workload.queue_depth': 40, 'workload.requests': 3000 };
    const simulation = simulate({ ...changes, 'workload.think_time': 0 }, null, 'smr-drive-managed');
    while (simulation.state.host.played < 2500) simulation.step();
    expect(simulation.stack.disks[0].controller.state.queue.length).toBeGreaterThan(10);
    const copy = Simulation.resume(simulation.snapshot(), {});
    for (const run of [simulation, copy]) run.run();
    expect([stateHash(copy), figuresOf(copy).mismatches]).toEqual([stateHash(simulation), 0]);
  });

  test('a warm-up leaves out exactly its own requests, although some end after later ones', () => {
    const simulation = simulate(
      { ...READS, 'workload.queue_depth': 16, 'run.warmup': 500 },
      null,
      'smr-drive-managed',
    );
    simulation.run();
    expect(simulation.state.host.latencies.count).toBe(1000);
  });

  test('appends to zones keep their order through the queue and the cache', () => {
    for (const size of [0, '256k', '32M']) {
      const changes = {
        'disk.write_cache_size': size,
        'workload.queue_depth': 32,
        'workload.requests': 6000,
      };
      const simulation = simulate({ ...changes, 'workload.think_time': 0 }, null, 'smr-host-managed');
      simulation.run();
      simulation.flush();
      expect(simulation.stack.disks[0].platter.state.destroyedSectors).toBe(0);
      expect(figuresOf(simulation).errors).toBe(0);
    }
  });
});

describe('the write cache', () => {
  test('joins writes, and destages them in order of address', () => {
    const fixture = diskFixture({ ...CONVENTIONAL, 'disk.scheduler': 'elevator' });
    const { disk } = fixture;
    const done = [
      [4000, 8],
      [100, 8],
      [108, 8],
      [104, 8],
      [2000, 8],
    ].map(([at, n], i) => write(disk, at, n, i + 1));
    expect(Math.max(...done)).toBeLessThan(200);
    expect(contentsOf(disk).slice(100, 116).join('')).toBe('2222444444443333');
    expect(disk.platter.state.dataSectors).toBe(0);
    const places = [];
    fixture.world.detailListener = { note: (detail) => places.push([detail.sector, detail.sectors]) };
    fixture.idleUntil(1e6);
    expect(places).toEqual([
      [100, 16],
      [2000, 8],
      [4000, 8],
    ]);
  });

  test('a power cut takes what was neither flushed nor written with FUA', () => {
    const { disk } = diskFixture(CONVENTIONAL);
    write(disk, 0, 1, 1);
    disk.flush(0);
    write(disk, 100, 1, 2);
    disk.serveUntil(write(disk, 200, 1, 3, true));
    expect(disk.recover().writes).toBe(1);
    expect([0, 100, 200].map((sector) => contentsOf(disk)[sector])).toEqual([1, 0, 3]);
  });

  test('a FUA write is not overwritten by older data from the cache', () => {
    const fixture = diskFixture(CONVENTIONAL);
    write(fixture.disk, 0, 8, 1);
    write(fixture.disk, 4, 8, 2, true);
    fixture.idleUntil(1e6);
    fixture.disk.recover();
    expect(contentsOf(fixture.disk).slice(0, 12).join('')).toBe('111122222222');
  });

  test.each([0, 1])('with torn_writes=%i, a cut leaves a write’s first part or nothing', (torn) => {
    const { disk } = diskFixture({ ...CONVENTIONAL, 'disk.torn_writes': torn });
    write(disk, 0, 64, 1);
    disk.recover();
    expect(contentsOf(disk).slice(0, 64).join('')).toMatch(torn ? /^1+0+$/ : /^0+$/);
  });

  test('a zone’s write pointer goes back to what survived', () => {
    const { run, lines } = consoleOf(
      { 'disk.band_size': '64k', 'disk.bands': 4, 'workload.requests': 0 },
      'smr-host-managed',
    );
    run('write 128 8; flush; write 136 120; write 256 8; powercut');
    expect(lines('zone report').slice(1, 3)).toEqual([
      expect.stringMatching(/wptr 0x000008 .*\(cl\)/),
      expect.stringMatching(/wptr 0x000000 .*\(em\)/),
    ]);
    expect(run('write 136 8; read 128 8')).toEqual([
      expect.stringMatching(/^ok/),
      expect.stringMatching(/^ok/),
    ]);
  });

  test('without it, a small append waits for its sector to come round', () => {
    const APPENDS = {
      ...CONVENTIONAL,
      'workload.pattern': 'sequential',
      'workload.requests': 200,
      'run.warmup': 1,
    };
    const meanUs = (changes) => 1000 * figures({ ...APPENDS, ...changes }).latencyMs.mean;
    expect(meanUs({ 'disk.write_cache_size': 0 }) / ROTATION_US).toBeCloseTo(1, 1);
    expect(meanUs({})).toBeLessThan(200);
  });

  test.each(['smr-drive-managed', 'bcache-cmr', 'pool'])(
    'in %s, a drive that ignores flushes loses what the host had flushed',
    (preset) => {
      const lostBy = (ignores) => {
        const own = {
          'bcache-cmr': { 'cache.cache_mode': 'writearound' },
          pool: {
            'pool.members': 'ssd:8M+conventional',
            'pool.foreground_target': 'hdd',
            'volume.size': '8M',
          },
        }[preset];
        const { run, simulation } = consoleOf({ ...own, 'disk.ignore_flushes': ignores }, preset);
        run('write 0 8; write 4000 8; flush; powercut; recover');
        return simulation.state.outage.survival.flushedLost;
      };
      expect([lostBy(0), lostBy(1)]).toEqual([0, 2]);
    },
  );
});

describe('reading', () => {
  const STREAM = {
    ...CONVENTIONAL,
    'workload.pattern': 'sequential',
    'workload.read_percent': 100,
    'workload.request_size': '256k',
    'workload.requests': 400,
  };
  const PLATTER_BYTES_A_SECOND = 2 ** 20 / (ROTATION_US / 1e6);
  const share = (changes) => {
    const { bytesRead, simulatedSeconds } = figures({ ...STREAM, ...changes });
    return bytesRead / simulatedSeconds / PLATTER_BYTES_A_SECOND;
  };

  test('read-ahead lets one read at a time go at the speed of the platter, and no quicker', () => {
    expect(share({})).toBeGreaterThan(0.97);
    expect(share({})).toBeLessThanOrEqual(1);
    expect(share({ 'disk.read_ahead': 0 })).toBeLessThan(0.25);
  });

  test('after a long pause, only as much as read_ahead is there at once', () => {
    const { disk, idleUntil } = diskFixture({ ...CONVENTIONAL, 'disk.read_ahead': '32k' });
    disk.read(0, 0, 32, []);
    const tookUs = [];
    for (let i = 1, timeUs = 1e6; i <= 4; timeUs += tookUs[i++ - 1]) {
      idleUntil(timeUs);
      tookUs.push(disk.read(timeUs, 32 * i, 32, []) - timeUs);
    }
    expect(tookUs.map((us) => us < 500)).toEqual([true, true, false, false]);
  });

  test('the read cache answers a second read, with the latest data', () => {
    const fixture = diskFixture(CONVENTIONAL);
    const { disk } = fixture;
    disk.read(0, 800, 8, []);
    disk.serveUntil(write(disk, 804, 2, 7, true));
    const data = [];
    expect(disk.read(1e6, 800, 8, data) - 1e6).toBeLessThan(200);
    expect(writeNumbers(data, 800).join('')).toBe('00007700');
    expect(fixture.of('drive-cache-hit')).toMatchObject([{ source: 'read-cache' }]);
  });
});

test('a log is quick at random writes because it appends, and gains nothing from shingles', () => {
  const seconds = (changes) =>
    figures({ 'workload.requests': 30_000, ...changes }, 'smr-log').simulatedSeconds;
  expect(seconds({})).toBeLessThan(seconds(CONVENTIONAL));
  expect(seconds({ 'disk.overlap_tracks': 0 })).toBeLessThanOrEqual(seconds({}));
  expect(() => figures({ 'disk.overlap_tracks': 0 })).toThrow('set disk.kind=conventional');
});

describe('with equal settings over 1,000 bands', () => {
  const ratio = (changes) => {
    const [shingled, conventional] = ['drive-managed', 'conventional'].map(
      (kind) => figures({ 'volume.size': '8000M', 'disk.kind': kind, ...changes }).simulatedSeconds,
    );
    return shingled / conventional;
  };

  test('sustained random writes are several times slower on shingles', () =>
    expect(ratio({ 'workload.requests': 7000, 'run.warmup': 4000 })).toBeGreaterThan(5));

  test('sequential writes are about equal, also over old data', () => {
    const passes = {
      'workload.pattern': 'sequential',
      'workload.request_size': '1M',
      'workload.requests': 16_000,
    };
    expect(ratio(passes)).toBeCloseTo(1, 1);
  });
});
