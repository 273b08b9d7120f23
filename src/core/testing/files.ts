import { Program } from '../files/program.ts';
import { fileSystemOf, programOn } from '../files/run-program.ts';
import { consoleOf } from './console.ts';

/** An empty ShingledFS of 32 KiB bands, with no workload. */
export function filesFixture(changes = {}) {
  const fixture = consoleOf(
    {
      'disk.band_size': '32k',
      'disk.bands': '24',
      'volume.size': '4k',
      'fs.file_size': '4k',
      'fs.cache_size': '512k',
      'fs.inodes': '128',
      'workload.requests': '0',
      ...changes,
    },
    'shingledfs',
  );
  const { simulation } = fixture;
  return {
    ...fixture,
    // A power cut ends a program, so each call has its own.
    program: new Program((call) => programOn(simulation).wait(call)),
    fs: () => fileSystemOf(simulation),
    cleanings: () => simulation.stack.disks[0].state.counters.forcedCleanings,
  };
}

/** Bytes that differ from place to place, and from seed to seed. */
export function patternOf(seed, length) {
  return Uint8Array.from({ length }, (_, i) => Math.imul(i + 1, 2 * seed + 0x9e3779b1) >>> 24);
}

/** What a call returns, or the code of its error. */
export function outcomeOf(call) {
  try {
    return call() ?? 'ok';
  } catch (error) {
    if (typeof error.code !== 'string' || !/^E[A-Z]+$/.test(error.code)) throw error;
    return error.code;
  }
}
