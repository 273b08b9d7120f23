// The library's browser entry, as a user's bundler and page meet it.

import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { extname } from 'node:path';
import { expect, test } from '@playwright/test';
import { build } from 'vite';
import { runJson, scratchFolder } from '../src/cli/testing/smrlab.ts';

const path = scratchFolder(test.afterAll);

const POLICY = 'export function clean(round) { round.take(round.candidates[0]); }';
const SCENARIO = JSON.stringify({ preset: 'smr-log', volume: { size: '8M' }, workload: { requests: 4000 } });
const TRACE = Array.from(
  { length: 500 },
  (_, i) => `${128166372000000000n + BigInt(i * 1e4)},host,0,Write,${((i * 37) % 999) * 4096},4096,1\n`,
).join('');

const PROGRAM = `
import { Emulator, memoryEdiFiles, startRun } from 'smrlab/browser';
window.hashOf = async (scenario, { trace, ...options }) => {
  const files = trace && [{ name: 'trace.csv', bytes: new TextEncoder().encode(trace) }];
  const run = await startRun(scenario, { ...options, trace: files });
  run.play();
  return run.report().stateHash;
};
window.createDisk = async () => {
  const files = new Map();
  await new Emulator(memoryEdiFiles(files)).create('a.edi', 1, { blockBytes: 512, bands: 2, blocksPerBand: 8 });
  return [...files.keys()];
};`;

async function bundle() {
  mkdirSync(path('node_modules'));
  symlinkSync(process.cwd(), path('node_modules/smrlab'), 'junction');
  path('main.js', PROGRAM);
  path('index.html', '<script type="module" src="./main.js"></script>');
  const imported = [];
  await build({
    root: path(''),
    configFile: false,
    logLevel: 'error',
    plugins: [{ name: 'note-imports', enforce: 'pre', resolveId: (name) => void imported.push(name) }],
  });
  return imported;
}

test('a bundle of the browser entry holds nothing of Node, and plays as the command does', async ({
  page,
}) => {
  const imported = await bundle();
  expect(imported).toContain('smrlab/browser');
  expect(imported.filter((name) => isBuiltin(name) || name === 'commander')).toEqual([]);

  const types = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };
  await page.route('**/*', (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill({
      body: readFileSync(path(`dist${pathname}`)),
      contentType: types[extname(pathname)],
    });
  });
  await page.goto('index.html');
  const hashOf = (...args) => page.evaluate((given) => window.hashOf(...given), args);

  expect(await hashOf('bcache-smr', { settings: { 'workload.requests': 500 } })).toBe(
    runJson('bcache-smr', '--set', 'workload.requests=500').stateHash,
  );
  expect(await hashOf(SCENARIO, { policy: POLICY })).toBe(
    runJson(path('scenario.json', SCENARIO), '--policy', path('policy.js', POLICY)).stateHash,
  );
  expect(await hashOf('smr-log', { trace: TRACE })).toBe(
    runJson('smr-log', '--trace', path('trace.csv', TRACE)).stateHash,
  );
  await expect(hashOf('smr-lgo', {})).rejects.toThrow('smr-lgo');
  expect(await page.evaluate(() => window.createDisk())).toEqual(['a.edi']);
});
