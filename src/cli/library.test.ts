import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from './library.ts';
import { runJson, setFlags } from './testing/smrlab.ts';

test('the library keeps its exports', () => {
  expect(Object.keys(library).sort()).toEqual([
    'Emulator',
    'InputError',
    'Refusal',
    'Sense',
    'nodeEdiFiles',
    'startRun',
  ]);
});

test('a run played in parts ends as the command’s does', async () => {
  const settings = { 'workload.requests': 900, 'run.seed': 4 };
  const run = await library.startRun('bcache-cmr', { settings });
  run.play(100);
  expect([run.report().requests, run.finished]).toEqual([100, false]);
  expect(() => run.play(NaN)).toThrow(library.InputError);
  run.play();
  expect(run.report()).toEqual(runJson('bcache-cmr', ...setFlags(settings)));
  await expect(library.startRun('bcache-cmr', { settings: { 'cache.sise': 1 } })).rejects.toThrow(
    'cache.sise',
  );
});

test('every package that the built commands import is installed with them', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const imported = readdirSync('dist/cli')
    .filter((name) => name.endsWith('.js'))
    .flatMap((name) => [
      ...readFileSync(`dist/cli/${name}`, 'utf8').matchAll(
        /(?:^import .*|\bimport\()"(?!node:)([\w@][^"\n]*)"/gm,
      ),
    ])
    .map(([, path]) => /^(@[^/]+\/)?[^/]+/.exec(path)[0]);
  expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies));
});

test('a policy of the gallery is named as on the command line', async () => {
  const settings = { 'workload.requests': 300 };
  const run = await library.startRun('bcache-cmr', { settings, policy: 'gallery:second-hit' });
  run.play();
  expect(run.report().cache.bypassed).toBeGreaterThan(0);
  expect(run.report()).toEqual(
    runJson('bcache-cmr', ...setFlags(settings), '--policy', 'gallery:second-hit'),
  );
});
