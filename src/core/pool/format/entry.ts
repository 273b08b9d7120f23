// A journal entry: the updates of all btrees since the one before, after all that a mount needs to find the rest.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { isSealed, seal } from '../../base/crc64.ts';
import { roundUp, SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { MOST_MEMBERS } from '../settings.ts';
import { keyBytes, readKeys, WORD_BYTES, wordsOf, writeKey } from './key-format.ts';
import { isDeletion, TREES, type ExtentKey, type Update } from './keys.ts';
import { DESCRIPTION_BYTES, readDescription, writeDescription, type Superblock } from './superblock.ts';

const MAGIC = 0x6a524d53;
const [MEMBERS_AT, MEMBER_BYTES] = [56, 4 + DESCRIPTION_BYTES];
const HEADER_BYTES = MEMBERS_AT + MOST_MEMBERS * MEMBER_BYTES;

export const MEMBER_STATUSES = ['working', 'evacuating', 'failed'] as const;
export type MemberStatus = (typeof MEMBER_STATUSES)[number];

export interface Entry {
  seq: number;
  /** The first entry whose updates the roots do not hold. */
  lastSeq: number;
  /** It counts only together with those after it, up to one that is not partial. */
  isPartial: boolean;
  /** Sectors that the host has read and written. */
  clocks: { read: number; write: number };
  /** So that one which does not answer is still known. */
  members: ({ superblock: Superblock; status: MemberStatus } | null)[];
  roots: ExtentKey[];
  updates: Update[];
}

/** Keys of one btree, which is named by its place in `TREES`. */
export type KeyGroup = [tree: number, keys: Update['key'][]];

export function encodeEntry(pool: number, entry: Omit<Entry, 'updates'>, updates: KeyGroup[]): Uint8Array {
  const groups = [...entry.roots.map((key, tree): KeyGroup => [tree, [key]]), ...updates];
  let length = HEADER_BYTES;
  for (const [, keys] of groups) for (const key of keys) length += keyBytes(key);
  const bytes = new Uint8Array(roundUp(length, SECTOR_BYTES));
  const view = viewOf(bytes);
  [MAGIC, length, pool, Number(entry.isPartial)].forEach((word, i) => view.setUint32(8 + 4 * i, word, true));
  [entry.seq, entry.lastSeq, entry.clocks.read, entry.clocks.write].forEach((value, i) =>
    setU64(view, 24 + 8 * i, value),
  );
  entry.members.forEach((member, i) => {
    const at = MEMBERS_AT + MEMBER_BYTES * i;
    view.setUint32(at, member ? MEMBER_STATUSES.indexOf(member.status) + 1 : 0, true);
    if (member) writeDescription(bytes.subarray(at + 4), member.superblock);
  });
  const words = wordsOf(bytes);
  let at = HEADER_BYTES / WORD_BYTES;
  for (const [tree, keys] of groups) for (const key of keys) at = writeKey(words, at, tree, key);
  seal(bytes.subarray(0, length));
  return bytes;
}

/** An entry whose checksum is right. It is decoded only if it is needed. */
export interface RawEntry extends Pick<Entry, 'seq' | 'lastSeq' | 'isPartial'> {
  bytes: Uint8Array;
}

/**
 * Null if none starts there, and `damaged` if one does whose checksum is wrong. One that a power cut has torn never
 * counted. A journal bucket is emptied before it is used, so such an entry is known by its blank last sector.
 */
export function entryAt(
  image: Image,
  pool: number,
  sector: number,
  room: number,
): RawEntry | 'damaged' | null {
  const header = viewOf(peekBytes(image, sector, 1));
  const length = header.getUint32(12, true);
  if (header.getUint32(8, true) !== MAGIC || header.getUint32(16, true) !== pool) return null;
  if (length < HEADER_BYTES || length > room * SECTOR_BYTES) return 'damaged';
  const bytes = peekBytes(image, sector, Math.ceil(length / SECTOR_BYTES)).subarray(0, length);
  const lastSector = bytes.subarray(Math.floor((length - 1) / SECTOR_BYTES) * SECTOR_BYTES);
  if (!isSealed(bytes)) return lastSector.every((byte) => byte === 0) ? null : 'damaged';
  return {
    seq: getU64(header, 24),
    lastSeq: getU64(header, 32),
    isPartial: header.getUint32(20, true) === 1,
    bytes,
  };
}

export function decodeEntry({ bytes, ...rest }: RawEntry): Entry {
  const view = viewOf(bytes);
  const keys = readKeys(bytes.subarray(HEADER_BYTES));
  // The roots come first, and only they have pointers but no size. So a later btree needs no place of its own.
  const firstUpdate = keys.findIndex(({ key }) => key.size > 0 || isDeletion(key));
  const roots = keys.splice(0, firstUpdate < 0 ? keys.length : firstUpdate);
  const members = Array.from({ length: MOST_MEMBERS }, (_, i) => {
    const at = MEMBERS_AT + MEMBER_BYTES * i;
    const status = [undefined, ...MEMBER_STATUSES].at(view.getUint32(at, true));
    return status ? { superblock: { ...readDescription(bytes.subarray(at + 4)), index: i }, status } : null;
  });
  return {
    ...rest,
    clocks: { read: getU64(view, 40), write: getU64(view, 48) },
    members,
    roots: TREES.map((name) => ({
      end: 0,
      size: 0,
      pointers: [],
      ...roots.find(({ tree }) => tree === name)?.key,
    })),
    updates: keys,
  };
}
