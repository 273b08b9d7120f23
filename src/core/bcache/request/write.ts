// A write goes one of three ways:
//
//   route          backing device   cache     key
//   writeback      later            written   dirty
//   writethrough   written          written   clean
//   bypass         written          no data   invalidation
//
// The order is: data on the cache, key in the journal, key in the tree. The write completes before its
// journal entry is on disk; only a flush or a FUA write waits for that. Without the journal a write must
// wait for its leaf.

import { later } from '../../media/completion.ts';
import { Refusal, Sense } from '../../media/refusal.ts';
import type { Request } from '../../media/volume.ts';
import { IO_FAILED } from '../cache-io.ts';
import type { CacheSet } from '../cache-set.ts';
import { invalidationKey, KeyKind, startOf, type BKey } from '../format/bkey.ts';
import { bucketOf } from '../format/layout.ts';

const MAX_INVALIDATION_SECTORS = 32768;

export interface WriteTarget {
  /** Where the write starts in the index. */
  position: number;
  isFlashOnly: boolean;
  /** Is told before a dirty key goes in. */
  willBeDirty(): void;
}

function index({ btree, journal, context }: CacheSet, key: BKey): void {
  if (context.settings.journal) return btree.insert(key, journal.add(key));
  btree.insert(key, 0);
  for (let position = startOf(key); position < key.end;) {
    const leaf = btree.leafAt(position);
    context.io.waitUntil(btree.nodes.writeLeaf(leaf, 'no-journal'));
    position = leaf.key.end;
  }
}

/** Caches and indexes what is left of a write. False if it has to wait for a bucket. */
export function indexWrite(request: Request, target: WriteTarget, set: CacheSet): boolean {
  const { btree, journal, cacheData } = set;
  const { position, isFlashOnly } = target;
  const isDirty = request.route === 'writeback';
  const incoming = {
    data: request.data,
    position,
    kind: isDirty ? KeyKind.Dirty : KeyKind.Clean,
    writePoint: request.task,
    isFlashOnly,
  };
  let cachedUs = 0;
  while (request.doneSectors < request.sectors) {
    const start = position + request.doneSectors;
    const end = Math.min(position + request.sectors, start + MAX_INVALIDATION_SECTORS);
    journal.makeRoom();
    if (!btree.makeRoom(start, end)) return false;

    let key = request.route === 'bypass' ? null : cacheData.append(incoming, start, end);
    if (isDirty) {
      if (!key) return false;
      if (cacheData.appendedUs === IO_FAILED)
        throw new Refusal(Sense.WriteError, 'the cache could not be written');
      target.willBeDirty();
    }
    // A writethrough that found no free bucket, or failed, only hides what was cached.
    if (!key || cacheData.appendedUs === IO_FAILED) key = invalidationKey(start, end - start);
    else cachedUs = Math.max(cachedUs, cacheData.appendedUs);
    request.endUs = later(request.endUs, cachedUs);

    request.mayHaveChanged = true;
    index(set, key);
    set.context.world.detailListener?.note({
      type: 'indexed',
      sectors: key.sectors,
      bucket: key.kind === KeyKind.Invalidation ? -1 : bucketOf(set.context.layout, key.cacheSector),
      gen: key.gen,
      journalSeq: set.context.settings.journal ? journal.state.seq : 0,
      leaf: btree.leafAt(start).bucket,
    });
    request.doneSectors += key.sectors;
  }
  if (request.fua && set.context.settings.journal) {
    set.context.io.waitUntil(cachedUs);
    request.endUs = later(request.endUs, journal.write('fua'));
  }
  return true;
}
