// A key as bytes, the same in the journal, in a bset and in a node in memory. docs/pool-format.md has the layout.
// All its fields lie within 32-bit words, and both hosts are little-endian, so it is read and written as words.

import { InputError } from '../../base/errors.ts';
import {
  DATA_TYPES,
  inodeOf,
  offsetOf,
  positionOf,
  TREES,
  type AnyKey,
  type Pointer,
  type Update,
} from './keys.ts';

export const WORD_BYTES = 4;
export const KEY_HEADER_WORDS = 6;
const POINTER_WORDS = 6;
const ALLOC_WORDS = 6;
const BACKPOINTER_WORDS = 2;
export const ALLOC_KEY_BYTES = WORD_BYTES * (KEY_HEADER_WORDS + ALLOC_WORDS);
const ValueType = { None: 0, Extent: 1, Alloc: 2, Backpointer: 3 };
const POINTER_ENTRY = 1;
const TWO_32 = 0x1_0000_0000;

export function keyWords(key: AnyKey): number {
  if ('pointers' in key) return KEY_HEADER_WORDS + POINTER_WORDS * key.pointers.length;
  return KEY_HEADER_WORDS + ('owner' in key ? BACKPOINTER_WORDS : 'gen' in key ? ALLOC_WORDS : 0);
}

export function keyBytes(key: AnyKey): number {
  return WORD_BYTES * keyWords(key);
}

/** The length of the key that starts there. */
export function wordsAt(words: Int32Array, at: number): number {
  return (words[at] & 0xffff) >> 2;
}

/** Bytes that start at a multiple of 4 are shared, and others are copied. */
export function wordsOf(bytes: Uint8Array): Int32Array {
  const { buffer, byteOffset, length } = bytes.byteOffset % WORD_BYTES === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(buffer, byteOffset, length >> 2);
}

function setLong(words: Int32Array, at: number, value: number): void {
  const high = Math.floor(value / TWO_32);
  words[at] = value - high * TWO_32;
  words[at + 1] = high;
}

function longAt(words: Int32Array, at: number): number {
  return (words[at] >>> 0) + (words[at + 1] >>> 0) * TWO_32;
}

function writePointer(words: Int32Array, at: number, pointer: Pointer): void {
  words[at] = POINTER_ENTRY | (pointer.member << 8) | (pointer.isCached ? 1 << 16 : 0) | (pointer.skip << 24);
  words[at + 1] = pointer.length;
  words[at + 2] = pointer.gen;
  words[at + 3] = pointer.checksum;
  setLong(words, at + 4, pointer.sector);
}

/** `tree` is the btree's place in `TREES`. Returns where the key ends. */
export function writeKey(words: Int32Array, at: number, tree: number, key: AnyKey): number {
  const { end, size } = key;
  let next = at + KEY_HEADER_WORDS;
  let type = ValueType.None;
  if ('pointers' in key) {
    type = ValueType.Extent;
    for (let i = 0; i < key.pointers.length; i++, next += POINTER_WORDS)
      writePointer(words, next, key.pointers[i]);
  } else if ('owner' in key) {
    type = ValueType.Backpointer;
    setLong(words, next, key.owner);
    next += BACKPOINTER_WORDS;
  } else if ('gen' in key) {
    type = ValueType.Alloc;
    words[next++] = DATA_TYPES.indexOf(key.type);
    words[next++] = key.gen;
    words[next++] = key.dirty;
    words[next++] = key.cached;
    words[next++] = key.usedAt;
    words[next++] = key.filledAt;
  }
  words[at] = ((next - at) * WORD_BYTES) | (type << 16) | (tree << 24);
  words[at + 1] = 0;
  words[at + 2] = inodeOf(end);
  words[at + 3] = size;
  setLong(words, at + 4, offsetOf(end));
  return next;
}

function unknown(what: string): never {
  throw new InputError(`it has ${what} that this release does not know`);
}

function readPointer(words: Int32Array, at: number): Pointer {
  const first = words[at];
  if ((first & 0xff) !== POINTER_ENTRY) unknown('an extent entry');
  return {
    member: (first >> 8) & 0xff,
    sector: longAt(words, at + 4),
    length: words[at + 1] >>> 0,
    skip: first >>> 24,
    checksum: words[at + 3] >>> 0,
    gen: words[at + 2] >>> 0,
    isCached: ((first >> 16) & 0xff) === 1,
  };
}

export function sizeAt(words: Int32Array, at: number): number {
  return words[at + 3] >>> 0;
}

/** The caller knows its end. */
export function readKey(words: Int32Array, at: number, end: number): AnyKey {
  const size = sizeAt(words, at);
  const type = (words[at] >> 16) & 0xff;
  const value = at + KEY_HEADER_WORDS;
  const length = wordsAt(words, at) - KEY_HEADER_WORDS;
  if (type === ValueType.None) return { end, size };
  if (type === ValueType.Backpointer && length === BACKPOINTER_WORDS)
    return { end, size, owner: longAt(words, value) };
  if (type === ValueType.Alloc && length === ALLOC_WORDS)
    return {
      end,
      size,
      type: DATA_TYPES[words[value]] ?? unknown('a data type'),
      gen: words[value + 1] >>> 0,
      dirty: words[value + 2] >>> 0,
      cached: words[value + 3] >>> 0,
      usedAt: words[value + 4] >>> 0,
      filledAt: words[value + 5] >>> 0,
    };
  if (type !== ValueType.Extent) unknown('a type of key');
  const pointers = length < POINTER_WORDS ? [] : [readPointer(words, value)];
  for (let done = POINTER_WORDS; done + POINTER_WORDS <= length; done += POINTER_WORDS)
    pointers.push(readPointer(words, value + done));
  return { end, size, pointers };
}

/** From a member, so nothing is taken on trust. */
export function readKeys(bytes: Uint8Array): Update[] {
  const [words, found] = [wordsOf(bytes), [] as Update[]];
  for (let at = 0, length; at * WORD_BYTES < bytes.length; at += length) {
    length = words[at] % WORD_BYTES === 0 ? wordsAt(words, at) : 0;
    if (length < KEY_HEADER_WORDS || at + length > words.length)
      throw new InputError('a key’s length is not possible');
    if (words[at + 1] !== 0) unknown('a snapshot');
    found.push({
      tree: TREES.at(words[at] >>> 24) ?? unknown('a btree'),
      key: readKey(words, at, positionOf(words[at + 2] >>> 0, longAt(words, at + 4))),
    });
  }
  return found;
}
