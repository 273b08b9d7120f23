import { randomBelow, seedRandom } from '../base/random.ts';
import { Simulation } from '../run/simulation.ts';
import { presetScenario } from '../scenario/presets.ts';
import { applyChanges } from '../scenario/settings.ts';
import { TraceReader } from '../workload/traces/trace-reader.ts';

/** Small enough that a few thousand requests split the root, collect garbage and clean bands. */
export const TINY = {
  'volume.size': '4M',
  'cache.size': '1M',
  'cache.bucket_size': '4k',
  'disk.band_size': '128k',
  'disk.cache_size': '512k',
  'disk.buffer_size': '48k',
  'disk.map_entries': 60,
  'disk.sequential_cutoff': '64k',
};

export function scenarioWith(changes, preset = 'bcache-smr') {
  const texts = Object.entries(changes).map(([path, value]) => [path, String(value)]);
  return applyChanges(presetScenario(preset), Object.fromEntries(texts));
}

export function simulate(changes, trace = null, preset = 'bcache-smr') {
  return Simulation.create(scenarioWith(changes, preset), { trace });
}

/** `content` is a file's text or bytes, or a list of those. */
export function readTrace(content, { chunkBytes = 1 << 16, ...options } = {}) {
  const files = (Array.isArray(content) ? content : [content]).map((each, i) => ({
    name: `file${i}`,
    *chunks() {
      const bytes = typeof each === 'string' ? new TextEncoder().encode(each) : each;
      for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
    },
  }));
  const blocks = [];
  const sink = { add: (block) => blocks.push(block.slice()), clear: () => blocks.splice(0) };
  for (const steps = new TraceReader(files, options, sink).read(); ;) {
    const { done, value } = steps.next();
    if (done) return { ...value, block: (index) => blocks[index] };
  }
}

/** `below(n)` draws a whole number under n. */
export function dice(seed) {
  const random = seedRandom(seed, 99);
  return (limit) => randomBelow(random, limit);
}

/** I/Os of every kind: short and long, scattered and sequential, with idle times between some. */
export function mixedIos(seed, count, volumeSectors, { align = 1, discards = true } = {}) {
  const below = dice(seed);
  let nextSector = 0;
  return Array.from({ length: count }, () => {
    const roll = below(100);
    if (roll < 1) return { action: 'wait', sector: 0, sectors: 0, us: below(4) === 0 ? 40e6 : 2e6 };
    if (roll < 3) return { action: 'sync', sector: 0, sectors: 0 };
    const sectors = align * (1 + below(below(12) === 0 ? 96 / align : 3));
    const range = below(2) === 0 ? volumeSectors / 8 : volumeSectors;
    const follows = below(4) === 0 && nextSector + sectors <= volumeSectors;
    const sector = follows ? nextSector : align * below((range - sectors) / align + 1);
    nextSector = sector + sectors;
    return { action: roll < 5 && discards ? 'trim' : roll < 40 ? 'read' : 'write', sector, sectors };
  });
}

export function iologOf(ios) {
  const lines = ios.map(
    ({ action, sector, sectors, us }) => `/dev/x ${action} ${us ?? sector * 512} ${sectors * 512}`,
  );
  return ['fio version 2 iolog', '/dev/x add', '/dev/x open', ...lines, '/dev/x close', ''].join('\n');
}

/** For each sector of a payload that starts at `sector`: its write number, 0 for zeros, or −1 if it is wrong. */
export function writeNumbers(payload, sector) {
  const numbers = [];
  for (const run of payload) {
    const isInPlace = run.content === 0 || (run.content > 0 && run.stampSector === sector + numbers.length);
    for (let i = 0; i < run.sectors; i++) numbers.push(isInPlace ? run.content : -1);
  }
  return numbers;
}

export function contentsOf(image) {
  const payload = [];
  image.peek(0, image.sizeSectors, payload);
  return writeNumbers(payload, 0);
}

/** The first index at which two lists differ, or −1. A failure then prints one number and not two disks. */
export function firstDifference(a, b) {
  return a.length === b.length ? a.findIndex((value, i) => value !== b[i]) : Math.min(a.length, b.length);
}

export function volumeOf(simulation, index = 0) {
  return simulation.stack.volumes[index].volume;
}

/** Flushes, cuts the power and recovers. */
export function reboot(simulation) {
  simulation.flush();
  simulation.cutPower();
  while (simulation.isRecovering) simulation.step();
}
