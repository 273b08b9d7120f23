import { closeSync, openSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seal } from '../core/base/crc64.ts';
import { probeSize } from './files.ts';
import { runJson, scratchFolder, setFlags, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const [cache, first, second] = ['cache', 'backing0', 'backing1'].map((name) => path(`set/${name}.img`));
const SUPERBLOCK = 4096;

let wanted;
beforeAll(() => {
  const settings = { 'disk.count': 2, 'volume.size': '1M', 'workload.requests': 200 };
  runJson('bcache-cmr', ...setFlags(settings), '--export', path('set'));
  wanted = smrlab('cat', cache, first, second, '--volume', 'backing1').bytes;
});

/** A copy of the first backing image, with text in its superblock and a right checksum. */
function withField(name, offset, text) {
  const bytes = readFileSync(first);
  bytes.write(text, SUPERBLOCK + offset);
  seal(bytes.subarray(SUPERBLOCK, SUPERBLOCK + 208));
  return path(name, bytes);
}

test.each([
  ['has no superblock', () => path('bad.img', Buffer.alloc(1 << 20)), 'wrong magic number'],
  ['is dirty and of another set', () => withField('bad.img', 56, 'other'), 'another cache set'],
])('a backing image that %s blocks no other', (_name, make, cause) => {
  const images = [cache, make(), second];
  const fault = expect.stringMatching(new RegExp(`bad.img: .*${cause}`));
  const copied = smrlab('cat', ...images, '--volume', 'backing1');
  expect(copied).toMatchObject({ status: 0, stderr: fault });
  expect(copied.bytes.equals(wanted)).toBe(true);
  expect(smrlab('cat', ...images, '--volume', 'backing0')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: fault,
  });
  expect(JSON.parse(smrlab('inspect', ...images, '--json').stdout)).toMatchObject({
    volumes: [{ name: 'backing1', bytes: 1 << 20 }],
    faults: [fault],
  });
  const truncated = path('short.img', readFileSync(second).subarray(0, 16384));
  expect(JSON.parse(smrlab('fsck', cache, images[1], truncated, '--json').stdout).faults).toEqual([
    fault,
    expect.stringContaining('outside backing1'),
  ]);
  expect(smrlab('run', '--import', ...images)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('leave this image out'),
  });
});

test('inspect describes a backing image alone, and says which cache it needs', () => {
  const labelled = withField('labelled.img', 72, 'Zoë\x1b[2J');
  const { setUuid } = JSON.parse(smrlab('inspect', cache, '--json').stdout);
  expect(JSON.parse(smrlab('inspect', labelled, '--json').stdout).volumes).toMatchObject([
    { name: 'backing0', bytes: 1 << 20, label: 'Zoë\x1b[2J', backing: { state: 'dirty', setUuid } },
  ]);
  const { stdout } = smrlab('inspect', labelled);
  expect(stdout).toContain('"Zoë\\u001b[2J"');
  expect(stdout).toContain(`newest data is in cache set ${setUuid}`);
  expect(smrlab('cat', labelled, '--volume', 'backing0')).toMatchObject({ status: 2, stdout: '' });
});

test('inspect tells of the dirty data of a backing device that was left out', () => {
  const [{ dirtyBytes, backing }] = JSON.parse(smrlab('inspect', cache, first, '--json').stdout).volumes;
  expect(dirtyBytes).toBeGreaterThan(0);
  expect(JSON.parse(smrlab('inspect', cache, second, '--json').stdout).absentBackings).toMatchObject([
    { uuid: backing.uuid, dirtyBytes },
  ]);
});

test.each([0, 1, 512, 4096, 1_000_001])('a size of %i bytes is found by reading alone', (size) => {
  const file = openSync(path('sized', Buffer.alloc(size)), 'r');
  expect(probeSize(file)).toBe(size);
  closeSync(file);
});
