import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { fewer } from '../core/testing/quick.ts';
import { runJson, scratchFolder, sharedData, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const traces = sharedData('traces');

test.runIf(traces).each(fewer(['msr-rsrch_1.csv', 'msr-hm_0.csv', 'cloudphysics.vscsi'], 1))(
  '%s replays on the pool',
  (name) =>
    expect(runJson('pool', '--trace', `${traces}/${name}`)).toMatchObject({ mismatches: 0, errors: 0 }),
);

test('fsck checks exported members in any order, and says what a missing one costs', () => {
  for (const preset of ['pool', 'pool-replicas'])
    runJson(preset, '--set', 'volume.size=16M', '--set', 'workload.requests=1500', '--export', path(preset));
  const fsck = (preset, ...members) => smrlab('fsck', ...members.map((i) => path(`${preset}/dev${i}.img`)));
  expect(fsck('pool', 2, 0, 1).stdout).toBe('clean\n');
  expect(fsck('pool-replicas', 0, 2).stdout).toBe('note: dev1 has failed, or was not given\nclean\n');
  expect(fsck('pool', 1, 2)).toMatchObject({ status: 1, stdout: expect.stringContaining('fault: ') });
  expect(fsck('pool', 0, 0)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('dev0 is given twice'),
  });
});

test.each([1, 2])('fsck passes the sample members of version %i', (version) => {
  const files = ['dev0', 'dev1'].map((name) =>
    path(`v${version}-${name}.img`, gunzipSync(readFileSync(`e2e/samples/v${version}/${name}.img.gz`))),
  );
  expect(readFileSync(files[0]).readUInt32LE(8)).toBe(version);
  expect(smrlab('fsck', ...files).stdout).toBe('clean\n');
});
