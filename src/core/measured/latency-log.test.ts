import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { traceSourceOf } from '../../adapters/trace-source.ts';
import { sharedData } from '../../cli/testing/smrlab.ts';
import { addLatency, createLatencies } from '../run/latency.ts';
import { figuresOfLog, pointsOfLog, spreadOfLog } from './figures.ts';
import { readLatencyLog } from './latency-log.ts';
import { isForCharts } from './log-files.ts';
import { spreadOfRun } from './spread.ts';
import { percentileOf } from './tally.ts';

function finish(steps) {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

function readAll(files) {
  const sources = Object.entries(files).map(([name, content]) => {
    const bytes = Buffer.from(content);
    return traceSourceOf(name, { sizeBytes: bytes.length, read: (at, n) => bytes.subarray(at, at + n) });
  });
  return finish(readLatencyLog(sources));
}

const read = (content, name = 'job_lat.1.log') => readAll({ [name]: content });
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
/** 200 writes, one after the other, of 9 and 11 ms in turn. */
const steady = (scale = 1, rest = '', startMs = 0) =>
  lines(200, (i) => `${startMs + 10 * i + 9 + (i % 2)}, ${(i % 2 ? 11_000 : 9000) * scale}, 1, 4096${rest}`);
const STEADY = { iops: 100, medianUs: 9000, p99Us: 11_000, longestUs: 11_000 };

test.skipIf(!sharedData('drives')).each([
  ['8G', 118.3, 0.105, 111, 2072, 104],
  ['128G', 59.8, 0.104, 162, 418, 126],
  ['4T', 4.42, 243, 483, 516, 245],
])('the log of a real Seagate Archive over %s gives its known figures', (span, ...known) => {
  const log = read(readFileSync(sharedData(`drives/iolog_${span}.log_lat.log`)));
  const { iops, medianUs, p99Us, longestUs } = figuresOfLog(log, log.guess.unit);
  const slow = log.tally.filter(([us]) => us > 50_000);
  const ms = (us) => (us < 1000 ? us : Math.round(us / 1000) * 1000) / 1000;
  // Over 128G the slow writes have two middle values, 125.49 and 125.55 ms. The known median is not the lower.
  const times = [medianUs, p99Us, longestUs, percentileOf(slow, 50.001)].map(ms);
  expect([Number(iops.toPrecision(iops > 100 ? 4 : 3)), ...times]).toEqual(known);
});

test.skipIf(spawnSync('fio', ['--version']).error)('the figures of a log are those that fio reports', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'smrlab-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const job = '--name=j --size=1M --rw=randwrite --log_offset=1 --log_unix_epoch=1 --write_lat_log=j';
  const { stdout } = spawnSync('fio', [...job.split(' '), '--output-format=json'], { cwd });
  const { total_ios, lat_ns } = JSON.parse(stdout).jobs[0].write;
  const log = read(readFileSync(join(cwd, 'j_lat.1.log')));
  expect(log).toMatchObject({ rows: total_ios, max: lat_ns.max, guess: { unit: 'ns' }, mayBeTrace: true });
});

test.each([
  ['fio 2', steady(), 'us'],
  ['fio 2 with offsets', steady(1, ', 8192'), 'us'],
  ['an early fio 3', steady(1000), 'ns'],
  ['priorities', steady(1000, ', 0'), 'ns'],
  ['offsets, priorities and times of issue', steady(1000, ', 8192, 0x4004, 123456789'), 'ns'],
  ['gzip', gzipSync(steady()), 'us'],
  ['UTF-16 and CRLF', Buffer.from(`\ufeff${steady().replaceAll('\n', '\r\n')}`, 'utf16le'), 'us'],
  ['a spreadsheet', `time;lat;dir;bs\n${steady().replaceAll(', ', ';')};;;\n`, 'us'],
])('a log is read in its own unit: %s', (_, content, unit) => {
  const log = read(content);
  expect([log.guess.unit, figuresOfLog(log, unit), log.notes]).toEqual([unit, STEADY, []]);
});

test.each([
  ['a queue of 32', (i) => `${5 * i}, ${160_000 + i}, 0, 4096`, 'us'],
  ['a fast drive that is mostly idle', (i) => `${10 * i}, ${90 + (i % 9)}, 0, 4096`, 'us'],
  ['the same in an early fio 3', (i) => `${10 * i}, ${90_000 + i}, 0, 4096`, 'ns'],
  ['reads from memory in fio 3', (i) => `${10 * i}, ${700 + i}, 0, 4096, 0`, 'ns'],
])('the unit is found when requests do not follow one another: %s', (_, line, unit) => {
  expect(read(lines(200, line)).guess.unit).toBe(unit);
});

test('the other unit changes latencies, and leaves rates alone', () => {
  expect(figuresOfLog(read(steady()), 'ns')).toEqual({ iops: 100, medianUs: 9, p99Us: 11, longestUs: 11 });
});

test('points give each interval, and a stall is a gap in latency and no throughput', () => {
  const log = read('100, 100000, 1, 1000\n400, 300000, 0, 3000\n1500, 1100000, 1, 500\n');
  expect(pointsOfLog(log, 'us', 500_000)).toEqual([
    { endUs: 500_000, meanUs: 200_000, maxUs: 300_000, bytesPerSecond: 8000 },
    { endUs: 1_000_000, meanUs: NaN, maxUs: NaN, bytesPerSecond: 0 },
    { endUs: 1_500_000, meanUs: 1_100_000, maxUs: 1_100_000, bytesPerSecond: 1000 },
  ]);
});

test('dates count from the first row', () => {
  const log = read(steady(1000, ', 0', 1_797_822_230_565));
  expect([log.fromMs, log.toMs, log.notes]).toEqual([0, 1991, [expect.stringContaining('dates')]]);
});

test('a log of averages gives its means, and claims nothing else', () => {
  const log = read(lines(5, (i) => `${1000 * (i + 1)}, ${(i + 1) * 1e6}, 1, 0, 0`));
  const points = pointsOfLog(log, log.guess.unit, 0);
  expect(points.map(({ meanUs }) => meanUs)).toEqual([1000, 2000, 3000, 4000, 5000]);
  expect(points[0]).toMatchObject({ maxUs: NaN, bytesPerSecond: NaN });
  expect(Object.values(figuresOfLog(log, 'ns'))).toEqual([NaN, NaN, NaN, NaN]);
});

test('of all that a run of fio leaves, the lat logs of its jobs are merged', () => {
  const job = steady(1000, ', 0');
  const log = readAll({ 'a_bw.1.log': job, 'a_lat.2.log': job, 'a_slat.1.log': '', 'a_lat.1.log': job });
  expect([log.names, figuresOfLog(log, 'ns').iops]).toEqual([['a_lat.1.log', 'a_lat.2.log'], 200]);
  expect(() => readAll({ 'a_lat.log': job, 'b_lat.log': job })).toThrow('one measurement at a time');
});

test('trims and a last line that is cut short are left out, and named', () => {
  const log = read(`5, 70, 2, 4096\n${steady()}2010, 90`);
  expect(figuresOfLog(log, 'us')).toEqual(STEADY);
  expect(log.notes.join()).toMatch(/1 row of trims.*cut short/);
});

test.each([
  ['a_bw.1.log', steady(), /^a_bw.1.log: this is fio’s log of bandwidth.*--write_lat_log/],
  ['a_iops.2.log.gz', gzipSync(steady()), /log of IOPS/],
  ['a.log', lines(50, (i) => `${i}, 1, 0, 4096, 0`), /log of IOPS, since every request/],
  [
    'a.log',
    lines(50, (i) => `${8 * i + 8}, ${500 + (i % 20)}, 0, 4096, 0`),
    /log of bandwidth, since its val/,
  ],
  ['a.log', lines(50, (i) => `${100 * i}, ${200 + i}, 0, 0, 0`), /bandwidth or IOPS/],
  ['a.csv', lines(50, (i) => `${i},${4096 * i},0,4096`), /offsets and not latencies/],
  ['a_clat_hist.1.log', `500, 0, 4096${', 0'.repeat(1856)}\n`, /histograms/],
  ['a_slat.1.log', '', /empty.*take the lat log/],
  ['a.iolog', 'fio version 2 iolog\n/d write 0 512\n', /line 1: "fio version 2 iolog" is not a row/],
  ['a_lat.log', `${steady()}7, "1,234", 1, 4096\n8, 9, 1, 4096\n`, /line 201: .* plain digits/],
  ['a_lat.log', `n/a, 9, 1, 4096\n${steady()}`, /line 1: "n\/a, 9/],
  ['a.img', Buffer.alloc(4096), /not text/],
  ['a_lat.log.xz', Buffer.from([0xfd, 0x37, 0x7a, 0x58, 0x5a, 0]), /packed with xz/],
  ['a_lat.log.gz', gzipSync(steady()).subarray(0, 200), /ends early/],
])('%s is refused with the cause (%#)', (name, content, cause) => {
  expect(() => read(content, name)).toThrow(cause);
});

test('logs go to the charts, and traces that resemble them do not', () => {
  const goes = (name, text) => isForCharts(name, Buffer.from(text));
  expect(goes('mine.txt', steady())).toBe(true);
  expect(goes('iops_test_lat.1.log', steady().replaceAll(', ', '\t'))).toBe(true);
  expect(goes('a_bw.1.log', steady(1, ', 8192, 0'))).toBe(false);
  expect(goes('flat.csv', steady().replaceAll(', ', ','))).toBe(false);
  const trace = lines(50, (i) => `${i}, ${4096 * i}, 1, 4096`);
  expect(goes('trace.csv', trace)).toBe(false);
  expect(goes('low_lat.json', '{\n"a": 1\n}')).toBe(false);
});

test('a long log is reduced as it is read', () => {
  function* chunks() {
    for (let at = 0; at < 300_000; at += 1000)
      yield Buffer.from(lines(1000, (i) => `${100 * (at + i)}, ${1e6 + 331 * (at + i)}, 1, 4096, 0`));
  }
  const log = finish(readLatencyLog([{ name: 'a_lat.log', chunks }]));
  expect(log.intervals.all.reduce((sum, { rows }) => sum + rows, 0)).toBe(300_000);
  expect(log.intervals.all.length).toBeLessThanOrEqual(1025);
  expect(log.tally.length).toBeLessThan(20_000);
  expect(figuresOfLog(log, 'ns').medianUs).toBe(50_640);
});

test('a run and a log with the same latencies have the same distribution', () => {
  const [times, latencies] = [[3, 110, 110, 9000, 140_000, 2_200_000], createLatencies()];
  for (const us of times) addLatency(latencies, us);
  const spread = spreadOfLog(read(lines(6, (i) => `${i}, ${times[i]}, 1, 4096`)), 'us');
  expect(spreadOfRun(latencies)).toEqual(spread);
  expect(spread[50]).toBe(2); // from 100 µs
});
