// The superblock, at sector 8 of a cache device and of a backing device. One that was read keeps its bytes,
// so that writing it again changes only what bcache would change.

import { getU64, sameBytes, setU64, viewOf } from '../../base/bytes.ts';
import { isSealed, seal } from '../../base/crc64.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { readLabel } from './label.ts';
import {
  DATA_OFFSET_SECTORS,
  layoutOf,
  MAX_JOURNAL_BUCKETS,
  MAX_READABLE_BUCKETS,
  MIN_BUCKETS,
  type CacheGeometry,
  type Layout,
} from './layout.ts';

export const SUPERBLOCK_SECTOR = 8;
export const SUPERBLOCK_SECTORS = 8;

/** These three lists are in the order of their values on disk. */
export const CACHE_MODES = ['writethrough', 'writeback', 'writearound', 'none'] as const;
export const REPLACEMENT_POLICIES = ['lru', 'fifo', 'random'] as const;
export const BACKING_STATES = ['no cache', 'clean', 'dirty', 'inconsistent'] as const;

export type CacheMode = (typeof CACHE_MODES)[number];
export type ReplacementPolicyName = (typeof REPLACEMENT_POLICIES)[number];
export type BackingState = (typeof BACKING_STATES)[number];

interface Common {
  uuid: Uint8Array;
  setUuid: Uint8Array;
  /** The fixed part, as it was read or first made. */
  bytes: Uint8Array;
}

export interface CacheSuperblock extends Common {
  layout: Layout;
  /** The sync flag: the journal and the index are valid. make-bcache leaves it clear. */
  isFormatted: boolean;
  discard: boolean;
  policy: ReplacementPolicyName;
}

export interface BackingSuperblock extends Common {
  blockSectors: number;
  dataOffset: number;
  mode: CacheMode;
  state: BackingState;
}

const MAGIC = Uint8Array.from('c68573f64e1a45ca8265f57f48ba6d81'.match(/../g) ?? [], (hex) =>
  parseInt(hex, 16),
);
const CACHE_VERSIONS = [0, 3, 5];
const BACKING_VERSIONS = [1, 4, 6];
const Flag = { Sync: 1, Discard: 2 } as const;
const Incompat = { ObsoleteLargeBucket: 1, LogBucketSize: 2 } as const;

export const SUPERBLOCK_FIELDS = {
  csum: [0, 8],
  offset: [8, 8],
  version: [16, 8],
  magic: [24, 16],
  uuid: [40, 16],
  set_uuid: [56, 16],
  label: [72, 32],
  flags: [104, 8],
  seq: [112, 8],
  feature_compat: [120, 8],
  feature_incompat: [128, 8],
  feature_ro_compat: [136, 8],
  nbuckets: [184, 8],
  block_size: [192, 2],
  bucket_size: [194, 2],
  nr_in_set: [196, 2],
  nr_this_dev: [198, 2],
  last_mount: [200, 4],
  first_bucket: [204, 2],
  njournal_buckets: [206, 2],
} as const;
export const JOURNAL_LIST_OFFSET = 208;
const OBSOLETE_BUCKET_HIGH_OFFSET = 2256;

function at(field: keyof typeof SUPERBLOCK_FIELDS): number {
  return SUPERBLOCK_FIELDS[field][0];
}

function blank(uuid: Uint8Array, version: number, blockSectors: number): Uint8Array {
  const bytes = new Uint8Array(JOURNAL_LIST_OFFSET);
  const view = viewOf(bytes);
  setU64(view, at('offset'), SUPERBLOCK_SECTOR);
  setU64(view, at('version'), version);
  bytes.set(MAGIC, at('magic'));
  bytes.set(uuid, at('uuid'));
  view.setUint16(at('block_size'), blockSectors, true);
  return bytes;
}

/** As make-bcache would. */
export function newCacheSuperblock(
  uuid: Uint8Array,
  setUuid: Uint8Array,
  geometry: CacheGeometry,
): CacheSuperblock {
  const layout = layoutOf(geometry);
  const bytes = blank(uuid, 3, layout.blockSectors);
  const view = viewOf(bytes);
  setU64(view, at('nbuckets'), layout.buckets);
  view.setUint16(at('bucket_size'), layout.bucketSectors, true);
  view.setUint16(at('nr_in_set'), 1, true);
  view.setUint16(at('first_bucket'), layout.firstBucket, true);
  return { uuid, setUuid, bytes, layout, isFormatted: false, discard: false, policy: 'lru' };
}

export function newBackingSuperblock(
  uuid: Uint8Array,
  setUuid: Uint8Array,
  blockSectors: number,
  mode: CacheMode,
): BackingSuperblock {
  return {
    uuid,
    setUuid,
    bytes: blank(uuid, 1, blockSectors),
    blockSectors,
    dataOffset: DATA_OFFSET_SECTORS,
    mode,
    state: 'no cache',
  };
}

export function encodeCacheSuperblock({
  bytes: fixed,
  setUuid,
  layout,
  isFormatted,
  discard,
  policy,
}: CacheSuperblock): Uint8Array {
  const journalBuckets = isFormatted ? layout.journalBuckets : 0;
  const bytes = new Uint8Array(JOURNAL_LIST_OFFSET + 8 * journalBuckets);
  const view = viewOf(bytes);
  bytes.set(fixed);
  bytes.set(setUuid, at('set_uuid'));
  setU64(view, at('version'), Math.max(3, getU64(view, at('version'))));
  view.setUint32(
    at('flags'),
    (isFormatted ? Flag.Sync : 0) |
      (discard ? Flag.Discard : 0) |
      (REPLACEMENT_POLICIES.indexOf(policy) << 2),
    true,
  );
  view.setUint16(at('njournal_buckets'), journalBuckets, true);
  for (let i = 0; i < journalBuckets; i++) setU64(view, JOURNAL_LIST_OFFSET + 8 * i, layout.firstBucket + i);
  return seal(bytes);
}

export function encodeBackingSuperblock({
  bytes: fixed,
  setUuid,
  mode,
  state,
}: BackingSuperblock): Uint8Array {
  const bytes = fixed.slice();
  const view = viewOf(bytes);
  bytes.set(setUuid, at('set_uuid'));
  view.setUint32(at('flags'), CACHE_MODES.indexOf(mode), true);
  view.setUint32(at('flags') + 4, BACKING_STATES.indexOf(state) << 29, true);
  view.setUint16(at('njournal_buckets'), 0, true);
  return seal(bytes);
}

function requirer(structure: string): (holds: boolean, failedCheck: string) => void {
  return (holds, failedCheck) => {
    if (!holds) throw new ImageError(structure, SUPERBLOCK_SECTOR, failedCheck);
  };
}

function readCommon(image: Image): Common & { view: DataView; version: number } {
  const require = requirer('Superblock');
  require(image.sizeSectors >= SUPERBLOCK_SECTOR + SUPERBLOCK_SECTORS, 'the image ends before it');
  const all = peekBytes(image, SUPERBLOCK_SECTOR, SUPERBLOCK_SECTORS);
  const view = viewOf(all);
  const [version, journalBuckets] = [
    getU64(view, at('version')),
    view.getUint16(at('njournal_buckets'), true),
  ];
  const field = (name: 'magic' | 'uuid' | 'set_uuid'): Uint8Array => all.slice(at(name), at(name) + 16);
  require(sameBytes(field('magic'), MAGIC), 'wrong magic number, so this is not a bcache device');
  require(journalBuckets <= MAX_JOURNAL_BUCKETS, `it lists ${journalBuckets} journal buckets`);
  require(isSealed(all.subarray(0, JOURNAL_LIST_OFFSET + 8 * journalBuckets)), 'wrong checksum');
  require(getU64(view, at('offset')) === SUPERBLOCK_SECTOR, 'its offset field is not 8');
  require([...CACHE_VERSIONS, ...BACKING_VERSIONS].includes(version), `version ${version} is not known`);
  require(field('uuid').some(Boolean), 'its UUID is zero');
  return {
    view,
    version,
    uuid: field('uuid'),
    setUuid: field('set_uuid'),
    bytes: all.slice(0, JOURNAL_LIST_OFFSET),
  };
}

export function labelOfDevice({ bytes }: BackingSuperblock): string {
  return readLabel(bytes, at('label'));
}

export function hasBcacheMagic(image: Image): boolean {
  return (
    image.sizeSectors > SUPERBLOCK_SECTOR &&
    sameBytes(peekBytes(image, SUPERBLOCK_SECTOR, 1).subarray(at('magic'), at('magic') + 16), MAGIC)
  );
}

export function kindOfDevice(image: Image): 'cache' | 'backing' {
  return CACHE_VERSIONS.includes(readCommon(image).version) ? 'cache' : 'backing';
}

function bucketSectorsOf(view: DataView, version: number): number {
  const require = requirer('Cache superblock');
  const field = view.getUint16(at('bucket_size'), true);
  if (version !== 5) return field;
  const incompat = getU64(view, at('feature_incompat'));
  require(incompat <= 3 &&
    getU64(view, at('feature_compat')) + getU64(view, at('feature_ro_compat')) ===
      0, 'it has features that are not known');
  if (incompat & Incompat.LogBucketSize) return field < 31 ? 1 << field : 0;
  require(!(incompat & Incompat.ObsoleteLargeBucket) ||
    view.getUint16(OBSOLETE_BUCKET_HIGH_OFFSET, true) === 0, 'it has large buckets in the obsolete form');
  return field;
}

export function readCacheSuperblock(image: Image): CacheSuperblock {
  const require = requirer('Cache superblock');
  const { view, version, ...common } = readCommon(image);
  require(CACHE_VERSIONS.includes(version), 'this is a backing device, and a cache device was expected');
  const u16 = (field: keyof typeof SUPERBLOCK_FIELDS): number => view.getUint16(at(field), true);
  const [buckets, bucketSectors, blockSectors] = [
    getU64(view, at('nbuckets')),
    bucketSectorsOf(view, version),
    u16('block_size'),
  ];
  const flags = view.getUint32(at('flags'), true);
  const isFormatted = (flags & Flag.Sync) !== 0;
  require([1, 2, 4, 8].includes(blockSectors), `a block of ${blockSectors} sectors is not possible`);
  require(bucketSectors >= 8 &&
    (bucketSectors & (bucketSectors - 1)) ===
      0, `a bucket of ${bucketSectors} sectors is not a power of two of at least 8`);
  require(buckets >= MIN_BUCKETS &&
    buckets <=
      MAX_READABLE_BUCKETS, `it has ${buckets} buckets, and from ${MIN_BUCKETS} to ${MAX_READABLE_BUCKETS} can be opened`);
  require(buckets * bucketSectors <=
    image.sizeSectors, `its ${buckets} buckets do not fit the image, which may be truncated`);
  require(common.setUuid.some(Boolean), 'its set UUID is zero');
  require(u16('nr_in_set') >= 1 && u16('nr_this_dev') === 0, 'it is not the first device of its set');

  const layout = { ...layoutOf({ buckets, bucketSectors, blockSectors }), firstBucket: u16('first_bucket') };
  if (isFormatted) layout.journalBuckets = u16('njournal_buckets');
  const { firstBucket, journalBuckets } = layout;
  require(firstBucket * bucketSectors >= 16 &&
    firstBucket + journalBuckets + MIN_BUCKETS / 2 <= buckets, `bucket ${firstBucket} cannot be the first`);
  require(journalBuckets >= 3, `a journal of ${journalBuckets} buckets cannot turn`);
  for (let i = 0; isFormatted && i < journalBuckets; i++) {
    require(getU64(view, JOURNAL_LIST_OFFSET + 8 * i) ===
      firstBucket + i, 'its journal buckets are not in sequence');
  }
  return {
    ...common,
    layout,
    isFormatted,
    discard: (flags & Flag.Discard) !== 0,
    policy: REPLACEMENT_POLICIES.at((flags >> 2) & 7) ?? 'lru',
  };
}

export function readBackingSuperblock(image: Image): BackingSuperblock {
  const require = requirer('Backing superblock');
  const { view, version, ...common } = readCommon(image);
  require(BACKING_VERSIONS.includes(version), 'this is a cache device, and a backing device was expected');
  const dataOffset = version === 1 ? DATA_OFFSET_SECTORS : getU64(view, at('nbuckets'));
  require(dataOffset >= DATA_OFFSET_SECTORS &&
    dataOffset < image.sizeSectors, `its data cannot start at sector ${dataOffset}`);
  return {
    ...common,
    dataOffset,
    blockSectors: view.getUint16(at('block_size'), true),
    mode: CACHE_MODES[view.getUint32(at('flags'), true) & 3],
    state: BACKING_STATES[(view.getUint32(at('flags') + 4, true) >>> 29) & 3],
  };
}
