// The shared commands, uploads and the file browser, on a second file system.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { decodeUtf8 } from '../../core/base/text.ts';
import { MIB } from '../../core/base/units.ts';
import { perform } from '../../core/debug/story.ts';
import { SYSTEMS } from '../../core/systems.ts';
import { consoleOf } from '../../core/testing/console.ts';
import { MEMORY_FILES, SYNC_US } from '../../core/testing/memory-files.ts';
import { testAgainstRealFolder } from '../../core/testing/real-folder-suite.ts';
import { FileService } from './file-service.ts';
import { folderView } from './folder-view.ts';

beforeAll(() => void SYSTEMS.push(MEMORY_FILES));
afterAll(() => void SYSTEMS.splice(SYSTEMS.indexOf(MEMORY_FILES), 1));

function start(preset = 'ram-disk') {
  const session = consoleOf({ 'workload.requests': 0 }, preset);
  const { simulation } = session;
  const run = { simulation, act: (act) => perform(simulation, act) };
  return { ...session, service: new FileService(() => run) };
}

test('the file commands work on it, with permissions', () => {
  const { run, last, lines } = start();
  const script =
    'mkdir -p a/b; echo one > a/f; echo two >> a/f; cp a/f a/b; mv a/b/f a/g; ln a/f a/h; ln -s f a/s; touch a/t; ' +
    'truncate 3 a/g; chmod 600 a/f; setfattr a/f user.note hello; rmdir a/b; rm a/t';
  expect(new Set(run(script))).toEqual(new Set(['ok']));
  expect(lines('ls a')).toEqual([
    '-rw------- 2 1000:1000         8 f',
    '-rw-r--r-- 1 1000:1000         3 g',
    '-rw------- 2 1000:1000         8 h',
    'lrwxrwxrwx 1 1000:1000         1 s -> f',
  ]);
  expect(lines('cat a/s')).toEqual(['one', 'two']);
  expect(lines('stat a/h')[0]).toBe('-rw------- inode 3, 2 links, owner 1000:1000');
  expect(last('getfattr a/h')).toBe('user.note=hello');
  expect(last('df')).toContain('995 of 1,000 inodes free');
  expect(last('su 1001; cat a/f')).toBe('error: EACCES: permission denied ("a/f")');
  expect(last('su 0; chown 1001 a/f; su 1001; cat a/f')).toBe('two');
  expect(last('su 0; rm -r a; ls')).toBe('(empty)');
  expect(last('clean')).toBe('error: this scenario has no ShingledFS; try shingledfs');
});

test('an upload waits for it, and the browser looks at it while no time passes', async () => {
  const { simulation, service, run } = start();
  const files = ['/d/f10', '/d/f9', '/d/sub/x'].map((path) => ({ path, blob: new Blob([path]) }));
  expect(await service.upload(files)).toMatch(/^ok: 3 files stored/);
  expect(simulation.world.clock.nowUs).toBe(3 * SYNC_US);

  const { folder, entries } = folderView(simulation.stack.fs, '/d/gone');
  expect(folder).toBe('/d');
  expect(entries.map(({ path, kind, size }) => [path, kind, size])).toEqual([
    ['/d/sub', 'directory', 1],
    ['/d/f9', 'file', 5],
    ['/d/f10', 'file', 6],
  ]);
  expect(decodeUtf8(service.read('/d/sub/x'))).toBe('/d/sub/x');
  expect(simulation.world.clock.nowUs).toBe(3 * SYNC_US);

  run('chmod 0 d/f9');
  expect(() => service.read('/d/f9')).toThrow('EACCES');
  expect(() => service.read('/d')).toThrow('EISDIR');
  const large = { path: '/large', blob: new Blob([new Uint8Array(17 * MIB)]) };
  expect(await service.upload([large])).toMatch(/at most 16.* MiB. Nothing was stored/);
});

test('a run without files says so, and names a preset that has them', () => {
  const { last, service } = start('bcache-cmr');
  const refusal = 'this scenario has no file system; try shingledfs';
  expect(last('ls')).toBe(`error: ${refusal} (ls [PATH])`);
  expect(last('clean')).toBe(`error: ${refusal} (clean)`);
  expect(() => service.read('/f')).toThrow(refusal);
});

testAgainstRealFolder({ seed: 6, isAlone: true, steps: 1500, start: () => start().simulation });
