// A write goes one of three ways:
//
//   route          backing device   cache     key
//   writeback      later            written   dirty
//   writethrough   written          written   clean
//   bypass         written          no data   invalidation
//
// The order is: data on the cache, key in the journal, key in the tree. The write completes before its
// journal entry is on disk; only a flush waits for that.

import type { Route } from '../../base/events.ts';
import type { Request } from '../../media/volume.ts';
import type { CacheSet } from '../cache-set.ts';
import type { SetContext } from '../context.ts';
import { invalidationKey, KeyKind } from '../format/bkey.ts';

const MAX_INVALIDATION_SECTORS = 32768;

export function chooseWriteRoute(
  request: Request,
  bypass: boolean,
  { settings, buckets }: SetContext,
): Route {
  if (bypass) return 'bypass';
  const cutoff = request.sync ? settings.cutoff_writeback_sync : settings.cutoff_writeback;
  return settings.cache_mode === 'writeback' && buckets.inUsePercent <= cutoff ? 'writeback' : 'writethrough';
}

/** Caches and indexes what is left of a write that starts at position `first`. False if it has to wait. */
export function indexWrite(request: Request, first: number, set: CacheSet): boolean {
  const { btree, journal, cacheData } = set;
  const kind = request.route === 'writeback' ? KeyKind.Dirty : KeyKind.Clean;
  while (request.doneSectors < request.sectors) {
    const start = first + request.doneSectors;
    const end = Math.min(first + request.sectors, start + MAX_INVALIDATION_SECTORS);
    journal.makeRoom();
    if (!btree.makeRoom(start, end)) return false;

    let key =
      request.route === 'bypass'
        ? null
        : cacheData.append(request.data, request.doneSectors, start, end, kind);
    if (key) request.endUs = Math.max(request.endUs, cacheData.appendedUs);
    else if (request.route === 'writeback') return false;
    else key = invalidationKey(start, end - start); // also for a writethrough that found no free bucket

    btree.insert(key, journal.add(key));
    request.doneSectors += key.sectors;
  }
  return true;
}
