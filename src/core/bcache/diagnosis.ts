// Conditions that real users report and cannot explain. Each has a case that shows its cause and a remedy.

import { formatBytes, formatDuration, SECOND, SECTOR_BYTES } from '../base/units.ts';
import { frontOf } from '../disk/settings.ts';
import type { Simulation } from '../run/simulation.ts';
import type { Stack } from '../run/stack.ts';
import { dirtyBytesOf } from '../run/totals.ts';
import type { Bcache } from './bcache.ts';

/** How long dirty data must have stood still. */
const STANDSTILL_US = 600 * SECOND;

/** The share of the cache that holds live data. */
export function cachedShare({ bcache }: Stack): number {
  if (!bcache) return 0;
  const { layout, buckets } = bcache.set.context;
  let sectors = 0;
  for (const live of buckets.state.liveSectors) sectors += live;
  return sectors / (layout.buckets * layout.bucketSectors);
}

function standsStill({ state: { history, scenario } }: Simulation): boolean {
  const recent = history.samples.slice(-1 - Math.ceil(STANDSTILL_US / history.stepUs));
  const least = scenario.cache.writeback_rate_minimum * SECTOR_BYTES;
  const dirty = recent.at(0)?.dirtyBytes ?? 0;
  return (
    (recent.length - 1) * history.stepUs >= STANDSTILL_US &&
    dirty > 0 &&
    recent.every((sample) => sample.writebackRate <= least && sample.dirtyBytes > dirty / 2)
  );
}

type Test = (simulation: Simulation, bcache: Bcache) => string | false;

const OF_BCACHE = {
  inconsistent: (_, { devices }) => {
    const device = devices.find(({ state }) => state.superblock.state === 'inconsistent');
    return (
      device !== undefined &&
      `backing${device.state.index} was started without its cache, and lacks its latest data.`
    );
  },
  'gc-stall': ({ state: { host } }) =>
    host.longestWaitUs >= SECOND && `A write waited ${formatDuration(host.longestWaitUs)} for a free bucket.`,
  fragmented: ({ stack, state }, { set }) => {
    const [available, dirty] = [
      100 - set.context.buckets.inUsePercent,
      dirtyBytesOf(stack) / state.scenario.cache.size,
    ];
    return (
      available < 30 &&
      dirty > 0 &&
      dirty < 0.2 &&
      `Only ${Math.round(100 * dirty)}% of the cache is dirty, yet only ${available}% is available.`
    );
  },
  bypassed: ({ stack, state }, { set }) => {
    const { bytesWritten, bytesRead } = state.host.counters;
    const isBypassed =
      bytesWritten > state.scenario.cache.size &&
      set.context.counters.bypassed > 0.8 * (bytesWritten + bytesRead);
    return (
      isBypassed &&
      cachedShare(stack) < 0.25 &&
      `${formatBytes(bytesWritten)} was written, yet the cache is nearly empty.`
    );
  },
  'never-idle': (simulation) =>
    standsStill(simulation) &&
    `${formatBytes(dirtyBytesOf(simulation.stack))} has stayed dirty for over ten minutes.`,
} satisfies Record<string, Test>;

export interface Diagnosis {
  /** The name of its case. */
  case: keyof typeof OF_BCACHE | 'raid-rebuild';
  text: string;
}

export function diagnose(simulation: Simulation): Diagnosis[] {
  const { stack, state } = simulation;
  const { bcache, disks } = stack;
  if (bcache)
    return Object.entries<Test>(OF_BCACHE).flatMap(([name, test]) => {
      const text = test(simulation, bcache);
      return text ? { case: name as Diagnosis['case'], text } : [];
    });
  const { maxUs } = state.host.latencies;
  const isForced =
    frontOf(state.scenario.disk) === 'persistent-cache' &&
    disks.some((disk) => disk.state.counters.forcedCleanings > 0);
  return isForced && maxUs >= SECOND / 2
    ? [
        {
          case: 'raid-rebuild',
          text: `The disk’s persistent cache has filled, and a request took ${formatDuration(maxUs)}.`,
        },
      ]
    : [];
}
