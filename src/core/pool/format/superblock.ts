// A member's superblock, in bucket 0. It is written once: all that changes is in the journal, whose buckets come next.

import { sameBytes, viewOf } from '../../base/bytes.ts';
import { crc64 } from '../../base/crc64.ts';
import { InputError } from '../../base/errors.ts';
import { decodeUtf8, encodeUtf8 } from '../../base/text.ts';
import { clamp, KIB, MIB, SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { MEMBER_KINDS, MOST_MEMBERS, type MemberSpec } from '../settings.ts';
import { POOL_VERSION } from './versions.ts';

export const MAX_BUCKETS = 1 << 20;
export const MIN_BUCKET_BYTES = 64 * KIB;
const MIN_JOURNAL_BUCKETS = 6;

const MAGIC = encodeUtf8('SMRLabPL');
const WORDS = [
  'pool',
  'serial',
  'index',
  'buckets',
  'bucketSectors',
  'journalBuckets',
  'durability',
] as const;
export const DESCRIPTION_BYTES = 48;
const [LABEL_AT, DESCRIPTION_AT, CHECKSUM_AT] = [32, 12, SECTOR_BYTES - 8];

export interface Geometry {
  buckets: number;
  bucketSectors: number;
  journalBuckets: number;
}

export interface Superblock extends Geometry, Omit<MemberSpec, 'bytes'> {
  pool: number;
  /** Tells it from others that have had its index. */
  serial: number;
  index: number;
}

export function geometryOf(buckets: number, bucketBytes: number): Geometry {
  const most = Math.max(MIN_JOURNAL_BUCKETS, Math.floor((64 * MIB) / bucketBytes));
  const journalBuckets = clamp(Math.floor(buckets / 32), MIN_JOURNAL_BUCKETS, most);
  return { buckets, bucketSectors: bucketBytes / SECTOR_BYTES, journalBuckets };
}

export function writeDescription(bytes: Uint8Array, superblock: Superblock): void {
  const words = [MEMBER_KINDS.indexOf(superblock.kind), ...WORDS.map((name) => superblock[name])];
  words.forEach((word, i) => viewOf(bytes).setUint32(4 * i, word, true));
  bytes.set(encodeUtf8(superblock.label), LABEL_AT);
}

export function readDescription(bytes: Uint8Array): Superblock {
  const word = (i: number): number => viewOf(bytes).getUint32(4 * i, true);
  const [pool, serial, index, buckets, bucketSectors, journalBuckets, durability] = WORDS.map((_, i) =>
    word(1 + i),
  );
  const kind = MEMBER_KINDS.at(word(0));
  const isSized =
    buckets <= MAX_BUCKETS && journalBuckets < buckets && bucketSectors * SECTOR_BYTES >= MIN_BUCKET_BYTES;
  if (!kind || index >= MOST_MEMBERS || !isSized)
    throw new InputError('a member’s kind, index or size is not possible');
  const label = decodeUtf8(bytes.subarray(LABEL_AT, DESCRIPTION_BYTES)).replace(/[^\w-]/g, '');
  return { kind, label, durability, pool, serial, index, buckets, bucketSectors, journalBuckets };
}

export function encodeSuperblock(superblock: Superblock, version: number): Uint8Array {
  const bytes = new Uint8Array(SECTOR_BYTES);
  const view = viewOf(bytes);
  bytes.set(MAGIC);
  view.setUint32(MAGIC.length, version, true);
  writeDescription(bytes.subarray(DESCRIPTION_AT), superblock);
  view.setBigUint64(CHECKSUM_AT, crc64(bytes.subarray(0, CHECKSUM_AT)), true);
  return bytes;
}

export function isPoolMember(image: Image): boolean {
  return image.sizeSectors > 0 && sameBytes(peekBytes(image, 0, 1).subarray(0, MAGIC.length), MAGIC);
}

export function versionOf(image: Image): number {
  return viewOf(peekBytes(image, 0, 1)).getUint32(MAGIC.length, true);
}

export function readSuperblock(image: Image): Superblock {
  if (!isPoolMember(image)) throw new InputError('it is not a member of a pool');
  const bytes = peekBytes(image, 0, 1);
  const view = viewOf(bytes);
  const version = versionOf(image);
  const fault = (check: string): ImageError => new ImageError('Superblock', 0, check);
  if (view.getBigUint64(CHECKSUM_AT, true) !== crc64(bytes.subarray(0, CHECKSUM_AT)))
    throw fault('its checksum is wrong');
  if (version < 1 || version > POOL_VERSION)
    throw new InputError(
      `its pool version is ${version}, and this release of SMR Lab reads versions 1 to ${POOL_VERSION}`,
    );
  const superblock = readDescription(bytes.subarray(DESCRIPTION_AT));
  const sectors = superblock.buckets * superblock.bucketSectors;
  if (image.sizeSectors >= sectors) return superblock;
  throw fault(
    `it describes ${sectors * SECTOR_BYTES} bytes, and the image has only ${image.sizeSectors * SECTOR_BYTES}`,
  );
}
