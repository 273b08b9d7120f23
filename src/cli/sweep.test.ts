import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { POLICY_TEMPLATES } from '../core/policy/templates.ts';
import { command, runJson, scratchFolder, setFlags, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const SMALL = [
  'smr-log',
  ...setFlags({
    'volume.size': '4M',
    'disk.band_size': '128k',
    'workload.requests': 2000,
    'disk.cleaner': 'fifo',
  }),
];
const policy = path('=it’s $mine.js', POLICY_TEMPLATES.cleaning);
const SWEEP = [
  'sweep',
  ...SMALL,
  '--vary',
  'disk.spare=0.1,0.3',
  '--vary',
  `policy=${policy},none`,
  '--seeds',
  '2',
];
const outputs = (name) => ['--csv', path(`${name}.csv`), '--plot', path(`${name}.svg`)];
const filesOf = (name) =>
  ['csv', 'svg'].map((extension) => readFileSync(path(`${name}.${extension}`), 'utf8'));

test('--policy runs a file, and one that fails names its line and exports nothing', () => {
  expect(runJson(...SMALL, '--policy', policy)).toEqual(runJson(...SMALL, '--set', 'disk.cleaner=greedy'));
  const result = smrlab(
    'run',
    ...SMALL,
    '--policy',
    path('bad.js', '\ufeff\r\nexport function clean() {\r\n  for (;;);\r\n}'),
    '--export',
    path('out'),
  );
  expect(result).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('line 3: it takes too long'),
  });
  expect(existsSync(path('out/disk0.img'))).toBe(false);
  expect(smrlab('run', '--set', 'workload.requests=1', '--policy', policy).stderr).toContain(
    'clean is never called',
  );
});

test.skipIf(spawnSync('parallel', ['--version']).error)(
  'a sweep through GNU parallel, merged, is the sweep run directly',
  () => {
    const direct = smrlab(...SWEEP, ...outputs('direct'), '--json');
    const lines = execSync('parallel --will-cite --shuf', {
      input: smrlab(...SWEEP, '--print-jobs').stdout,
      timeout: 100_000,
    });
    expect(smrlab('sweep', '--merge', path('lines', lines), ...outputs('merged'), '--json')).toMatchObject({
      status: 0,
      stdout: direct.stdout,
    });
    expect(filesOf('merged')).toEqual(filesOf('direct'));
    const { runs, points } = JSON.parse(direct.stdout);
    expect(runs[7].report).toEqual(runJson(...SMALL, '--set', 'disk.spare=0.3', '--seed', '2'));
    const [a, b] = runs.slice(0, 2).map(({ report }) => report.disk.writeAmplification);
    expect(points[0].scores.writeAmplification).toEqual({
      mean: (a + b) / 2,
      least: Math.min(a, b),
      most: Math.max(a, b),
    });
    expect(filesOf('direct')[0].split('\n')).toHaveLength(10);
    expect(filesOf('direct')[1]).toContain('Write amplification: mean and range over 2 seeds');
  },
);

test('a sweep shows each point’s room, and warns only when it differs', () => {
  const sweep = (...args) => smrlab('sweep', ...SMALL, '--vary', 'disk.placement=single,sepbit', ...args);
  const equal = sweep();
  expect(equal.stdout).toMatch(/Room for live and dead data\n.* 4\.50? MiB\n.* 4\.50? MiB\n$/);
  expect(equal.stderr).toBe('');
  expect(sweep('--set', 'disk.room=per-stream')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning: The room for live and dead data differs by up to 640 KiB'),
  });
});

test('a sweep shows the dirty data that each point has still to write', () => {
  const modes = 'cache.cache_mode=writeback,writethrough';
  const { stdout } = smrlab('sweep', '--set', 'workload.requests=300', '--vary', modes, '--json');
  const { runs, points } = JSON.parse(stdout);
  expect(runs[0].report.cache.dirty_data).toBeGreaterThan(0);
  expect(points.map(({ scores }) => scores.dirtyBytes.mean)).toEqual([runs[0].report.cache.dirty_data, 0]);
});

test('a sweep’s CSV begins with the first release’s columns, whose results still merge', () => {
  const columnsOf = (...args) => {
    expect(smrlab('sweep', ...args, '--csv', path('columns.csv')).status).toBe(0);
    return readFileSync(path('columns.csv'), 'utf8').split('\n')[0].split(',');
  };
  const old = columnsOf(
    '--merge',
    path('old', gunzipSync(readFileSync('e2e/samples/v1/sweep-job.jsonl.gz'))),
  );
  const released = old.slice(0, old.indexOf('stateHash') + 1);
  expect(released).toHaveLength(36);
  const columns = columnsOf(...SMALL, '--vary', 'disk.spare=0.2');
  expect(columns.slice(0, 36)).toEqual(released);
  expect(columns).toEqual(expect.arrayContaining(['platterBytesPerByteWritten', 'roomBytes']));
});

test('the result of a job that wrote nothing merges', () => {
  const job = smrlab(
    'sweep',
    ...setFlags({ 'workload.requests': 9, 'workload.read_percent': 100 }),
    '--job=1',
  );
  expect(JSON.parse(job.stdout).report.disk.platterBytesPerByteWritten).toBeNull();
  expect(command('smrlab', ['sweep', '--merge', '-'], job.stdout).status).toBe(0);
});

test('merging refuses results that are missing, foreign, damaged or newer', () => {
  const job = (n, ...more) => smrlab(...SWEEP, '--job', String(n), ...more).stdout;
  const merge = (input) => command('smrlab', ['sweep', '--merge', '-'], input);
  const first = job(1);
  expect(merge(`note: a note\n${first}${first}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('7 of 8 jobs are missing: 2, 3'),
  });
  expect(merge(first + job(2, '--warmup', '5')).stderr).toContain('different sweeps');
  expect(merge(first + first.slice(0, 99)).stderr).toMatch(/line 2: .* is not the result of a job/);
  expect(merge(first.replace(/"mean":[^,]+/, '"mean":null')).stderr).toContain('is not the result of a job');
  expect(merge(first.replace('"version":1', '"version":2')).stderr).toContain('its version is 2');
});

test.each([
  [['--vary', 'cache.size=64M,1M'], 'with cache.size=1M: cache.size'],
  [['--vary', 'cache.sise=1,2'], 'no such setting'],
  [['--seeds', '9999', '--vary', 'disk.rpm=5400,7200'], 'the limit is 10,000'],
  [['--job', '2'], 'there is no job 2'],
  [['--csv', path('nowhere/a.csv')], 'no such file'],
])('a bad sweep, case %#, is refused before any job runs', (args, message) => {
  expect(smrlab('sweep', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a sweep warns of a varied policy that does not do what it seems to', () => {
  const misspelt = path('misspelt.js', `export function plase() {}\n${POLICY_TEMPLATES.cleaning}`);
  expect(smrlab('sweep', ...SMALL, '--vary', `policy=${misspelt},none`).stderr).toMatch(
    /misspelt\.js, line 1: .*did you mean place/,
  );
});

test('the columns of a run’s CSV keep the places that they had in the first release', () => {
  const [heads] = smrlab('run', ...SMALL, '--csv').stdout.split('\n');
  expect(heads).toContain(
    'volumeBytes,latencyMs.mean,latencyMs.p50,latencyMs.p99,latencyMs.max,disk.writeAmplification,disk.hostBytesWritten,disk.mediaBytesWritten,disk.metadataBytesWritten,disk.idleCleanings,disk.forcedCleanings,fs,pool,cache,stateHash,',
  );
});

test('a plot of a figure that no run has is refused', () => {
  const args = ['--vary', 'disk.spare=0.2', '--metric', 'readHitPercent', '--plot', path('none.svg')];
  expect(smrlab('sweep', ...SMALL, ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing to plot'),
  });
  expect(existsSync(path('none.svg'))).toBe(false);
});
