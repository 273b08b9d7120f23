import { appendFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../cli/testing/smrlab.ts';
import { findProgram } from '../setup/find-program.js';
import { replayInBoth, writeIolog } from './replay.ts';
import { CACHED, LOG, POOL } from './workloads.ts';

const path = scratchFolder(afterAll);

describe.skipIf(process.platform !== 'linux' || !findProgram(['fio']))('the benchmark against fio', () => {
  test.each([
    ['bcache-smr', CACHED, 500],
    ['smr-log', { ...LOG, 'volume.size': '8M' }, 2048 + 500],
    ['pool', { ...POOL, 'volume.size': '8M' }, 2048 + 500],
  ])('both sides of %s play what the file holds', async (preset, settings, requests) => {
    const small = { ...settings, 'workload.requests': 500 };
    await writeIolog(path(preset), preset, small);
    // The generator would not make this request.
    appendFileSync(path(preset), '0 volume0.img open\n0 volume0.img write 0 8192\n');
    const { fio, own } = await replayInBoth(path(preset), preset, small);
    expect(own.counts).toEqual(fio.counts);
    expect(own.counts.reads + own.counts.writes).toBe(requests + 1);
    expect(own.counts.bytesRead + own.counts.bytesWritten).toBe(4096 * requests + 8192);
  });
});
