import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { tarOf } from '../core/archive/tar-writer.ts';
import { simulate } from '../core/testing/scenarios.ts';
import { findProgram } from '../setup/find-program.js';
import { command, runJson, scratchFolder, setFlags, sharedData, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const ZONED = [
  'smr-host-managed',
  ...setFlags({ 'disk.bands': 8, 'disk.band_size': '1M', 'disk.conventional_bands': 1, 'disk.max_open': 3 }),
];

describe('zones', () => {
  test.skipIf(!sharedData('zones'))('the recorded script gives Linux’s reports and refusals', () => {
    const { stdout } = command(
      'smrlab',
      ['shell', ...ZONED],
      readFileSync(sharedData('zones/host-managed.script')),
    );
    const lines = stdout.split('\n').filter((line) => /start:|^error:/.test(line));
    expect(`${lines.join('\n').replace(/^error:.*/gm, 'error:')}\n`).toBe(
      readFileSync(sharedData('zones/host-managed.expected'), 'utf8'),
    );
  });

  test.skipIf(!findProgram(['zbd']))('zbd report shows the zones of an exported dump', () => {
    const script = 'write 2048 8\nzone open 2\nwrite 6144 64\nzone close 3\nzone finish 4\nzone report\n';
    const ours = command('smrlab', ['shell', ...ZONED, '--export', path('zoned')], script).stdout;
    const theirs = execFileSync('zbd', ['report', '-csv', path('zoned/disk0_zone_info.dump')], {
      encoding: 'utf8',
    });
    const zones = [...ours.matchAll(/start: (\w+), len (\w+).*wptr (\w+).*zcond: ?(\d+).*type: (\d)/g)].map(
      (match) => match.slice(1).map(Number),
    );
    const rows = theirs
      .split('\n')
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split(',').map(Number));
    expect(zones).toHaveLength(8);
    expect(
      rows.map(([, type, start, length, , pointer, condition]) => [
        start / 512,
        length / 512,
        (pointer - start) / 512,
        condition,
        type,
      ]),
    ).toEqual(zones);
  });

  test('bcache straight on a host-managed disk is refused, and works with a layer between', () => {
    const flags = setFlags({ 'disk.kind': 'host-managed', 'workload.requests': 9000 });
    expect(smrlab('run', ...flags)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/21\/04 unaligned write.*host_layer/),
    });
    expect(runJson(...flags, '--set', 'disk.host_layer=log')).toMatchObject({ errors: 0, mismatches: 0 });
  });
});

test('edicreate, smrlab edi, edidump and the console work on one file', () => {
  const create = () =>
    command('edicreate', ['-v', '1', '-s', '4096', '-c', '4', '-b', '7', '-f', path('a.edi')]);
  expect(create().status).toBe(0);
  expect(command('smrlab', ['edi', 'write', path('a.edi'), '2'], 'hello').status).toBe(0);
  expect(create()).toMatchObject({ status: 2, stderr: expect.stringContaining('already exists') });
  expect(smrlab('edi', 'read', path('a.edi'), '2', '0').stdout).toBe('hello'.padEnd(4096, '\0'));
  expect(smrlab('edi', 'set', path('a.edi'), '0-1', '3').stdout).toBe('0 3\n1 3\n');
  expect(smrlab('edi', 'reset', path('a.edi'), '1-99')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no band 4'),
  });
  command('smrlab', ['shell', path('a.edi'), '--export', path('edi')], 'write 120 8\n');
  expect(command('edidump', [path('edi/disk0.edi')]).stdout).toMatch(
    /band 1: write pointer 3 of 7.*\nband 2: write pointer 2 of 7, 2 blocks used/,
  );
});

describe('bcache images', () => {
  test.skipIf(!sharedData('kernel-images'))('cat gives Linux’s digest for every volume of its images', () => {
    const folder = sharedData('kernel-images');
    for (const archive of readdirSync(folder)) {
      execFileSync('tar', ['-xf', `${folder}/${archive}`, '-C', path('')]);
      const set = path(archive.replace('.tar.xz', ''));
      const images = readdirSync(set)
        .filter((name) => name.endsWith('.img'))
        .sort()
        .map((name) => `${set}/${name}`);
      const expected = readFileSync(`${set}/expected.txt`, 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' '));
      expect(
        expected.map(([volume]) => [volume, sha256(smrlab('cat', ...images, '--volume', volume).bytes)]),
      ).toEqual(expected);
      expect(smrlab('fsck', ...images).status).toBe(0);
    }
  });

  test.skipIf(!sharedData('kernel-counters.json'))('hits and misses are within 3 points of Linux’s', () => {
    for (const { set, linux } of JSON.parse(readFileSync(sharedData('kernel-counters.json'), 'utf8')).rows) {
      const { reads, cache } = runJson(
        'bcache-cmr',
        '--trace',
        sharedData('traces/cloudphysics-seconds.csv'),
        '--think-time',
        '2ms',
        ...setFlags(set),
      );
      for (const name of ['cache_hits', 'cache_misses', 'cache_bypass_hits', 'cache_bypass_misses']) {
        expect(Math.abs(cache[name] - linux[name]) / reads).toBeLessThan(0.03);
      }
    }
  });

  test('tar unpacks our archive, and we read each kind that tar packs', () => {
    const changes = { 'volume.size': '16M', 'workload.requests': 600, 'cache.cache_mode': 'writethrough' };
    const simulation = simulate(changes);
    simulation.run();
    simulation.flush();
    const archive = tarOf(
      simulation.stack.exports().files.map((file) => ({ name: file.name, file: file.open() })),
      1e9,
    );
    const bytes = Buffer.concat([...archive.bytes()]);
    expect(bytes.length).toBe(archive.sizeBytes);
    mkdirSync(path('unpacked'));
    execFileSync('tar', ['-xf', path('ours.tar', bytes), '-C', path('unpacked')]);
    runJson(...setFlags(changes), '--export', path('raw'));
    for (const name of ['cache.img', 'backing0.img'])
      expect(readFileSync(path(`unpacked/${name}`)).equals(readFileSync(path(`raw/${name}`)))).toBe(true);

    const digest = (...images) => sha256(smrlab('cat', ...images, '--volume', 'backing0').bytes);
    const wanted = digest(path('raw/cache.img'), path('raw/backing0.img'));
    expect(digest(path('ours.tar'))).toBe(wanted);
    for (const flags of [
      [],
      ['-S'],
      ['-S', '--format=posix'],
      ['-S', '--format=posix', '--sparse-version=0.1'],
    ]) {
      execFileSync('tar', ['-cf', path('theirs.tar'), ...flags, '-C', path(''), 'raw']);
      expect(digest(path('theirs.tar'))).toBe(wanted);
    }
    expect(smrlab('inspect', path('cut.tar', bytes.subarray(0, 100_000)))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('truncated'),
    });
  });

  test('a terabyte image opens without being read, and is never overwritten', () => {
    runJson('bcache-cmr', '--set', 'workload.requests=500', '--export', path('big'));
    truncateSync(path('big/backing0.img'), 2 ** 40);
    const images = [path('big/cache.img'), path('big/backing0.img')];
    expect(runJson('bcache-cmr', '--set', 'workload.requests=500', '--import', ...images)).toMatchObject({
      mismatches: 0,
      volumeBytes: 2 ** 40 - 8192,
    });
    expect(smrlab('run', '--import', ...images, '--export', path('big')).stderr).toContain(
      'one of the files that the run starts from',
    );

    const cache = readFileSync(images[0]);
    const { nodes } = JSON.parse(smrlab('inspect', ...images, '--json').stdout);
    cache[nodes[0].bucket * 65536] ^= 1;
    writeFileSync(images[0], cache);
    expect(smrlab('fsck', ...images)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`Btree node at byte ${nodes[0].bucket * 65536}: wrong checksum`),
    });
  });
});
