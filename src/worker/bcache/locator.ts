// Where a sector's data is under bcache: in a bucket of the cache, on the backing disk, or in both.

import { bucketOfTag, genOfTag, kindOfTag } from '../../core/bcache/btree/node.ts';
import { KeyKind } from '../../core/bcache/format/bkey.ts';
import type { BcacheStack } from '../../core/bcache/stack.ts';
import { bandOfPlace, DISK_LOCATOR, isInDrive, type DiskPlace } from '../questions/disk-locator.ts';
import type { SectorLocator } from '../system/questions.ts';
import { originOf } from './keys.ts';

interface CachePlace {
  /** −1 if the latest data is not in the cache. */
  bucket: number;
  gen: number;
  isDirty: boolean;
}

const UNCACHED: CachePlace = { bucket: -1, gen: 0, isDirty: false };

export function findInCache(stack: BcacheStack, volume: number, sector: number): CachePlace {
  const { btree, hasTree } = stack.bcache.set;
  const origin = hasTree ? originOf(stack, volume) : null;
  let found = UNCACHED;
  if (origin !== null)
    btree.visit(origin + sector, origin + sector + 1, (_start, _end, _shift, tag) => {
      if (btree.nodes.isLive(tag))
        found = { bucket: bucketOfTag(tag), gen: genOfTag(tag), isDirty: kindOfTag(tag) === KeyKind.Dirty };
    });
  return found;
}

export const BCACHE_LOCATOR: SectorLocator<BcacheStack, CachePlace & DiskPlace> = {
  nowhere: { ...UNCACHED, ...DISK_LOCATOR.nowhere },
  find(stack, volume, sector, write) {
    const dataOffset = stack.bcache.devices.at(volume)?.state.superblock.dataOffset ?? 0;
    return {
      ...findInCache(stack, volume, sector),
      ...DISK_LOCATOR.find(stack, volume, dataOffset + sector, write),
    };
  },
  describe: ({ bucket, gen, isDirty, ...onDisk }) => [
    ...(bucket >= 0 ? [`${isDirty ? 'dirty' : 'clean'} in bucket ${bucket} (generation ${gen})`] : []),
    ...DISK_LOCATOR.describe(onDisk),
  ],
  causeOf(before, now) {
    if (now.bucket !== before.bucket || now.gen !== before.gen) {
      if (now.bucket < 0) return `It left bucket ${before.bucket}`;
      return before.bucket < 0 ? 'The cache took it in' : 'It was moved within the cache';
    }
    if (now.isDirty !== before.isDirty)
      return now.isDirty ? 'Recovery made it dirty again' : 'Its key was marked clean';
    if (before.isDirty && !isInDrive(before) && isInDrive(now)) return 'Writeback copied it to the disk';
    return DISK_LOCATOR.causeOf(before, now);
  },
  linkOf(before, now, volume) {
    const isInAnotherBand = bandOfPlace(now) >= 0 && bandOfPlace(now) !== bandOfPlace(before);
    return now.bucket < 0 || isInAnotherBand
      ? DISK_LOCATOR.linkOf(before, now, volume)
      : { kind: 'bucket', bucket: now.bucket };
  },
  hasSettled: (before, now) => before.bucket >= 0 && now.bucket < 0 && now.band >= 0,
};
