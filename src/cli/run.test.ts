import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { iologOf } from '../core/testing/scenarios.ts';
import { runJson, scratchFolder, setFlags, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const log = path(
  'a.iolog',
  iologOf([
    { action: 'write', sector: 8, sectors: 2 },
    { action: 'wait', us: 9e6, sectors: 0 },
    { action: 'read', sector: 8, sectors: 2 },
  ]),
);

test('--json has the promised fields', () => {
  const number = expect.any(Number);
  expect(runJson('--trace', log)).toMatchObject({
    requests: 2,
    reads: 1,
    writes: 1,
    bytesRead: 1024,
    bytesWritten: 1024,
    mismatches: 0,
    simulatedSeconds: expect.closeTo(9, 1),
    stateHash: expect.stringMatching(/^[0-9a-f]{16}$/),
    latencyMs: { mean: number, p50: number, p99: number, max: number },
    disk: { writeAmplification: number },
    cache: { cache_hits: 1, cache_misses: 0, bypassed: 0, written: 1024 },
  });
});

test('--think-time ignores timestamps, and --warmup leaves requests out', () => {
  expect(runJson('--trace', log, '--think-time', '2ms').simulatedSeconds).toBeCloseTo(0.002, 3);
  expect(runJson('--trace', log, '--warmup', '1')).toMatchObject({ requests: 1, writes: 0 });
});

test('--export writes sparse files, and a backing image is 8 KiB of header and then the volume', () => {
  runJson(
    '--trace',
    log,
    '--export',
    path('out'),
    ...setFlags({ 'volume.size': '64M', 'cache.cache_mode': 'writethrough' }),
  );
  const backing = readFileSync(path('out/backing0.img'));
  expect(backing.length).toBe(8192 + 64 * 2 ** 20);
  expect(backing.toString('latin1', 8192 + 9 * 512, 8192 + 9 * 512 + 32)).toBe(
    'S000000000000009 W0000000000001\n',
  );
  const cache = statSync(path('out/cache.img'));
  expect(cache.size).toBe(64 * 2 ** 20);
  expect(cache.blocks * 512).toBeLessThan(2 ** 20);
});

test('exporting a cache that Linux would refuse warns', () => {
  expect(
    smrlab('run', '--trace', log, '--export', path('small'), '--set', 'cache.size=32M').stderr,
  ).toContain('Linux needs 513');
});

test('a saved scenario gives the run that its flags gave', () => {
  const flags = setFlags({ 'workload.requests': 500, 'workload.pattern': 'zipf' });
  const file = path('saved.json', smrlab('settings', 'bcache-cmr', ...flags, '--json').stdout);
  expect(runJson(file).stateHash).toBe(runJson('bcache-cmr', ...flags).stateHash);
});

test.each([
  [['run', 'nothing'], 'neither a file nor a preset'],
  [['run', '--set', 'cache.size'], 'PATH=VALUE'],
  [['run', '--set', 'cache.bucket_size=3k'], 'cache.bucket_size: "3k" is out of range'],
  [['run', '--trace', path('missing')], 'missing: no such file'],
  [
    ['run', '--trace', path('bad.iolog', 'fio version 2 iolog\n/d read x 1\n')],
    'bad.iolog: line 2: the offset',
  ],
  [['run', '--trace', log, '--set', 'volume.size=4k'], 'volume.size: the trace reaches byte 5120'],
  [['run', '--export', log], 'a.iolog: file already exists'],
  [['run', '--fast'], 'unknown option'],
  [['serve', '--port', 'http'], '--port'],
])('bad input, case %#, exits with 2 and names the cause', (args, message) => {
  expect(smrlab(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('serve gives the page on localhost, gives nothing outside it, and says so when its port is taken', async () => {
  const server = spawn(process.execPath, ['dist/cli/smrlab.js', 'serve', '--port', '0']);
  try {
    const [, port] = /localhost:(\d+)/.exec(String(await once(server.stdout, 'data')));
    expect(await (await fetch(`http://127.0.0.1:${port}/`)).text()).toContain('<title>SMR Lab');
    for (const path of [
      '/package.json',
      '/../cli/smrlab.js',
      '/%2e%2e/cli/smrlab.js',
      '/assets/..%2f..%2fcli/smrlab.js',
      '/%',
    ]) {
      // fetch would tidy the path before sending it.
      const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
      expect([path, response.resume().statusCode]).toEqual([path, 404]);
    }
    expect(smrlab('serve', '--port', port).stderr).toContain('is in use');
  } finally {
    server.kill();
  }
});
