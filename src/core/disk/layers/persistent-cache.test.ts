import { expect, test } from 'vitest';
import { stampRun } from '../../media/payload.ts';
import { consoleOf } from '../../testing/console.ts';
import { diskFixture as withController, NO_QUEUE_OR_CACHE } from '../../testing/disks.ts';
import { contentsOf, writeNumbers } from '../../testing/scenarios.ts';

const BAND = 256;

const diskFixture = (changes) => withController({ ...NO_QUEUE_OR_CACHE, ...changes });

function scatter({ disk }, count) {
  const latencies = [];
  for (let i = 0, timeUs = 0; i < count; i++) {
    const sector = (i % 30) * BAND + Math.floor(i / 30);
    latencies.push(disk.write(timeUs, sector, [stampRun(sector, 1, i + 1)]) - timeUs);
    timeUs += latencies[i];
  }
  return latencies;
}

test('without stretches, the write that finds the map full waits for two whole bands', () => {
  const fixture = diskFixture({ 'disk.map_entries': 60, 'disk.cleaning_stretch': 0 });
  const latencies = scatter(fixture, 61);
  expect(latencies[60]).toBeGreaterThan(30 * Math.max(...latencies.slice(0, 60)));
  expect(fixture.of('band-cleaned').map((event) => event.reason)).toEqual(['forced', 'forced']);
});

test('in stretches, writes are served in the middle of a band, and none waits for a whole one', () => {
  const fixture = diskFixture({
    'disk.map_entries': 400,
    'disk.cache_size': '4M',
    'disk.cleaning_stretch': '50ms',
  });
  const latencies = scatter(fixture, 600);
  const quickestBand = Math.min(...fixture.of('band-cleaned').map(({ durationUs }) => durationUs));
  expect(fixture.of('cleaning-paused').length).toBeGreaterThan(2 * fixture.of('band-cleaned').length);
  expect(Math.max(...latencies)).toBeLessThan(quickestBand / 2);
});

test.each([
  [1, 0],
  [0, 2],
])('with reuse_entries=%i, overwriting one sector again and again cleans %i times', (reuses, cleanings) => {
  const fixture = diskFixture({ 'disk.reuse_entries': reuses, 'disk.cleaning_stretch': 0 });
  for (let i = 1; i <= 150; i++) fixture.disk.write(0, 5, [stampRun(5, 1, i)]);
  expect(fixture.of('band-cleaned')).toHaveLength(cleanings);
});

test.each([
  [1, 8],
  [0, 0],
])(
  'with cache_off_pointer=%i, a host-aware drive stages %i sectors that lie beyond the pointer',
  (on, staged) => {
    const { disk } = diskFixture({ 'disk.kind': 'host-aware', 'disk.cache_off_pointer': on });
    disk.write(0, BAND, [stampRun(BAND, 8, 1)]);
    disk.write(0, BAND + 100, [stampRun(BAND + 100, 8, 2)]);
    expect(disk.stagedSectors()).toBe(staged);
  },
);

test('a host-aware drive rewrites only the tracks that hold something, and can then be appended to', () => {
  const fixture = diskFixture({ 'disk.kind': 'host-aware' });
  const write = (at, number) =>
    fixture.disk.write(fixture.world.clock.nowUs, BAND + at, [stampRun(BAND + at, 4, number)]);
  write(10, 1);
  write(170, 2);
  fixture.idleUntil(60e6);
  expect(fixture.of('band-cleaned')).toMatchObject([{ mergedSectors: 8, rewrittenSectors: 14 + 14 }]);
  write(174, 3);
  expect(fixture.disk.stagedSectors()).toBe(0);
});

test('an idle drive cleans after a second, unless it is lazy', () => {
  for (const [cleaning, bands] of [
    ['aggressive', 5],
    ['lazy', 0],
  ]) {
    const fixture = diskFixture({ 'disk.cleaning': cleaning });
    scatter(fixture, 5);
    fixture.idleUntil(0.99e6);
    expect(fixture.of('cleaning')).toEqual([]);
    fixture.idleUntil(60e6);
    expect(fixture.of('band-cleaned')).toHaveLength(bands);
    expect(fixture.disk.stagedSectors()).toBe(5 - bands);
  }
});

test('cleaning rewrites from the first dirty track, in rounds of read, merge, backup and rewrite', () => {
  const fixture = diskFixture({});
  fixture.disk.write(0, 70, [stampRun(70, 1, 1)]);
  fixture.idleUntil(60e6);
  const round = (tracks) => ['read', 'merge', 'backup', 'rewrite'].map((phase) => `${phase} ${tracks}`);
  expect(
    fixture.of('cleaning').map((event) => `${event.phase} ${event.firstTrack}-${event.endTrack}`),
  ).toEqual([...round('2-5'), ...round('5-8')]);
  expect(fixture.of('band-cleaned')[0]).toMatchObject({ mergedSectors: 1, rewrittenSectors: 192 });
});

test.each(['0', '100ms'])(
  'with stretches of %s, a read in the middle of a cleaning gets undamaged data',
  (stretch) => {
    const fixture = diskFixture({ 'disk.cleaning_stretch': stretch });
    const { disk, world } = fixture;
    disk.write(0, 0, [stampRun(0, BAND, 1)]);
    disk.write(0, 0, [stampRun(0, 1, 2)]);
    const expected = [2, ...new Array(BAND - 1).fill(1)];
    while (!fixture.of('cleaning').some((event) => event.phase === 'rewrite'))
      fixture.idleUntil(world.clock.nowUs + 1000);
    expect(writeNumbers(disk.platter.store.read(disk.homeOf(0), BAND), 0)).toContain(-1);
    expect(contentsOf(disk).slice(0, BAND)).toEqual(expected);
    const data = [];
    disk.read(world.clock.nowUs, 0, BAND, data);
    // Only a drive that does not yield finishes the band first.
    expect(fixture.of('band-cleaned')).toHaveLength(stretch === '0' ? 1 : 0);
    expect(writeNumbers(data, 0)).toEqual(expected);
  },
);

test('a long sequential run into empty bands skips the cache', () => {
  const { disk } = diskFixture({ 'disk.sequential_cutoff': '64k' });
  for (let sector = 0; sector < 2048; sector += 32) disk.write(0, sector, [stampRun(sector, 32, 1)]);
  expect(disk.stagedSectors()).toBe(96);
});

test('a write that arrives in the middle of its band’s cleaning is kept while the log goes round', () => {
  const { run } = consoleOf({}, 'smr-drive-managed');
  run('write 0 8; flush; wait 1010ms; write 100 8; flush');
  for (let band = 1; band <= 45; band++) run(`write ${16384 * band + 64} 2048; flush`);
  expect(run('read 100 8')).toEqual([expect.stringContaining('ok: 8 sectors of write 2')]);
});
