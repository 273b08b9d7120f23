// What the files in bcache's sysfs folders say. A folder is a cache set, its SSD, a backing disk or a flash-only volume.
// Its path may be missing, so each file's name says which it belongs to.

import {
  cacheMode,
  count,
  learn,
  oneOf,
  percent,
  replacementPolicy,
  sectors,
  size,
  state,
  yesOrNo,
  type Device,
  type Found,
  type Ids,
  type ValueReader,
} from './facts.ts';
import { UUID } from './lines.ts';
import type { FileLine } from './sysfs-files.ts';

function all(read: ValueReader, names: string): Record<string, ValueReader> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, read]));
}

const CACHE_FILES: Record<string, ValueReader> = {
  ...all(size, 'bucket_size block_size written'),
  ...all(
    count,
    `nbuckets congested_read_threshold_us congested_write_threshold_us journal_delay_ms io_error_halflife
     cutoff_writeback cutoff_writeback_sync btree_nodes btree_gc_max_duration_ms btree_gc_average_duration_ms`,
  ),
  ...all(yesOrNo, 'discard copy_gc_enabled gc_always_rewrite gc_after_writeback idle_max_writeback_rate'),
  ...all(percent, 'cache_available_percent priority_stats/unused'),
  cache_replacement_policy: replacementPolicy,
  errors: oneOf('unregister', 'panic'),
};

const BACKING_FILES: Record<string, ValueReader> = {
  ...all(
    size,
    `sequential_cutoff dirty_data stripe_size writeback_rate readahead
     writeback_rate_debug/rate writeback_rate_debug/dirty writeback_rate_debug/target`,
  ),
  ...all(
    count,
    `writeback_percent writeback_delay writeback_rate_minimum writeback_rate_update_seconds
     writeback_rate_p_term_inverse writeback_rate_i_term_inverse writeback_rate_d_term
     writeback_rate_fp_term_low writeback_rate_fp_term_mid writeback_rate_fp_term_high`,
  ),
  ...all(yesOrNo, 'writeback_running writeback_consider_fragment partial_stripes_expensive'),
  ...all((text) => ({ value: text }), 'backing_dev_name backing_dev_uuid'),
  cache_mode: cacheMode,
  readahead_cache_policy: oneOf('all', 'meta-only'),
  stop_when_cache_set_failed: oneOf('auto', 'always'),
  state,
};

/** Both a set and a backing disk have these. */
const SHARED_FILES: Record<string, ValueReader> = {
  ...all(count, 'io_error_limit cache_hits cache_misses cache_bypass_hits cache_bypass_misses'),
  bypassed: size,
};

const OTHER_NAMES: Partial<Record<string, string>> = {
  'priority_stats/unused': 'unused_percent',
  'writeback_rate_debug/rate': 'writeback_rate',
  'writeback_rate_debug/dirty': 'dirty_data',
  'writeback_rate_debug/target': 'writeback_target',
};

/** Words that begin lines of prose too. They count only with a path, or among other files of bcache. */
const COMMON_WORDS = /^(state|written|errors|discard|readahead|bypassed)$/;

/** Such as “cache_mode: I changed it last week”. */
const SENTENCE = /^(?!write|lru)[a-z]\S* \S+ \S/i;

function kindOfFolder(folder: string): Device['kind'] | undefined {
  const last = folder.split('/').at(-1) ?? '';
  if (/^bdev[\d*]+$/.test(last) || /(^|\/)bcache\d+\/bcache$/.test(folder)) return 'backing';
  return /^(cache[\d*]*|set)$/.test(last) || UUID.test(last) || folder.endsWith('fs/bcache/*')
    ? 'cache'
    : undefined;
}

function idsOfFolder(folder: string, kind: Device['kind']): Ids {
  const slot = /(?:^|\/)((?:bdev|volume)\d+)$/.exec(folder)?.[1];
  if (slot && kind !== 'cache') return { slot: `${UUID.exec(folder)?.[0] ?? ''}/${slot}` };
  const name = /([\w-]+)\/bcache$/.exec(folder)?.[1];
  if (!name || name === 'fs') return {};
  if (!/^bcache\d+$/.test(name)) return { name };
  return kind === 'cache' ? {} : { bcache: name };
}

/** Everything that was listed of one folder, in one go. */
interface Listing {
  folder: string;
  files: Map<string, FileLine>;
}

function readListing(found: Found, { folder, files }: Listing): void {
  const devices: Partial<Record<Device['kind'], Device>> = {};
  const listing = String([...files.values()][0].line.number);
  // A set that is reached through a disk's link named cache is that disk's set.
  const link = `under ${folder.replace(/(^|\/)cache(\/.*)?$/, '')}`;
  function deviceOf(kind: Device['kind']): Device {
    const ids = idsOfFolder(folder, kind);
    const isNameless = Object.keys(ids).length === 0 && kind === 'backing';
    const device = (devices[kind] ??= found.addDevice(kind, isNameless ? { listing } : ids, [link]));
    device.set = UUID.exec(folder)?.[0].toLowerCase();
    return device;
  }
  const has = (table: object): boolean => [...files.keys()].some((name) => Object.hasOwn(table, name));
  const own = kindOfFolder(folder) ?? (has(CACHE_FILES) && !has(BACKING_FILES) ? 'cache' : 'backing');
  if (folder === '' && [...files.keys()].every((name) => COMMON_WORDS.test(name))) return;

  for (const [path, { name, text, line }] of files) {
    const [kind, read] =
      name === 'size'
        ? (['flash', size] as const)
        : path === 'dev/size'
          ? (['backing', sectors] as const)
          : Object.hasOwn(CACHE_FILES, name)
            ? (['cache', CACHE_FILES[name]] as const)
            : Object.hasOwn(BACKING_FILES, name)
              ? ([name === 'dirty_data' && own === 'cache' ? own : 'backing', BACKING_FILES[name]] as const)
              : [own, SHARED_FILES[name]];
    const fact = path === 'dev/size' ? 'size' : (OTHER_NAMES[path] ?? path);
    const reading = read(text);
    if (!reading) {
      if (folder === '' && SENTENCE.test(text)) found.unread.push(line);
      else if (text !== '') found.refuse(fact, text, line);
      continue;
    }
    const device = deviceOf(kind);
    if (name === 'backing_dev_name') device.ids.name = text;
    else if (name === 'backing_dev_uuid') device.ids.uuid = text.toLowerCase();
    else learn(device, fact, { ...reading, line });
  }
}

/** The folder of the device that a file is about, and the file's path from there. Null if the file is of no use. */
function placeOf(file: FileLine): { folder: string; path: string; file: FileLine } | null {
  const [, label, rest] = /^([a-z ]+):\s*(.*)$/i.exec(file.text) ?? [];
  if (label && /^(priority_stats|writeback_rate_debug)$/.test(file.name))
    return placeOf({ ...file, name: `${file.name}/${label.toLowerCase()}`, text: rest });
  const [, folder, inner] = /^(.*?)(?:(?:^|\/)(stats_\w+|internal|dev))?$/.exec(file.folder) ?? [];
  if (file.name === 'size') {
    if (inner === 'dev') return { folder, path: 'dev/size', file: { ...file, name: 'dev/size' } };
    return /(volume\d+|bcache\d+\/bcache)$/.test(folder) ? { folder, path: 'size', file } : null;
  }
  const isKnown = [CACHE_FILES, BACKING_FILES, SHARED_FILES].some((table) => Object.hasOwn(table, file.name));
  if (!isKnown || inner === 'dev' || /^sys\/(?!.*bcache)/.test(folder)) return null;
  return { folder, path: inner?.startsWith('stats_') ? `${inner}/${file.name}` : file.name, file };
}

export function readSysfs(found: Found, files: FileLine[]): void {
  const listings: Listing[] = [];
  const latest = new Map<string, Listing>();
  for (const given of files) {
    const disk = /(?:^|\/)block\/(?:[\w-]+\/)?([\w-]+)$/.exec(given.folder)?.[1];
    const bytes = disk && given.name === 'size' && sectors(given.text);
    if (bytes) found.sizes.set(disk, { ...bytes, line: given.line });
    const place = placeOf(given);
    if (!place) continue;
    const { folder, path, file } = place;
    let listing = latest.get(folder);
    // A file that comes again begins another listing: of another device, or of the same one later.
    if (!listing || listing.files.has(path)) {
      listings.push((listing = { folder, files: new Map() }));
      latest.set(folder, listing);
    }
    listing.files.set(path, file);
  }
  for (const listing of listings) readListing(found, listing);
}
