// The key (bkey): two words that say which sectors of which volume, and at most one pointer that says
// where they are in the cache. A key stores the END of its extent; its pointer addresses the START.

import { getU64, setU64 } from '../../base/bytes.ts';

/**
 * A position is (inode, offset) in one number: inode × 2^38 + offset. That covers every slot of the
 * largest uuid table and volumes of up to 128 TiB, and compares with `<`.
 */
const INODE_SPAN = 0x40_0000_0000;
export const MAX_VOLUME_SECTORS = INODE_SPAN - 1;
const MAX_INODES = 0x8000;
/** Linux's MAX_KEY: the bound of every node on the tree's right edge. */
export const MAX_POSITION = INODE_SPAN * MAX_INODES;

export function positionOf(inode: number, offset: number): number {
  return inode * INODE_SPAN + offset;
}

export function inodeOf(position: number): number {
  return Math.floor(position / INODE_SPAN);
}

export const MAX_KEY_SECTORS = 65535;

export const KeyKind = {
  /** Clean data. Pointers to nodes and to the uuid table look the same. */
  Clean: 0,
  Dirty: 1,
  /** No pointer: nothing is cached here. It hides older keys. */
  Invalidation: 2,
  /** A placeholder, with a random pointer, for data that a read miss is fetching. */
  Check: 3,
} as const;
export type KeyKind = (typeof KeyKind)[keyof typeof KeyKind];

export interface BKey {
  readonly end: number;
  readonly sectors: number;
  readonly kind: KeyKind;
  readonly cacheSector: number;
  readonly gen: number;
}

export function invalidationKey(start: number, sectors: number): BKey {
  return { end: start + sectors, sectors, kind: KeyKind.Invalidation, cacheSector: 0, gen: 0 };
}

export function startOf(key: BKey): number {
  return key.end - key.sectors;
}

export function pointsToBucket(kind: KeyKind): boolean {
  return kind <= KeyKind.Dirty;
}

/** The part of a key that lies in [start, end). */
export function trimKey(key: BKey, start: number, end: number): BKey {
  if (end - start === key.sectors) return key;
  const cacheSector = key.kind === KeyKind.Invalidation ? 0 : key.cacheSector + start - startOf(key);
  return { end, sectors: end - start, kind: key.kind, cacheSector, gen: key.gen };
}

export function withKind({ end, sectors, cacheSector, gen }: BKey, kind: KeyKind): BKey {
  return { end, sectors, kind, cacheSector, gen };
}

/** By how many generations a pointer lags its bucket. 0 means live; a pointer that is ahead counts as live. */
export function staleness(bucketGen: number, pointerGen: number): number {
  const distance = (bucketGen - pointerGen) & 0xff;
  return distance > 128 ? 0 : distance;
}

export const POINTER_KEY_BYTES = 24;

export function keyBytes(key: BKey): number {
  return key.kind === KeyKind.Invalidation ? 16 : POINTER_KEY_BYTES;
}

export function keyListBytes(keys: readonly BKey[]): number {
  let bytes = 0;
  for (const key of keys) bytes += keyBytes(key);
  return bytes;
}

/** The pointer as the 64-bit word on disk. It starts the checksum of each bset in the node that it points to. */
export function pointerWord(key: BKey): bigint {
  return (BigInt(key.cacheSector) << 8n) | BigInt(key.gen);
}

const CHECK_DEVICE = 4095;
const MAX_INODE_FIELD = 0xfffff;
const SECTOR_LOW_SPAN = 0x100_0000;

export function writeKey(view: DataView, offset: number, key: BKey): void {
  const isMax = key.end === MAX_POSITION;
  const inode = isMax ? MAX_INODE_FIELD : inodeOf(key.end);
  const pointers = key.kind === KeyKind.Invalidation ? 0 : 1;
  const dirty = key.kind === KeyKind.Dirty ? 1 : 0;
  view.setInt32(offset, inode | (key.sectors << 20), true);
  view.setInt32(offset + 4, (key.sectors >>> 12) | (dirty << 4) | (pointers << 28) | (1 << 31), true);
  if (isMax) view.setBigUint64(offset + 8, 0x7fffffffffffffffn, true);
  else setU64(view, offset + 8, key.end - inode * INODE_SPAN);
  if (pointers === 0) return;
  const device = key.kind === KeyKind.Check ? CHECK_DEVICE : 0;
  view.setInt32(offset + 16, key.gen | (key.cacheSector << 8), true);
  view.setInt32(offset + 20, Math.floor(key.cacheSector / SECTOR_LOW_SPAN) | (device << 19), true);
}

export function writeKeys(view: DataView, offset: number, keys: readonly BKey[]): void {
  for (const key of keys) {
    writeKey(view, offset, key);
    offset += keyBytes(key);
  }
}

function pointerCount(view: DataView, offset: number): number {
  return (view.getUint32(offset + 4, true) >>> 28) & 7;
}

export function readKey(view: DataView, offset: number): BKey {
  const low = view.getUint32(offset, true);
  const high = view.getUint32(offset + 4, true);
  const sectors = (low >>> 20) | ((high & 0xf) << 12);
  const end = Math.min(
    (low & MAX_INODE_FIELD) * INODE_SPAN + Math.min(getU64(view, offset + 8), MAX_VOLUME_SECTORS),
    MAX_POSITION,
  );
  if (pointerCount(view, offset) === 0) return invalidationKey(end - sectors, sectors);
  const pointerLow = view.getUint32(offset + 16, true);
  const pointerHigh = view.getUint32(offset + 20, true);
  const usable = ((pointerHigh >>> 19) & 0xfff) < 8;
  return {
    end,
    sectors,
    kind: !usable ? KeyKind.Check : high & 0x10 ? KeyKind.Dirty : KeyKind.Clean,
    cacheSector: (pointerHigh & 0x7ffff) * SECTOR_LOW_SPAN + (pointerLow >>> 8),
    gen: pointerLow & 0xff,
  };
}

/** The keys from `offset` to the end of the view, or null if the last one runs past it. */
export function readKeys(view: DataView, offset: number): BKey[] | null {
  const keys: BKey[] = [];
  while (offset < view.byteLength) {
    const next = offset + 16 + 8 * pointerCount(view, offset);
    if (next > view.byteLength) return null;
    keys.push(readKey(view, offset));
    offset = next;
  }
  return keys;
}
