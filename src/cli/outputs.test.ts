import { chmodSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const TRACE = 'time_us,op,offset,size\n0,W,0,4096\n';

test('an output that is an input, or cannot be written, is refused before the run', () => {
  const trace = path('in.csv', TRACE);
  for (const [args, cause] of [
    [['run', '--series', trace], 'the files that the run starts from'],
    [['sweep', '--csv', trace], 'the files that the run starts from'],
    [['run', '--series', path('nowhere/out.csv')], 'no such file'],
    [['run', '--series', path('')], 'it is a folder'],
  ]) {
    const { status, stdout, stderr } = smrlab(...args, '--trace', trace);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(cause)]);
  }
  expect(readFileSync(trace, 'utf8')).toBe(TRACE);
});

test('a file that is replaced keeps its permissions and its links', () => {
  chmodSync(path('own.csv', 'old'), 0o600);
  symlinkSync(path('own.csv'), path('link.csv'));
  smrlab('run', '--trace', path('in.csv', TRACE), '--series', path('link.csv'));
  expect(readFileSync(path('own.csv'), 'utf8')).toMatch(/^endSeconds,requests,.*\n[\d.]+,1,/);
  expect(statSync(path('own.csv')).mode & 0o777).toBe(0o600);
  expect(lstatSync(path('link.csv')).isSymbolicLink()).toBe(true);
});

test('files of one name in two folders are two devices, and one file named twice is read once', () => {
  const [a, b] = ['a', 'b'].map((folder) => (mkdirSync(path(folder)), path(`${folder}/t.csv`, TRACE)));
  const { stdout } = smrlab('trace', '--json', a, b, `${path('a')}/../a/t.csv`);
  expect(JSON.parse(stdout)).toMatchObject({ requests: 2, devices: 2 });
});

test('flags and settings that do nothing are named', () => {
  expect(smrlab('run', '--trace', path('in.csv', TRACE), '--set', 'workload.think_time=1s').stderr).toContain(
    'workload.think_time has no effect on this trace',
  );
  expect(smrlab('run', '--set', 'workload.requests=1', '--time-unit', 'ms').stderr).toBe(
    'warning: --time-unit has no effect without --trace\n',
  );
});
