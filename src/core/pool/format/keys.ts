// The keys of all the btrees. Each covers a range of positions and is found by its end. docs/pool-format.md has the bytes.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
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
  return position % INODE_SPAN;
}

export interface Key {
  readonly end: number;
  readonly size: number;
}

export function startOf({ end, size }: Key): number {
  return end - size;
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

/** A key without a value is a deletion if its size is 0. */
export interface Update {
  tree: TreeName;
  key: Key | ExtentKey | AllocKey | Backpointer;
}

export function isDeletion(key: Update['key']): boolean {
  return key.size === 0 && !('pointers' in key);
}

const HEADER_BYTES = 24;
const POINTER_BYTES = 24;
const ValueType = { None: 0, Extent: 1, Alloc: 2, Backpointer: 3 };
const POINTER_ENTRY = 1;
const ALLOC_WORDS = ['gen', 'dirty', 'cached', 'usedAt', 'filledAt'] as const;

export function keyBytes(key: Update['key']): number {
  return (
    HEADER_BYTES +
    ('pointers' in key ? POINTER_BYTES * key.pointers.length : 'gen' in key ? 24 : 'owner' in key ? 8 : 0)
  );
}

function writePointer(view: DataView, at: number, pointer: Pointer): void {
  [POINTER_ENTRY, pointer.member, Number(pointer.isCached), pointer.skip].forEach((byte, i) =>
    view.setUint8(at + i, byte),
  );
  view.setUint32(at + 4, pointer.length, true);
  view.setUint32(at + 8, pointer.gen, true);
  view.setUint32(at + 12, pointer.checksum, true);
  setU64(view, at + 16, pointer.sector);
}

/** Returns where it ends. */
export function writeKey(view: DataView, at: number, tree: TreeName, key: Update['key']): number {
  const [value, bytes] = [at + HEADER_BYTES, keyBytes(key)];
  view.setUint16(at, bytes, true);
  view.setUint8(at + 3, TREES.indexOf(tree));
  view.setUint32(at + 8, inodeOf(key.end), true);
  view.setUint32(at + 12, key.size, true);
  setU64(view, at + 16, offsetOf(key.end));
  if ('pointers' in key) {
    view.setUint8(at + 2, ValueType.Extent);
    key.pointers.forEach((pointer, i) => writePointer(view, value + POINTER_BYTES * i, pointer));
  } else if ('gen' in key) {
    view.setUint8(at + 2, ValueType.Alloc);
    view.setUint32(value, DATA_TYPES.indexOf(key.type), true);
    ALLOC_WORDS.forEach((name, i) => view.setUint32(value + 4 + 4 * i, key[name], true));
  } else if ('owner' in key) {
    view.setUint8(at + 2, ValueType.Backpointer);
    setU64(view, value, key.owner);
  }
  return at + bytes;
}

function unknown(what: string): never {
  throw new InputError(`it has ${what} that this release does not know`);
}

function readPointer(view: DataView, at: number): Pointer {
  if (view.getUint8(at) !== POINTER_ENTRY) unknown('an extent entry');
  return {
    member: view.getUint8(at + 1),
    sector: getU64(view, at + 16),
    length: view.getUint32(at + 4, true),
    skip: view.getUint8(at + 3),
    checksum: view.getUint32(at + 12, true),
    gen: view.getUint32(at + 8, true),
    isCached: view.getUint8(at + 2) === 1,
  };
}

function readKey(view: DataView, at: number, bytes: number): Update['key'] {
  const [value, size] = [at + HEADER_BYTES, view.getUint32(at + 12, true)];
  const end = positionOf(view.getUint32(at + 8, true), getU64(view, at + 16));
  const word = (i: number): number => view.getUint32(value + 4 * i, true);
  const type = view.getUint8(at + 2);
  if (type === ValueType.None) return { end, size };
  if (type === ValueType.Backpointer && bytes === HEADER_BYTES + 8)
    return { end, size, owner: getU64(view, value) };
  if (type === ValueType.Alloc && bytes === HEADER_BYTES + 24) {
    const [gen, dirty, cached, usedAt, filledAt] = [1, 2, 3, 4, 5].map(word);
    return {
      end,
      size,
      type: DATA_TYPES.at(word(0)) ?? unknown('a data type'),
      gen,
      dirty,
      cached,
      usedAt,
      filledAt,
    };
  }
  if (type !== ValueType.Extent) unknown('a type of key');
  const length = Math.floor((bytes - HEADER_BYTES) / POINTER_BYTES);
  return {
    end,
    size,
    pointers: Array.from({ length }, (_, i) => readPointer(view, value + POINTER_BYTES * i)),
  };
}

export function readKeys(bytes: Uint8Array): Update[] {
  const [view, found] = [viewOf(bytes), [] as Update[]];
  for (let at = 0, length; at < bytes.length; at += length) {
    length = at + HEADER_BYTES <= bytes.length ? view.getUint16(at, true) : 0;
    if (length < HEADER_BYTES || at + length > bytes.length)
      throw new InputError('a key’s length is not possible');
    if (view.getUint32(at + 4, true) !== 0) unknown('a snapshot');
    found.push({
      tree: TREES.at(view.getUint8(at + 3)) ?? unknown('a btree'),
      key: readKey(view, at, length),
    });
  }
  return found;
}

/** The key must be one of that btree's, as a node or a journal entry may say otherwise. */
export function checkValue({ tree, key }: Update): void {
  const field = { extents: 'pointers', alloc: 'gen', backpointers: 'owner' }[tree as string];
  if (field && !(field in key)) throw new InputError(`a key of ${tree} has the wrong type`);
}
