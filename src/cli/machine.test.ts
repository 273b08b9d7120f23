import { afterAll, expect, test } from 'vitest';
import { blkzone, sample } from '../core/machine/testing/samples.ts';
import { command, scratchFolder, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const FEW = ['--set', 'workload.requests=50'];

test('a report is a scenario, and its account leaves the JSON clean', () => {
  const file = path(
    'mail.txt',
    Buffer.from(`\ufeffhttps://example.org/thread\n${sample('status')}`, 'utf16le'),
  );
  const { status, stdout, stderr } = smrlab(
    'settings',
    file,
    '--scale-down',
    '--set',
    'volume.size=1.37GiB',
    '--json',
  );
  expect([status, JSON.parse(stdout).cache.size]).toEqual([0, '64M']);
  for (const words of [
    'taken: cache.bucket_size = 512 KiB, from line 6',
    'assumed: disk.kind',
    'not simulated:',
    'smrlab lesson fragmented',
    '1.37GiB is rounded to',
  ])
    expect(stderr).toContain(words);
});

test('the jobs of a sweep get a report that came through a pipe, even a long one', () => {
  const { stdout } = command('smrlab', ['sweep', '-', '--scale-down', ...FEW, '--json'], blkzone(0, 10000));
  expect(stdout).toContain('"requests": 50');
});

test('a report can be played with a trace whose name ends alike', () => {
  const trace = path('trace.txt', 'fio version 2 iolog\nd write 0 4096\n');
  const { stdout } = smrlab('run', path('zones.txt', sample('blkzone')), '--trace', trace, '--json');
  expect(JSON.parse(stdout)).toMatchObject({ writes: 1, errors: 0 });
});

test.each([
  [['trace', path('zbd.csv', sample('zbd-csv'))], 'give it as the scenario'],
  [['run', '--workload', path('status.txt', sample('status'))], 'give it as the scenario'],
  [['run', 'smr-log', '--scale-down'], 'need the reports of a machine'],
  [['settings', path('letter.txt', 'Dear Ann')], 'nor is it the output of bcache-status'],
])('misuse is refused (%#)', (args, message) => {
  expect(smrlab(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
