import { expect, test } from 'vitest';
import { stampRun } from '../../media/payload.ts';
import { diskFixture } from '../../testing/disks.ts';
import { contentsOf, writeNumbers } from '../../testing/scenarios.ts';

const BAND = 256;

function scatter({ disk }, count) {
  const latencies = [];
  for (let i = 0, timeUs = 0; i < count; i++) {
    const sector = (i % 30) * BAND + Math.floor(i / 30);
    latencies.push(disk.write(timeUs, sector, [stampRun(sector, 1, i + 1)]) - timeUs);
    timeUs += latencies[i];
  }
  return latencies;
}

test('random writes are faster than on a conventional disk until the map is full', () => {
  const fixture = diskFixture({ 'disk.map_entries': 60 });
  const latencies = scatter(fixture, 61);
  const sum = (values) => values.slice(0, 60).reduce((a, b) => a + b);
  expect(sum(latencies)).toBeLessThan(sum(scatter(diskFixture({ 'disk.kind': 'conventional' }), 60)) / 2);
  expect(latencies[60]).toBeGreaterThan(sum(latencies));
  expect(fixture.of('band-cleaned').map((event) => event.reason)).toEqual(['forced', 'forced']);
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

test('a read that arrives during cleaning waits for the band, and nothing is damaged meanwhile', () => {
  const fixture = diskFixture({});
  const { disk, world } = fixture;
  disk.write(0, 0, [stampRun(0, BAND, 1)]);
  disk.write(0, 0, [stampRun(0, 1, 2)]);
  const expected = [2, ...new Array(BAND - 1).fill(1)];
  while (!fixture.of('cleaning').some((event) => event.phase === 'rewrite'))
    fixture.idleUntil(world.clock.nowUs + 1000);
  expect(writeNumbers(disk.platter.store.read(disk.homeOf(0), BAND), 0)).toContain(-1);
  expect(contentsOf(disk).slice(0, BAND)).toEqual(expected);
  const data = [];
  expect(disk.read(world.clock.nowUs, 0, BAND, data) - world.clock.nowUs).toBeGreaterThan(200_000);
  expect(writeNumbers(data, 0)).toEqual(expected);
});

test('a long sequential run into empty bands skips the cache', () => {
  const { disk } = diskFixture({ 'disk.sequential_cutoff': '64k' });
  for (let sector = 0; sector < 2048; sector += 32) disk.write(0, sector, [stampRun(sector, 32, 1)]);
  expect(disk.stagedSectors()).toBe(96);
});
