import { zipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { rowsOf } from '../adapters/unpack/testing/packed.ts';
import { command, runJson, scratchFolder, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const files = { 'job.fio': '\n[job]\nrw=read\n', 'a.csv': rowsOf(30), 'b.csv': rowsOf(40) };
const zip = zipSync(
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  { level: 0 },
);

test('an open choice lists the members, and --member settles it', () => {
  const refused = smrlab('run', '--trace', path('set.zip', zip));
  expect(refused).toMatchObject({ status: 2, stdout: '' });
  expect(refused.stderr).toMatch(/--member NAME[^]*a\.csv .* msr[^]*b\.csv/);
  expect(runJson('--trace', path('set.zip'), '--member', 'b.csv').stateHash).toBe(
    runJson('--trace', path('b.csv', files['b.csv'])).stateHash,
  );
});

test('an archive on standard input is listed', () => {
  const { members } = JSON.parse(command('smrlab', ['trace', '-', '--list-members', '--json'], zip).stdout);
  expect(members.map(({ name, isPassedOver }) => [name, isPassedOver])).toEqual([
    ['a.csv', false],
    ['b.csv', false],
    ['job.fio', true],
  ]);
});
