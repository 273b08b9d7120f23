// The records of the unshingled partition. Each sector ends in a checksum, unless it is all zeros, which is empty.

import { getU64, joinBytes, setU64, viewOf } from '../../base/bytes.ts';
import { crc64 } from '../../base/crc64.ts';
import { decodeUtf8, encodeUtf8 } from '../../base/text.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import type { Kind } from '../../files/file-system.ts';

const BODY_BYTES = SECTOR_BYTES - 8;
const RECORD_BYTES = 16;
export const BITS_IN_A_SECTOR = 8 * BODY_BYTES;
export const RECORDS_IN_A_SECTOR = Math.floor(BODY_BYTES / RECORD_BYTES);
const ENTRY_HEADER_BYTES = 16;
export const PIECE_BYTES = BODY_BYTES - ENTRY_HEADER_BYTES;

export function isBlank(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0);
}

export function seal(bytes: Uint8Array): Uint8Array {
  const body = bytes.subarray(0, BODY_BYTES);
  viewOf(bytes).setBigUint64(BODY_BYTES, isBlank(body) ? 0n : crc64(body), true);
  return bytes;
}

export function isSealed(bytes: Uint8Array): boolean {
  return viewOf(bytes).getBigUint64(BODY_BYTES, true) === crc64(bytes.subarray(0, BODY_BYTES));
}

export function bitAt(bytes: Uint8Array, index: number): boolean {
  return (bytes[index >> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bytes: Uint8Array, index: number, value: boolean): void {
  if (bitAt(bytes, index) !== value) bytes[index >> 3] ^= 1 << (index & 7);
}

/** A kind's number on disk is its place here, plus 1. */
export const KINDS = [
  'file',
  'directory',
  'symlink',
  'fifo',
  'socket',
  'character',
  'block',
] as const satisfies Kind[];

export interface Attributes {
  kind: Kind;
  /** The permission bits. */
  mode: number;
  uid: number;
  gid: number;
  rdev: number;
  size: number;
  atimeUs: number;
  mtimeUs: number;
  ctimeUs: number;
  /** How often the cleaner has moved a part of it. */
  moves: number;
  /** When it was last stored, by the log's clock. */
  storedAt: number;
}

export interface InodeRecord extends Attributes {
  names: number;
  /** The first block of its first extent, or 0. */
  firstBlock: number;
  /** Of its link's target and its extended attributes, which lie in the entry list. */
  extraBytes: number;
}

const WORDS = ['mode', 'uid', 'gid', 'rdev', 'names', 'firstBlock', 'extraBytes', 'moves'] as const;
const LONGS = ['size', 'atimeUs', 'mtimeUs', 'ctimeUs', 'storedAt'] as const;
const FIRST_LONG = 40;

export function writeInode(bytes: Uint8Array, record: InodeRecord): void {
  const view = viewOf(bytes);
  view.setUint32(0, KINDS.indexOf(record.kind) + 1, true);
  WORDS.forEach((name, i) => view.setUint32(4 + 4 * i, record[name], true));
  LONGS.forEach((name, i) => setU64(view, FIRST_LONG + 8 * i, record[name]));
}

/** Null if its kind is unknown. */
export function readInode(bytes: Uint8Array): InodeRecord | null {
  const view = viewOf(bytes);
  const kind = KINDS[view.getUint32(0, true) - 1] as Kind | undefined;
  const fields = [
    ...WORDS.map((name, i) => [name, view.getUint32(4 + 4 * i, true)]),
    ...LONGS.map((name, i) => [name, getU64(view, FIRST_LONG + 8 * i)]),
  ];
  return kind ? ({ kind, ...Object.fromEntries(fields) } as InodeRecord) : null;
}

/** A name of an inode, under the parent `place`; or piece number `place` of its extra bytes. */
export interface Entry {
  type: 'name' | 'piece';
  ino: number;
  place: number;
  bytes: Uint8Array;
}

export function writeEntry(sector: Uint8Array, { type, ino, place, bytes }: Entry): void {
  [type === 'name' ? 1 : 2, ino, place, bytes.length].forEach((value, i) =>
    viewOf(sector).setUint32(4 * i, value, true),
  );
  sector.fill(0, ENTRY_HEADER_BYTES).set(bytes, ENTRY_HEADER_BYTES);
}

export function readEntry(sector: Uint8Array): Entry | null {
  const [type, ino, place, length] = [0, 1, 2, 3].map((i) => viewOf(sector).getUint32(4 * i, true));
  if ((type !== 1 && type !== 2) || length > PIECE_BYTES) return null;
  return {
    type: type === 1 ? 'name' : 'piece',
    ino,
    place,
    bytes: sector.slice(ENTRY_HEADER_BYTES, ENTRY_HEADER_BYTES + length),
  };
}

export interface Extras {
  /** Of a symbolic link. */
  target: string;
  xattrs: Map<string, Uint8Array>;
}

/** Fields, each after its length: the target, and then each attribute's name and value. Nothing if there are none. */
export function encodeExtras({ target, xattrs }: Extras): Uint8Array {
  const fields =
    target === '' && xattrs.size === 0
      ? []
      : [encodeUtf8(target), ...[...xattrs].flatMap(([name, value]) => [encodeUtf8(name), value])];
  return joinBytes(fields.flatMap((field) => [Uint8Array.of(field.length & 0xff, field.length >> 8), field]));
}

export function decodeExtras(bytes: Uint8Array): Extras | null {
  const fields: Uint8Array[] = [];
  let at = 0;
  while (at + 2 <= bytes.length)
    fields.push(bytes.slice(at + 2, (at += 2 + bytes[at] + 256 * bytes[at + 1])));
  if (at !== bytes.length || (fields.length > 0 && fields.length % 2 === 0)) return null;
  const xattrs = fields.flatMap((name, i) =>
    i % 2 === 1 ? [[decodeUtf8(name), fields[i + 1]] as const] : [],
  );
  return { target: fields.length > 0 ? decodeUtf8(fields[0]) : '', xattrs: new Map(xattrs) };
}

/** A record of the band table or the band log is four words. */
type Words = [number, number, number, number];

function wordsAt(bytes: Uint8Array, index: number): Words {
  return [0, 1, 2, 3].map((i) => viewOf(bytes).getUint32(index * RECORD_BYTES + 4 * i, true)) as Words;
}

function setWords(bytes: Uint8Array, index: number, words: Words): void {
  words.forEach((word, i) => viewOf(bytes).setUint32(index * RECORD_BYTES + 4 * i, word, true));
}

export interface BandHead {
  /** In blocks. What the disk holds beyond it was never committed. */
  pointer: number;
  stream: number;
  filledAt: number;
}

export function writeBandHead(
  bytes: Uint8Array,
  index: number,
  { pointer, stream, filledAt }: BandHead,
): void {
  setWords(bytes, index, [pointer, stream, 0, 0]);
  setU64(viewOf(bytes), index * RECORD_BYTES + 8, filledAt);
}

export function readBandHead(bytes: Uint8Array, index: number): BandHead {
  const [pointer, stream] = wordsAt(bytes, index);
  return { pointer, stream, filledAt: getU64(viewOf(bytes), index * RECORD_BYTES + 8) };
}

/** One append. It is live for as long as its inode's chain leads to it. */
export interface LogRecord {
  ino: number;
  fileBlock: number;
  blocks: number;
  /** The first block of the file's next extent, or 0. */
  next: number;
}

export function writeLogRecord(
  bytes: Uint8Array,
  index: number,
  { ino, fileBlock, blocks, next }: LogRecord,
): void {
  setWords(bytes, index, [ino, fileBlock, blocks, next]);
}

export function readLogRecord(bytes: Uint8Array, index: number): LogRecord {
  const [ino, fileBlock, blocks, next] = wordsAt(bytes, index);
  return { ino, fileBlock, blocks, next };
}
