import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { fewer } from '../core/testing/quick.ts';
import { iologOf, mixedIos } from '../core/testing/scenarios.ts';
import { command, runJson, scratchFolder, sharedData, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const summaryOf = (...args) => JSON.parse(smrlab('trace', ...args, '--json').stdout);
const has = (program) => !spawnSync(program, ['--version']).error;
const LOG = iologOf(mixedIos(1, 3000, 1 << 15));

describe.skipIf(!sharedData('traces'))('the public traces', () => {
  const expected = sharedData('traces')
    ? JSON.parse(readFileSync(sharedData('traces/expected.json'), 'utf8'))
    : { none: {} };
  test.each(fewer(Object.entries(expected), 3))('%s has its figures, and replays', (name, figures) => {
    const file = sharedData(`traces/${name}`);
    const { requests, bytesRead, bytesWritten } = figures;
    expect(summaryOf(file)).toMatchObject(figures);
    expect(runJson('--trace', file)).toMatchObject({ requests, bytesRead, bytesWritten, mismatches: 0 });
  });
});

// The counts are blkparse's.
test.each([
  [
    'sqlite',
    {
      reads: 4729,
      bytesRead: 22192128,
      writes: 6576,
      bytesWritten: 37040128,
      discards: 0,
      flushes: 682 + 523,
    },
  ],
  [
    'git',
    { reads: 5130, bytesRead: 61292544, writes: 6576, bytesWritten: 40562688, discards: 0, flushes: 1 + 12 },
  ],
  [
    'backup',
    { reads: 5895, bytesRead: 81563648, writes: 2004, bytesWritten: 25329664, discards: 106, flushes: 2 + 5 },
  ],
])('our own %s trace replays', (name, counts) => {
  expect(runJson('--trace', `public/traces/${name}.blktrace.gz`)).toMatchObject({ ...counts, mismatches: 0 });
});

test('a trace’s processes and flags are reported, or said to be missing', () => {
  const file = 'public/traces/sqlite.blktrace.gz';
  expect(summaryOf(file)).toMatchObject({
    processes: 11,
    flags: { sync: 6572, metadata: 3852, readAhead: 4729, fua: 524 },
  });
  const { stdout } = smrlab('trace', file);
  expect(stdout).toContain('Processes   11; the busiest are process 103 with 3,824 requests, ');
  expect(stdout).toContain('Flags       6,572 synchronous, 3,852 metadata, 4,729 read-ahead, 524 FUA');
  expect(smrlab('trace', path('plain', LOG)).stdout).toMatch(
    /Processes +not recorded.*\nFlags +not recorded/,
  );
});

test('per-CPU files, named as blkparse names them, give the run that the whole trace gives', () => {
  const whole = gunzipSync(readFileSync('public/traces/backup.blktrace.gz'));
  const records = Array.from({ length: whole.length / 48 }, (_, i) => whole.subarray(48 * i, 48 * i + 48));
  for (const cpu of [0, 1, 2])
    path(`vda.blktrace.${cpu}`, Buffer.concat(records.filter((_, i) => i % 3 === cpu)));
  expect(runJson('--trace', path('vda')).stateHash).toBe(runJson('--trace', path('whole', whole)).stateHash);
  expect(smrlab('trace', path('vda.blktrace.0')).stderr).toContain('2 more per-CPU files');
});

test('gzip is undone, joined files and pipes included, and damage is refused', () => {
  const plain = summaryOf(path('plain', LOG));
  // The first member is 8192 bytes long, so it ends just where a piece does.
  const joined = Buffer.concat([
    gzipSync(LOG.slice(0, 8192 - 23), { level: 0 }),
    gzipSync(LOG.slice(8192 - 23)),
  ]);
  expect(summaryOf(path('joined', joined))).toEqual(plain);
  expect(JSON.parse(command('smrlab', ['trace', '-', '--json'], gzipSync(LOG)).stdout)).toEqual(plain);
  expect(smrlab('trace', path('cut', joined.subarray(0, -20))).stderr).toContain('ends early');
  joined[joined.length - 6] ^= 1;
  expect(smrlab('trace', path('damaged', joined)).stderr).toContain('gzip data is damaged');
});

test('a large trace grows the volume, or is folded or compacted into it', () => {
  const file = path('far.spc', `0,${2 ** 30},4096,w,0.0\n1,8,4096,w,0.1\n0,${2 ** 30},4096,r,86400.5\n`);
  const bytesWith = (...flags) => runJson('--trace', file, ...flags).volumeBytes;
  expect([
    bytesWith(),
    bytesWith('--fit', 'fold'),
    bytesWith('--fit', 'compact'),
    bytesWith('--devices', '1'),
  ]).toEqual([2 ** 39 + 2 ** 20, 2 ** 29, 2 ** 29, 2 ** 29]);
  expect(runJson('--trace', file, '--time-scale', '2').simulatedSeconds).toBeCloseTo(172801, 1);
  expect(smrlab('run', '--trace', file).stderr).toContain('The 2 devices each get a volume');
});

test('results come as CSV too', () => {
  const [names, values] = smrlab(
    'run',
    '--trace',
    path('plain', LOG),
    '--csv',
    '--series',
    path('series.csv'),
  )
    .stdout.split('\n')
    .map((line) => line.split(','));
  const report = runJson('--trace', path('plain'));
  expect(Number(values[names.indexOf('latencyMs.p99')])).toBe(report.latencyMs.p99);
  const rows = readFileSync(path('series.csv'), 'utf8').trim().split('\n').slice(1);
  expect(rows.reduce((sum, row) => sum + Number(row.split(',')[1]), 0)).toBe(report.requests);
});

test.skipIf(!sharedData('fio-jobs'))('fio’s example jobs play', () => {
  for (const name of readdirSync(sharedData('fio-jobs')))
    expect(
      runJson(sharedData(`fio-jobs/${name}`), '--set', 'phase1.stream1.requests=2000').requests,
    ).toBeGreaterThanOrEqual(2000);
});

describe.skipIf(!has('fio'))('real fio', () => {
  const fio = (...args) =>
    JSON.parse(
      execFileSync('fio', ['--output-format=json', ...args], {
        cwd: path(''),
        stdio: 'pipe',
        timeout: 60_000,
      })
        .toString()
        .replace(/^[^{]*/, ''),
    ).jobs[0];
  const rangesIn = (log) =>
    [...log.matchAll(/ (read|write) (\d+) (\d+)$/gm)].map((match) => match.slice(1).join(' '));

  test.each(['2', '3'])('replays our iolog of version %s, request for request', (version) => {
    const scenario = path(
      'built.json',
      JSON.stringify({
        volume: { size: '8M' },
        phases: [
          {
            streams: [
              { sizes: '4k-32k', read_percent: 40, requests: 300, flush_every: 50 },
              { pattern: 'sequential', requests: 20, think_time: '5ms' },
            ],
          },
        ],
      }),
    );
    const log = smrlab('iolog', scenario, '--iolog-version', version).stdout;
    path('volume0.img', Buffer.alloc(8 << 20));
    const job = fio('--name=replay', `--read_iolog=${path('ours.iolog', log)}`);
    const { reads, writes, bytesRead, bytesWritten } = runJson(scenario);
    expect([
      job.error,
      job.read.total_ios,
      job.write.total_ios,
      job.read.io_bytes,
      job.write.io_bytes,
    ]).toEqual([0, reads, writes, bytesRead, bytesWritten]);
    const image = readFileSync(path('volume0.img'));
    const writtenByFio = Array.from({ length: 2048 }, (_, block) =>
      image.subarray(4096 * block, 4096 * block + 4096).some(Boolean),
    );
    runJson(scenario, '--set', 'cache.enabled=0', '--export', path('out'));
    const ours = readFileSync(path('out/disk0.img'));
    expect(writtenByFio).toEqual(writtenByFio.map((_, block) => ours[4096 * block] !== 0));
  });

  test('writes an iolog that we replay', () => {
    const job = fio(
      '--name=w',
      '--size=8m',
      '--rw=randrw',
      '--bsrange=4k-32k',
      '--fsync=20',
      '--write_iolog=fio.iolog',
    );
    const report = runJson('--trace', path('fio.iolog'));
    expect(report).toMatchObject({
      reads: job.read.total_ios,
      writes: job.write.total_ios,
      bytesRead: job.read.io_bytes,
      bytesWritten: job.write.io_bytes,
      mismatches: 0,
    });
    expect(report.flushes).toBeGreaterThan(0);
  });

  test.each([
    'rw=write\nbs=64k\nsize=1m\noffset=256k',
    'rw=read\nbs=0x2000\nsize=96k\nloops=2',
    'rw=write\nbs=64k\nsize=1m\nio_size=2m\nloops=2',
    'rw=write\nbs=64k\nsize=4m\nfilesize=1m',
    'rw=randwrite\nsize=1m',
    'rw=write\nkb_base=1000\nbs=8KiB\nsize=2MiB\nio_size=512KiB',
    'rw=write\nsize=1m\nnumber_ios=7',
  ])('sends the requests that we send for job %#', (options) => {
    const name = options.replace(/\W/g, '');
    const file = path(`${name}.fio`, `[${name}]\n${options}\nwrite_iolog=${name}.log\n`);
    fio(file);
    expect(rangesIn(smrlab('iolog', file).stdout).sort()).toEqual(
      rangesIn(readFileSync(path(`${name}.log`), 'utf8')).sort(),
    );
  });

  test.each(['zipf:1.2', 'pareto:0.2', 'zoned:60/10:40/90'])('has our skew for %s', (distribution) => {
    const name = distribution.slice(0, 4);
    const file = path(
      `${name}.fio`,
      `[j]\nioengine=null\nrw=randread\nsize=4m\nio_size=80m\nnorandommap\nrandom_distribution=${distribution}\nwrite_iolog=${name}.log\n`,
    );
    fio(file);
    const hottestTenth = (log) => {
      const [ranges, counts] = [rangesIn(log), new Map()];
      for (const range of ranges) counts.set(range, (counts.get(range) ?? 0) + 1);
      return (
        [...counts.values()]
          .sort((a, b) => b - a)
          .slice(0, 102)
          .reduce((a, b) => a + b) / ranges.length
      );
    };
    expect(hottestTenth(smrlab('iolog', file).stdout)).toBeCloseTo(
      hottestTenth(readFileSync(path(`${name}.log`), 'utf8')),
      1,
    );
  });
});
