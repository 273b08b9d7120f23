// The superblock, at sector 8 of a cache device and of a backing device.

import { getU64, sameBytes, setU64, viewOf } from '../../base/bytes.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { layoutOf, type Layout } from './layout.ts';
import { isSealed, seal } from './magic.ts';

export const SUPERBLOCK_SECTOR = 8;
export const SUPERBLOCK_SECTORS = 8;

/** These three lists are in the order of their values on disk. */
export const CACHE_MODES = ['writethrough', 'writeback', 'writearound', 'none'] as const;
export const REPLACEMENT_POLICIES = ['lru', 'fifo', 'random'] as const;
export const BACKING_STATES = ['no cache', 'clean', 'dirty', 'inconsistent'] as const;

export type CacheMode = (typeof CACHE_MODES)[number];
export type ReplacementPolicyName = (typeof REPLACEMENT_POLICIES)[number];
export type BackingState = (typeof BACKING_STATES)[number];

interface Identity {
  uuid: Uint8Array;
  setUuid: Uint8Array;
}

export interface CacheSuperblock extends Identity {
  layout: Layout;
  policy: ReplacementPolicyName;
}

export interface BackingSuperblock extends Identity {
  blockSectors: number;
  mode: CacheMode;
  state: BackingState;
}

const MAGIC = Uint8Array.from('c68573f64e1a45ca8265f57f48ba6d81'.match(/../g) ?? [], (hex) =>
  parseInt(hex, 16),
);
const Version = { Backing: 1, Cache: 3 } as const;
const SYNC_FLAG = 1;

const At = {
  offset: 8,
  version: 16,
  magic: 24,
  uuid: 40,
  setUuid: 56,
  flags: 104,
  highFlags: 108,
  buckets: 184,
  blockSize: 192,
  bucketSize: 194,
  devicesInSet: 196,
  firstBucket: 204,
  journalCount: 206,
  journalList: 208,
} as const;

function begin(
  identity: Identity,
  version: number,
  blockSectors: number,
  journalBuckets: number,
): Uint8Array {
  const bytes = new Uint8Array(At.journalList + 8 * journalBuckets);
  const view = viewOf(bytes);
  setU64(view, At.offset, SUPERBLOCK_SECTOR);
  setU64(view, At.version, version);
  bytes.set(MAGIC, At.magic);
  bytes.set(identity.uuid, At.uuid);
  bytes.set(identity.setUuid, At.setUuid);
  view.setUint16(At.blockSize, blockSectors, true);
  view.setUint16(At.journalCount, journalBuckets, true);
  return bytes;
}

export function encodeCacheSuperblock(superblock: CacheSuperblock): Uint8Array {
  const { layout } = superblock;
  const bytes = begin(superblock, Version.Cache, layout.blockSectors, layout.journalBuckets);
  const view = viewOf(bytes);
  view.setUint32(At.flags, SYNC_FLAG | (REPLACEMENT_POLICIES.indexOf(superblock.policy) << 2), true);
  setU64(view, At.buckets, layout.buckets);
  view.setUint16(At.bucketSize, layout.bucketSectors, true);
  view.setUint16(At.devicesInSet, 1, true);
  view.setUint16(At.firstBucket, layout.firstBucket, true);
  for (let i = 0; i < layout.journalBuckets; i++)
    setU64(view, At.journalList + 8 * i, layout.firstBucket + i);
  return seal(bytes);
}

export function encodeBackingSuperblock(superblock: BackingSuperblock): Uint8Array {
  const bytes = begin(superblock, Version.Backing, superblock.blockSectors, 0);
  const view = viewOf(bytes);
  view.setUint32(At.flags, CACHE_MODES.indexOf(superblock.mode), true);
  view.setUint32(At.highFlags, BACKING_STATES.indexOf(superblock.state) << 29, true);
  return seal(bytes);
}

function readChecked(image: Image, structure: string, version: number): Identity & { view: DataView } {
  const bytes = peekBytes(image, SUPERBLOCK_SECTOR, SUPERBLOCK_SECTORS);
  const view = viewOf(bytes);
  const fail = (check: string): ImageError => new ImageError(structure, SUPERBLOCK_SECTOR, check);
  if (!sameBytes(bytes.subarray(At.magic, At.magic + 16), MAGIC)) throw fail('wrong magic number');
  const length = At.journalList + 8 * view.getUint16(At.journalCount, true);
  if (!isSealed(bytes.subarray(0, length))) throw fail('wrong checksum');
  if (getU64(view, At.version) !== version)
    throw fail(`version ${getU64(view, At.version)} is not ${version}`);
  return {
    view,
    uuid: bytes.slice(At.uuid, At.uuid + 16),
    setUuid: bytes.slice(At.setUuid, At.setUuid + 16),
  };
}

export function readCacheSuperblock(image: Image): CacheSuperblock {
  const { view, ...identity } = readChecked(image, 'Cache superblock', Version.Cache);
  const layout = layoutOf({
    buckets: getU64(view, At.buckets),
    bucketSectors: view.getUint16(At.bucketSize, true),
    blockSectors: view.getUint16(At.blockSize, true),
  });
  layout.firstBucket = view.getUint16(At.firstBucket, true);
  layout.journalBuckets = view.getUint16(At.journalCount, true);
  return { ...identity, layout, policy: REPLACEMENT_POLICIES[(view.getUint32(At.flags, true) >> 2) & 7] };
}

export function readBackingSuperblock(image: Image): BackingSuperblock {
  const { view, ...identity } = readChecked(image, 'Backing superblock', Version.Backing);
  return {
    ...identity,
    blockSectors: view.getUint16(At.blockSize, true),
    mode: CACHE_MODES[view.getUint32(At.flags, true) & 3],
    state: BACKING_STATES[(view.getUint32(At.highFlags, true) >>> 29) & 3],
  };
}
