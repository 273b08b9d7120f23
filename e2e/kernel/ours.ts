// The simulator's side, through its command line.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { runJson, setFlags, smrlab } from '../../src/cli/testing/smrlab.ts';
import { iologOf, mixedIos } from '../../src/core/testing/scenarios.ts';

/** Reads, writes, flushes and pauses, aligned to the block. */
export function workload(seed, count, volumeBytes, blockBytes = 512) {
  return mixedIos(seed, count, volumeBytes / 512, { align: blockBytes / 512, discards: false });
}

/** The cache first. */
export function imagesIn(folder) {
  const backings = readdirSync(folder).filter((name) => name.startsWith('backing'));
  return ['cache.img', ...backings.sort()].map((name) => join(folder, name));
}

/** Replays `ios` with no mismatch, and exports into the scratch folder `name`. */
export function replay(scratch, name, ios, settings, ...flags) {
  const trace = scratch(`${name}.iolog`, iologOf(ios));
  const report = runJson('--trace', trace, ...setFlags(settings), '--export', scratch(name), ...flags);
  expect(report).toMatchObject({ mismatches: 0, errors: 0 });
  return { report, images: imagesIn(scratch(name)) };
}

function succeed(...args) {
  const result = smrlab(...args);
  if (result.status !== 0)
    throw new Error(`smrlab ${args[0]} exited with ${result.status}: ${result.stdout}${result.stderr}`);
  return result;
}

export function cat(images, volume = 'backing0') {
  return succeed('cat', ...images, '--volume', volume).bytes;
}

export function inspect(images) {
  return JSON.parse(succeed('inspect', ...images, '--json').stdout);
}

export function expectClean(images) {
  expect(JSON.parse(succeed('fsck', ...images, '--json').stdout).faults).toEqual([]);
}
