// The priority table: each bucket's priority and generation, from bucket 0, in a chain of prio_sets.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { isSealed, seal } from '../../base/crc64.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { PRIO_HEADER_BYTES, PRIO_RECORD_BYTES, type Layout } from './layout.ts';
import { hasMagic, MAGIC_OFFSET, SEQ_OFFSET, type Magics } from './magic.ts';

const NEXT_OFFSET = 32;

export interface PrioTable {
  prio: Uint16Array;
  gen: Uint8Array;
}

export interface PrioLink {
  index: number;
  seq: number;
  nextBucket: number;
}

function bucketsOfLink(layout: Layout, index: number): { first: number; count: number } {
  const first = index * layout.recordsPerPrioSet;
  return { first, count: Math.min(layout.recordsPerPrioSet, layout.buckets - first) };
}

/** One link, without the zeros that fill the rest of its bucket. The checksum covers those too. */
export function encodePrioSet(table: PrioTable, link: PrioLink, layout: Layout, magics: Magics): Uint8Array {
  const { first, count } = bucketsOfLink(layout, link.index);
  const bytes = new Uint8Array(PRIO_HEADER_BYTES + count * PRIO_RECORD_BYTES);
  const view = viewOf(bytes);
  view.setBigUint64(MAGIC_OFFSET, magics.prioSet, true);
  setU64(view, SEQ_OFFSET, link.seq);
  setU64(view, NEXT_OFFSET, link.nextBucket);
  for (let i = 0, at = PRIO_HEADER_BYTES; i < count; i++, at += PRIO_RECORD_BYTES) {
    view.setUint16(at, table.prio[first + i], true);
    bytes[at + 2] = table.gen[first + i];
  }
  return seal(bytes, { trailingZeros: layout.metaSectors * SECTOR_BYTES - bytes.length });
}

export function readPrioChain(
  image: Image,
  layout: Layout,
  magics: Magics,
  firstBucket: number,
): PrioTable & { seq: number; chain: number[] } {
  const prio = new Uint16Array(layout.buckets);
  const gen = new Uint8Array(layout.buckets);
  const chain: number[] = [];
  let seq = 0;
  for (let bucket = firstBucket; chain.length < layout.prioBuckets;) {
    const sector = bucket * layout.bucketSectors;
    const fail = (check: string): ImageError => new ImageError('Priority table', sector, check);
    if (bucket < layout.firstBucket || bucket >= layout.buckets)
      throw fail('no bucket that can hold it is there');
    const bytes = peekBytes(image, sector, layout.metaSectors);
    if (!isSealed(bytes)) throw fail('wrong checksum');
    if (!hasMagic(bytes, magics.prioSet)) throw fail('wrong magic number');
    const view = viewOf(bytes);
    const { first, count } = bucketsOfLink(layout, chain.length);
    for (let i = 0, at = PRIO_HEADER_BYTES; i < count; i++, at += PRIO_RECORD_BYTES) {
      prio[first + i] = view.getUint16(at, true);
      gen[first + i] = bytes[at + 2];
    }
    chain.push(bucket);
    seq = getU64(view, SEQ_OFFSET);
    bucket = getU64(view, NEXT_OFFSET);
  }
  return { prio, gen, seq, chain };
}
