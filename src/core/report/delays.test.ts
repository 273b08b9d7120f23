import { expect, test } from 'vitest';
import { readTrace, simulate, TINY } from '../testing/scenarios.ts';
import { reportOf } from './report.ts';
import { reportLines } from './report-text.ts';
import { seriesOf } from './series.ts';

/** Plays a run to its end, and notes when each command was issued and how long it took. */
function play(simulation) {
  const commands = [];
  simulation.listen(
    ({ timeUs, event }) => event.type === 'request-done' && commands.push({ timeUs, ...event }),
  );
  simulation.run();
  const report = reportOf(simulation);
  return { commands, report, text: reportLines(report).join('\n') };
}

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** A write every millisecond, each far from the last, which no disk keeps up with. */
const hurried = readTrace(
  Array.from({ length: 300 }, (_, i) => `${i * 10_000},host,0,Write,${((i * 37) % 300) << 20},4096,0\n`).join(
    '',
  ),
  { format: 'msr' },
);

test.each([0, 100])('the time spent in flushes is reported, after a warm-up of %i', (warmup) => {
  const { commands, report, text } = play(
    simulate({ ...TINY, 'workload.requests': 400, 'workload.flush_every': 10, 'run.warmup': warmup }),
  );
  const flushes = commands
    .slice(Math.max(0, 1.1 * warmup - 1))
    .filter(({ operation }) => operation === 'flush');
  const times = flushes.map(({ latencyUs }) => latencyUs / 1000);
  expect(report.flushes).toBe(flushes.length);
  expect(report.flushLatencyMs.total).toBeGreaterThan(0);
  expect(report.flushLatencyMs.total).toBeCloseTo(sum(times));
  expect(report.flushLatencyMs.mean).toBeCloseTo(sum(times) / times.length);
  expect(report.flushLatencyMs.max).toBeCloseTo(Math.max(...times));
  expect(text).toContain(`Flushes         ${flushes.length}, taking`);
});

test('a run that falls behind its trace says by how much, and times each request from its arrival', () => {
  const simulation = simulate({ 'cache.enabled': 0 }, hurried, 'bcache-cmr');
  const { commands, report, text } = play(simulation);
  const lagsUs = commands.map(({ timeUs }, i) => timeUs - i * 1000);
  const responsesMs = commands.map(({ latencyUs }, i) => (lagsUs[i] + latencyUs) / 1000);
  expect(report.lagSeconds.latest).toBeGreaterThan(1);
  expect(report.lagSeconds.latest).toBeCloseTo(lagsUs.at(-1) / 1e6, 6);
  expect(report.lagSeconds.max).toBeCloseTo(Math.max(...lagsUs) / 1e6, 6);
  expect(report.responseMs.mean).toBeCloseTo(sum(responsesMs) / 300);
  expect(report.responseMs.max).toBeCloseTo(Math.max(...responsesMs));
  expect(report.responseMs.mean).toBeGreaterThan(20 * report.latencyMs.mean);
  expect(text).toMatch(/Lag +[\d.]+ s behind/);
  expect(seriesOf(simulation).at(-1).lagSeconds).toBe(report.lagSeconds.latest);
});

test('a run that keeps up has no lag, and one without timestamps reports none', () => {
  const slow = play(
    simulate({ 'cache.enabled': 0, 'workload.time_scale': 100 }, hurried, 'bcache-cmr'),
  ).report;
  expect(slow.lagSeconds).toEqual({ latest: 0, max: 0 });
  expect(slow.responseMs).toEqual(slow.latencyMs);
  for (const changes of [{ 'workload.trace_timing': 'think-time' }, { 'workload.time_scale': 0 }])
    expect(play(simulate(changes, hurried)).report).toMatchObject({ responseMs: null, lagSeconds: null });
});

test('platter bytes are counted against what the workload wrote, not against what a cache lets through', () => {
  const load = { ...TINY, 'volume.size': '512k', 'workload.requests': 4000, 'workload.read_percent': 0 };
  const [cached, bare] = [1, 0].map(
    (enabled) => play(simulate({ ...load, 'cache.enabled': enabled })).report,
  );
  for (const { disk, bytesWritten } of [cached, bare])
    expect(disk.platterBytesPerByteWritten).toBe(
      (disk.mediaBytesWritten + disk.metadataBytesWritten) / bytesWritten,
    );
  expect(cached.disk.hostBytesWritten).toBeLessThan(cached.bytesWritten / 2);
  expect(cached.disk.platterBytesPerByteWritten).toBeLessThan(bare.disk.platterBytesPerByteWritten / 2);
  const reads = simulate({ 'workload.requests': 10, 'workload.read_percent': 100 });
  expect(play(reads).report.disk.platterBytesPerByteWritten).toBeNull();
});
