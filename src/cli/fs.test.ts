import * as disk from 'node:fs';
import { execFileSync } from 'node:child_process';
import { afterAll, expect, test } from 'vitest';
import { patternOf } from '../core/testing/files.ts';
import { scratchFolder, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);

test('a tree is filled in, listed, checked and extracted as it was', () => {
  disk.mkdirSync(path('tree/sub/empty'), { recursive: true });
  path('tree/big', patternOf(1, 300_001));
  path('tree/sub/a “name” ; $x', 'text');
  path('tree/nothing', '');
  disk.linkSync(path('tree/big'), path('tree/sub/hard'));
  disk.symlinkSync('../big', path('tree/sub/soft'));
  disk.chmodSync(path('tree/nothing'), 0o751);
  const image = path('a.img');
  expect(smrlab('fs', 'make', image, '--size', '1M', '--band-size', '64k').status).toBe(0);
  expect(smrlab('fs', 'fill', image, path('tree')).stdout).toContain('4 files');
  const listed = JSON.parse(smrlab('fs', 'list', image, '--json').stdout);
  expect(listed.find((file) => file.path === '/tree/big')).toMatchObject({ size: 300_001, nlink: 2 });
  expect(smrlab('fsck', image).status).toBe(0);
  expect(smrlab('fs', 'extract', image, path('out')).status).toBe(0);
  execFileSync('diff', ['-r', '--no-dereference', path('tree'), path('out/tree')]);
  expect(disk.statSync(path('out/tree/nothing')).mode & 0o777).toBe(0o751);
  expect(disk.statSync(path('out/tree/big')).nlink).toBe(2);

  expect(smrlab('fs', 'extract', image, path('out')).stderr).toContain('it exists');
  expect(smrlab('fs', 'make', image).stderr).toContain('it exists');
  const before = disk.readFileSync(image);
  const refused = smrlab('fs', 'fill', image, path('small', 'x'), path('large', patternOf(2, 900_000)));
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('ENOSPC')]);
  expect(disk.readFileSync(image).equals(before)).toBe(true);

  expect(smrlab('fs', 'list', path('cut.img', before.subarray(0, 1 << 20))).stderr).toContain(
    'the image has only',
  );
  expect(smrlab('fs', 'list', path('text', 'hello')).stderr).toContain('not a ShingledFS image');
});
