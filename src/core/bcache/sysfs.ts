// bcache as sysfs shows it: Linux's folders, file names and formats.

import { copyOf } from '../base/plain-data.ts';
import { MS, SECTOR_BYTES } from '../base/units.ts';
import type { Field, Value } from '../system/field.ts';
import { Mark } from './alloc/buckets.ts';
import type { Bcache } from './bcache.ts';
import type { CachedDevice } from './device/cached-device.ts';
import { publish, STAT_NAMES, STAT_WINDOWS, zeroCounts, type Stats } from './device/stats.ts';
import { CACHE_FIELDS } from './fields.ts';
import { POINTER_KEY_BYTES } from './format/bkey.ts';
import { formatUuid } from './format/uuid-table.ts';
import { congestionLimit } from './request/congestion.ts';
import { DEVICE_SETTING_NAMES } from './settings.ts';

export interface SysfsFile {
  name: string;
  text: string;
  /** For a file that can be written: the path for `set`, and the value as `set` takes it. */
  setting?: { path: string; value: string };
}

export interface SysfsFolder {
  path: string;
  files: SysfsFile[];
}

/** Divided by 1024 at least once, with one truncated decimal. */
export function humanSize(bytes: number): string {
  let [value, unit] = [Math.abs(bytes) / 1024, 0];
  for (; value >= 1000 && unit < 4; unit++) value /= 1024;
  return `${bytes < 0 ? '-' : ''}${(Math.floor(value * 10) / 10).toFixed(1)}${'kMGTP'[unit]}`;
}

function readOnly(files: Record<string, string | number>): SysfsFile[] {
  return Object.entries(files).map(([name, value]) => ({ name, text: String(value) }));
}

function writable(owner: string, values: object, names: readonly string[]): SysfsFile[] {
  return Object.entries<Field>(CACHE_FIELDS)
    .filter(([name]) => names.includes(name))
    .map(([name, setting]) => {
      const { choices, unit } = setting;
      const value = (values as Record<string, Value>)[name];
      const text =
        choices?.map((choice) => (choice === value ? `[${choice}]` : choice)).join(' ') ??
        (unit === 'bytes' ? humanSize(Number(value)) : setting.spell(value));
      return {
        name: name.replace(/^backing_/, ''),
        text,
        setting: { path: `${owner}.${name}`, value: setting.spell(value) },
      };
    });
}

function statFolders(parent: string, all: Stats[], nowUs: number): SysfsFolder[] {
  const published = all.map((stats) => copyOf(stats));
  for (const stats of published) publish(stats, nowUs);
  return STAT_WINDOWS.map((window) => {
    const counts = zeroCounts();
    for (const name of STAT_NAMES)
      counts[name] = Math.floor(published.reduce((sum, stats) => sum + stats.windows[window][name], 0));
    const ratio = Math.floor((counts.cache_hits * 100) / (counts.cache_hits + counts.cache_misses || 1));
    return {
      path: `${parent}/${window}`,
      files: readOnly({ ...counts, bypassed: humanSize(counts.bypassed), cache_hit_ratio: ratio }),
    };
  });
}

function deviceFolders(device: CachedDevice, nowUs: number): SysfsFolder[] {
  const { index, superblock, settings, rate, ioErrors, stats } = device.state;
  const size = (sectors: number): string => humanSize(sectors * SECTOR_BYTES);
  const debug = `rate: ${size(rate.rate)}/sec, dirty: ${size(device.dirtySectors)}, target: ${size(device.rate.target)}, proportional: ${size(device.rate.leadingTerm)}, integral: ${size(device.rate.integralTerm)}, next io: ${Math.round((rate.nextBatchUs - nowUs) / MS)}ms`;
  const path = `backing${index}`;
  const facts = {
    state: superblock.state,
    dirty_data: size(device.dirtySectors),
    writeback_rate: size(rate.rate),
    writeback_rate_debug: debug,
    io_errors: ioErrors,
    backing_dev_uuid: formatUuid(superblock.uuid),
  };
  return [
    { path, files: [...readOnly(facts), ...writable(path, settings, DEVICE_SETTING_NAMES)] },
    ...statFolders(path, [stats], nowUs),
  ];
}

function priorityStats({ set }: Bcache): string {
  const { mark, sectorsUsed } = set.state.buckets;
  const share = (column: Uint8Array | Uint16Array, value: number): number =>
    Math.floor((column.filter((each) => each === value).length * 100) / column.length);
  return `Unused: ${share(sectorsUsed, 0)}%, Clean: ${share(mark, Mark.Reclaimable)}%, Dirty: ${share(mark, Mark.Dirty)}%, Metadata: ${share(mark, Mark.Metadata)}%`;
}

export function sysfsOf(bcache: Bcache): SysfsFolder[] {
  const { set, devices, environment } = bcache;
  const { layout, buckets, counters, io, world } = set.context;
  const { nowUs } = world.clock;
  const own = (...names: string[]): SysfsFile[] => writable('cache', environment.settings, names);
  const sizes = {
    bucket_size: humanSize(layout.bucketSectors * SECTOR_BYTES),
    block_size: humanSize(layout.blockSectors * SECTOR_BYTES),
  };
  const rootBytes = set.hasTree ? set.btree.nodes.liveKeys(set.btree.root).length * POINTER_KEY_BYTES : 0;
  const { writeback_keys_done, writeback_keys_failed, reclaimed_journal_buckets, flush_write } = counters;
  return [
    ...devices.flatMap((device) => deviceFolders(device, nowUs)),
    {
      path: 'set',
      files: [
        ...readOnly({
          cache_available_percent: 100 - buckets.inUsePercent,
          ...sizes,
          congested: humanSize(
            congestionLimit(
              set.state.cacheData.congestion,
              environment.settings,
              nowUs,
              copyOf(world.random),
            ) * SECTOR_BYTES,
          ),
          tree_depth: set.state.journal.anchors.rootLevel,
          root_usage_percent: Math.floor((rootBytes * 100) / (layout.nodeSectors * SECTOR_BYTES)),
        }),
        ...own(
          'journal',
          'journal_delay_ms',
          'io_error_limit',
          'io_error_halflife',
          'congested_read_threshold_us',
          'congested_write_threshold_us',
        ),
      ],
    },
    {
      path: 'set/internal',
      files: [
        ...readOnly({
          btree_nodes: set.state.gc.nodesLastRun,
          active_journal_entries: set.journal.state.seq - set.journal.lastSeq + 1,
          reclaimed_journal_buckets,
          flush_write,
          writeback_keys_done,
          writeback_keys_failed,
          cache_read_races: counters.cache_read_races,
        }),
        ...own(
          'copy_gc_enabled',
          'gc_always_rewrite',
          'gc_after_writeback',
          'idle_max_writeback_rate',
          'cutoff_writeback',
          'cutoff_writeback_sync',
        ),
      ],
    },
    ...statFolders(
      'set',
      devices.map((device) => device.state.stats),
      nowUs,
    ),
    {
      path: 'cache',
      files: [
        ...readOnly({
          nbuckets: layout.buckets,
          ...sizes,
          io_errors: io.errorCount,
          written: humanSize(counters.written),
          btree_written: humanSize(counters.btree_written),
          metadata_written: humanSize(counters.metadata_written),
          priority_stats: priorityStats(bcache),
        }),
        ...own('cache_replacement_policy', 'discard'),
      ],
    },
  ];
}
