// The files that users bring, through the built command. e2e/user-files/README.md says where their figures come from.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSize } from '../core/base/units.ts';
import { smrlab } from './testing/smrlab.ts';

const FOLDER = 'e2e/user-files';
const ROWS = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8'));
const rowsOf = (command) => ROWS.filter(({ args }) => args[0] === command);

function output(file, args) {
  const { status, stdout, stderr } = smrlab(...args.map((arg) => (arg === file ? join(FOLDER, file) : arg)));
  expect(status, stderr).toBe(0);
  return stdout;
}

test('every row is for one of the commands that are tested here', () =>
  expect(['trace', 'run', 'settings'].flatMap(rowsOf)).toHaveLength(ROWS.length));

test.each(rowsOf('trace'))('$file holds what an independent count found', ({ file, args, expected }) => {
  const { durationUs, ...counts } = expected;
  const found = JSON.parse(output(file, args));
  expect(found).toMatchObject(counts);
  if (durationUs) expect(Math.abs(found.durationUs - durationUs)).toBeLessThanOrEqual(1);
});

test.each(rowsOf('run'))('$file plays what fio sends', ({ file, args, expected }) => {
  const { highestEndOffset, firstOffsets = [], order, ...counts } = expected;
  expect(JSON.parse(output(file, args))).toMatchObject({ ...counts, mismatches: 0 });
  if (!highestEndOffset) return;

  const log = output(file, ['iolog', ...args.slice(1, -1)]);
  const requests = [...log.matchAll(/ (read|write|trim) (\d+) (\d+)$/gm)].map(
    ([, operation, offset, bytes]) => ({
      operation,
      offset: Number(offset),
      end: Number(offset) + Number(bytes),
    }),
  );
  expect(Math.max(...requests.map(({ end }) => end))).toBe(highestEndOffset);
  expect(requests.slice(0, firstOffsets.length).map(({ offset }) => offset)).toEqual(firstOffsets);
  if (order) expect(requests.map(({ operation }) => operation[0]).join('')).toMatch(/^w+r+$/);
});

const SETTINGS = {
  zones: ['disk.bands', Number],
  zoneBytes: ['disk.band_size', parseSize],
  conventionalZones: ['disk.conventional_bands', Number],
  block_size: ['cache.block_size', parseSize],
  bucket_size: ['cache.bucket_size', parseSize],
  cache_mode: ['cache.cache_mode', String],
  cache_replacement_policy: ['cache.cache_replacement_policy', String],
};

test.each(rowsOf('settings'))('$file gives the scenario of that machine', ({ file, args, expected }) => {
  const values = new Map([...output(file, args).matchAll(/^([\w.]+)=(\S*)/gm)].map(([, ...pair]) => pair));
  for (const [name, value] of Object.entries(expected)) {
    const [path, parse] = SETTINGS[name];
    expect(parse(values.get(path)), path).toBe(value);
  }
});
