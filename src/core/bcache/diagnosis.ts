// Conditions that users of bcache report and cannot explain. Each has a case that shows its cause and a remedy.

import { formatBytes, formatDuration, SECOND, SECTOR_BYTES } from '../base/units.ts';
import type { Diagnosis, Symptoms } from '../system/diagnosis.ts';
import type { Bcache } from './bcache.ts';
import type { BcacheScenario } from './fields.ts';
import { cachedShareOf, dirtyBytesOf } from './report.ts';

/** How long dirty data must have stood still. */
const STANDSTILL_US = 600 * SECOND;

type Settings = BcacheScenario['cache'];

/** How much data has been dirty all through a standstill of writeback. It is 0 if there is none. */
function standingBytes(cache: Settings, { history }: Symptoms): number {
  const recent = history.samples.slice(-1 - Math.ceil(STANDSTILL_US / history.stepUs));
  const least = cache.writeback_rate_minimum * SECTOR_BYTES;
  const dirty = recent.at(0)?.dirtyBytes ?? 0;
  const standsStill =
    (recent.length - 1) * history.stepUs >= STANDSTILL_US &&
    dirty > 0 &&
    recent.every((sample) => sample.writebackRate <= least && sample.dirtyBytes > dirty / 2);
  return standsStill ? Math.min(...recent.map((sample) => sample.dirtyBytes)) : 0;
}

type Test = (bcache: Bcache, cache: Settings, symptoms: Symptoms) => string | false;

/** By the names of their cases. */
const TESTS: Record<string, Test> = {
  inconsistent: ({ devices }) => {
    const device = devices.find(({ state }) => state.superblock.state === 'inconsistent');
    return (
      device !== undefined &&
      `backing${device.state.index} was started without its cache. Its newest data was only in that cache, so the disk now holds older data in those places.`
    );
  },
  'gc-stall': (_bcache, _cache, { longestWaitUs }) =>
    longestWaitUs >= SECOND &&
    `A write waited ${formatDuration(longestWaitUs)} for a free bucket, because the SSD had none ready to be written.`,
  fragmented: (bcache, cache) => {
    const [available, dirty] = [
      100 - bcache.set.context.buckets.inUsePercent,
      dirtyBytesOf(bcache) / cache.size,
    ];
    return (
      available < 30 &&
      dirty > 0 &&
      dirty < 0.2 &&
      `Only ${Math.round(100 * dirty)}% of the cache is dirty, yet only ${available}% is available for new data. A bucket cannot be reused while any of it is dirty.`
    );
  },
  bypassed: (bcache, cache, { bytesWritten, bytesRead }) => {
    const isBypassed =
      bytesWritten > cache.size / 2 &&
      bcache.set.context.counters.bypassed > 0.8 * (bytesWritten + bytesRead);
    return (
      isBypassed &&
      cachedShareOf(bcache) < 0.25 &&
      `${formatBytes(bytesWritten)} was written, yet the cache is nearly empty. Most of the data went past the SSD, straight to the disk.`
    );
  },
  'never-idle': (bcache, cache, symptoms) => {
    const bytes = Math.min(standingBytes(cache, symptoms), dirtyBytesOf(bcache));
    return (
      bytes > 0 &&
      `${formatBytes(bytes)} has stayed dirty for over ten minutes. It is still only on the SSD, and writeback is hardly copying any of it to the disk.`
    );
  },
};

export function diagnoseBcache(bcache: Bcache, { cache }: BcacheScenario, symptoms: Symptoms): Diagnosis[] {
  return Object.entries(TESTS).flatMap(([name, test]) => {
    const text = test(bcache, cache, symptoms);
    return text ? { case: name, text } : [];
  });
}
