import { mkdirSync, symlinkSync } from 'node:fs';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { readJob } from './job-option.ts';
import { runJson, scratchFolder } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
mkdirSync(path('jobs/lib'), { recursive: true });
for (const name of ['outside.inc', 'jobs/near.inc', 'jobs/lib/below.inc', 'jobs/.hidden'])
  path(name, 'size=3m');
symlinkSync(path('outside.inc'), path('jobs/link.inc'));
symlinkSync(path(''), path('jobs/up'));
afterEach(() => vi.unstubAllEnvs());

const spanOf = (line, flags = {}) =>
  readJob(path('jobs/a.fio', `[a]\n${line}`), flags).changes['phase1.stream1.span'];

test.each(['near.inc', './near.inc', 'lib/below.inc'])('a job may include %s unasked', (name) =>
  expect(spanOf(`include ${name}`)).toBe('3M'),
);

test.each([
  ['../outside.inc', 'may lie outside'],
  [path('outside.inc'), 'may lie outside'],
  ['link.inc', 'symbolic link'],
  ['up/outside.inc', 'symbolic link'],
  ['.hidden', 'is hidden'],
])('file %# needs --job-folder with a folder that holds it', (name, cause) => {
  expect(() => spanOf(`include ${name}`)).toThrow(cause);
  expect(() => spanOf(`read_iolog=${name}`, { jobFolder: [path('jobs/lib')] })).toThrow(cause);
  expect(spanOf(`include ${name}`, { jobFolder: [path('')] })).toBe('3M');
});

test('a job cannot tell whether a file outside its folder exists', () => {
  expect(() => spanOf('include ../absent.inc')).toThrow('may lie outside');
  expect(() => spanOf('include absent.inc')).toThrow('it needs the file "absent.inc"');
  expect(() => spanOf('include lib')).toThrow('is not a plain file');
});

test('a job gets only those values of the environment that the user names', () => {
  vi.stubEnv('SIZE', '5m');
  expect(() => spanOf('size=${SIZE}')).toThrow('it needs the variable SIZE; give --job-variable SIZE=VALUE');
  expect(spanOf('size=${SIZE}', { jobVariable: ['SIZE'] })).toBe('5M');
  expect(spanOf('size=${SIZE}', { jobVariable: ['SIZE=7m'] })).toBe('7M');
  expect(() => spanOf('size=${SIZE}', { jobVariable: ['NO_SUCH'] })).toThrow(
    'the environment has no NO_SUCH',
  );
});

test('a command can stand in the place of a file, and a preset’s disk takes its zones', () => {
  const command = 'fio --name=z --rw=randwrite --bs=1m --zonemode=zbd --zonesize=4m --size=3z';
  expect(runJson('smr-host-managed', '--workload', command)).toMatchObject({ writes: 12, errors: 0 });
});

test('a job that replays a long log plays it as a trace', () => {
  path('jobs/long.log', `fio version 2 iolog\n${'v read 0 512\n'.repeat(10_500)}`);
  const job = path('jobs/long.fio', '[a]\nread_iolog=long.log\nreplay_no_stall=1');
  expect(runJson('smr-drive-managed', '--workload', job)).toMatchObject({ reads: 10_500, writes: 0 });
});
