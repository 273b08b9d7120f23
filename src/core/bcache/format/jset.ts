// A journal entry (jset): the keys of recent writes, and the places of everything that has no fixed place.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { KIB, SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { keyListBytes, readKey, readKeys, writeKey, writeKeys, type BKey } from './bkey.ts';
import { blocksFor, type Layout } from './layout.ts';
import { hasMagic, isSealed, MAGIC_OFFSET, seal, SEQ_OFFSET, type Magics } from './magic.ts';

export const JSET_HEADER_BYTES = 240;
export const MAX_JSET_BYTES = 32 * KIB;

/** What recovery starts from. */
export interface Anchors {
  uuidTable: BKey;
  root: BKey;
  rootLevel: number;
  firstPrioBucket: number;
}

export interface Jset {
  seq: number;
  /** The oldest entry that is still needed. */
  lastSeq: number;
  anchors: Anchors;
  keys: BKey[];
}

const At = {
  version: 24,
  words: 28,
  lastSeq: 32,
  uuidTable: 40,
  root: 104,
  rootLevel: 168,
  prioBucket: 176,
} as const;

export function encodeJset({ seq, lastSeq, anchors, keys }: Jset, magics: Magics): Uint8Array {
  const keyBytes = keyListBytes(keys);
  const bytes = new Uint8Array(JSET_HEADER_BYTES + keyBytes);
  const view = viewOf(bytes);
  view.setBigUint64(MAGIC_OFFSET, magics.jset, true);
  setU64(view, SEQ_OFFSET, seq);
  view.setUint32(At.version, 1, true);
  view.setUint32(At.words, keyBytes / 8, true);
  setU64(view, At.lastSeq, lastSeq);
  writeKey(view, At.uuidTable, anchors.uuidTable);
  writeKey(view, At.root, anchors.root);
  view.setUint16(At.rootLevel, anchors.rootLevel, true);
  setU64(view, At.prioBucket, anchors.firstPrioBucket);
  writeKeys(view, JSET_HEADER_BYTES, keys);
  return seal(bytes);
}

/** The entries of one journal bucket. Whatever fails a check ends them, and is no error. */
export function readJournalBucket(image: Image, layout: Layout, magics: Magics, bucket: number): Jset[] {
  const all = peekBytes(image, bucket * layout.bucketSectors, layout.bucketSectors);
  const entries: Jset[] = [];
  for (let offset = 0; offset < all.length && hasMagic(all.subarray(offset), magics.jset);) {
    const length = JSET_HEADER_BYTES + 8 * viewOf(all).getUint32(offset + At.words, true);
    if (length > Math.min(MAX_JSET_BYTES, all.length - offset)) break;
    const bytes = all.subarray(offset, offset + length);
    const view = viewOf(bytes);
    const keys = isSealed(bytes) && readKeys(view, JSET_HEADER_BYTES);
    if (!keys) break;
    const anchors: Anchors = {
      uuidTable: readKey(view, At.uuidTable),
      root: readKey(view, At.root),
      rootLevel: view.getUint16(At.rootLevel, true),
      firstPrioBucket: getU64(view, At.prioBucket),
    };
    entries.push({ seq: getU64(view, SEQ_OFFSET), lastSeq: getU64(view, At.lastSeq), anchors, keys });
    offset += blocksFor(layout, length) * layout.blockSectors * SECTOR_BYTES;
  }
  return entries;
}
