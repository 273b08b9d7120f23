// A journal entry (jset): the keys of recent writes, and the places of everything that has no fixed place.

import { getU64, setU64, shortLivedBytes, viewOf } from '../../base/bytes.ts';
import { isSealed, seal } from '../../base/crc64.ts';
import { KIB } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { keyListBytes, readKey, readKeys, writeKey, writeKeys, type BKey } from './bkey.ts';
import { blocksFor, type Layout } from './layout.ts';
import { hasMagic, MAGIC_OFFSET, resemblesMagic, SEQ_OFFSET, type Magics } from './magic.ts';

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
  const bytes = shortLivedBytes(JSET_HEADER_BYTES + keyBytes);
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

export interface StoredJset extends Jset {
  sector: number;
  sectors: number;
  version: number;
}

export interface JournalBucket {
  entries: StoredJset[];
  /** What stands after the last valid entry, unless the bucket is full. Mostly it is only leftovers. */
  end: { sector: number; hasMagic: boolean; seq: number; failedCheck: string } | null;
}

/** `part` narrows it to some sectors, of which the first begins an entry. */
export function readJournalBucket(
  image: Image,
  layout: Layout,
  magics: Magics,
  bucket: number,
  part: { start?: number; end?: number } = {},
): JournalBucket {
  const entries: StoredJset[] = [];
  const bucketEnd = part.end ?? (bucket + 1) * layout.bucketSectors;
  for (let sector = part.start ?? bucket * layout.bucketSectors; sector < bucketEnd;) {
    const header = peekBytes(image, sector, 1);
    const seq = getU64(viewOf(header), SEQ_OFFSET);
    const stop = (failedCheck: string): JournalBucket => ({
      entries,
      end: { sector, hasMagic: resemblesMagic(header, magics.jset), seq, failedCheck },
    });
    if (!hasMagic(header, magics.jset)) return stop('wrong magic number');
    const length = JSET_HEADER_BYTES + 8 * viewOf(header).getUint32(At.words, true);
    const sectors = blocksFor(layout, length) * layout.blockSectors;
    if (length > MAX_JSET_BYTES || sector + sectors > bucketEnd) return stop('it is too long');
    const bytes = peekBytes(image, sector, sectors).subarray(0, length);
    const view = viewOf(bytes);
    if (!isSealed(bytes)) return stop('wrong checksum');
    const keys = readKeys(view, JSET_HEADER_BYTES);
    if (!keys) return stop('a key runs past its end');
    const anchors: Anchors = {
      uuidTable: readKey(view, At.uuidTable),
      root: readKey(view, At.root),
      rootLevel: view.getUint16(At.rootLevel, true),
      firstPrioBucket: getU64(view, At.prioBucket),
    };
    entries.push({
      seq,
      lastSeq: getU64(view, At.lastSeq),
      anchors,
      keys,
      sector,
      sectors,
      version: view.getUint32(At.version, true),
    });
    sector += sectors;
  }
  return { entries, end: null };
}
