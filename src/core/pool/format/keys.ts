// The keys of all the btrees. Each covers a range of positions and is found by its end.

import { InputError } from '../../base/errors.ts';

/** A position is an inode and an offset in it. The inode is a volume in `extents`, and a member elsewhere. */
const INODE_SPAN = 0x1_0000_0000_0000;
export const MAX_POSITION = Number.MAX_SAFE_INTEGER;
export const MAX_EXTENT_SECTORS = 128;

export function positionOf(inode: number, offset: number): number {
  return inode * INODE_SPAN + offset;
}

export function inodeOf(position: number): number {
  return Math.floor(position / INODE_SPAN);
}

export function offsetOf(position: number): number {
  return position - inodeOf(position) * INODE_SPAN;
}

export interface Key {
  readonly end: number;
  readonly size: number;
}

export function startOf({ end, size }: Key): number {
  return end - size;
}

/** As a small integer. Positions are floats to the engine, and one float among the sizes would slow all keys down. */
export function lengthOf(start: number, end: number): number {
  return (end - start) | 0;
}

export function pointKey(inode: number, offset: number): Key {
  return { end: positionOf(inode, offset) + 1, size: 1 };
}

/** One copy. Its checksum covers all that was written, from `sector`, and the extent's part begins `skip` into that. */
export interface Pointer {
  readonly member: number;
  readonly sector: number;
  readonly length: number;
  readonly skip: number;
  readonly checksum: number;
  readonly gen: number;
  /** It counts as no replica, and is stale once its bucket's generation has moved on. */
  readonly isCached: boolean;
}

/** Pointers are made all the time, and spreading one into another is several times slower than this. */
export function changedPointer(pointer: Pointer, skip: number, isCached: boolean): Pointer {
  const { member, sector, length, checksum, gen } = pointer;
  return { member, sector, length, skip, checksum, gen, isCached };
}

/** With no pointer, its data has been lost. The key of a btree node is one of these, with the size 0. */
export interface ExtentKey extends Key {
  readonly pointers: readonly Pointer[];
}

export const DATA_TYPES = [
  'free',
  'superblock',
  'journal',
  'btree',
  'user',
  'cached',
  'need-discard',
] as const;
export type DataType = (typeof DATA_TYPES)[number];

export interface AllocKey extends Key {
  readonly type: DataType;
  readonly gen: number;
  /** Sectors of replicas, and of cached copies. */
  readonly dirty: number;
  readonly cached: number;
  /** By the I/O clocks. */
  readonly usedAt: number;
  readonly filledAt: number;
}

/** From a replica's sectors to the end of its extent. */
export interface Backpointer extends Key {
  readonly owner: number;
}

export interface KeyTypes {
  extents: ExtentKey;
  alloc: AllocKey;
  freespace: Key;
  lru: Key;
  backpointers: Backpointer;
  'need-discard': Key;
}
export type TreeName = keyof KeyTypes;
export const TREES: TreeName[] = ['extents', 'alloc', 'freespace', 'lru', 'backpointers', 'need-discard'];

export type AnyKey = Key | ExtentKey | AllocKey | Backpointer;

/** A key without a value is a deletion if its size is 0. */
export interface Update {
  tree: TreeName;
  key: AnyKey;
}

export function deletionOf(end: number): Key {
  return { end, size: 0 };
}

export function isDeletion(key: AnyKey): boolean {
  return key.size === 0 && !('pointers' in key);
}

/** The key must be one of that btree's, as a node or a journal entry may say otherwise. */
export function checkValue({ tree, key }: Update): void {
  const field = { extents: 'pointers', alloc: 'gen', backpointers: 'owner' }[tree as string];
  if (field && !(field in key)) throw new InputError(`a key of ${tree} has the wrong type`);
}
