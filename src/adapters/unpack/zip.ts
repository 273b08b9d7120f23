// A zip archive, read in place. A directory at its end says where each member lies, and gives its size and checksum.
// Those are used, because a zip that was written to a pipe has none in the headers before the members.

import crc32 from 'crc-32';
import { getU64, sameBytes, viewOf } from '../../core/base/bytes.ts';
import { InputError } from '../../core/base/errors.ts';
import type { ByteSource } from '../../core/media/byte-source.ts';
import { ByteReader, chunksOf, damaged, type Chunks } from './byte-reader.ts';
import type { Compression, Unpack } from './compressions.ts';
import { A_LINK, sliceOf } from './content.ts';
import type { Meter } from './limits.ts';
import { nameOf } from './names.ts';

const WHAT = 'the zip archive';
const Magic = {
  member: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
};
const Bytes = { member: 30, entry: 46, end: 22, end64: 56, locator: 20, mostComment: 0xffff };
/** A 32-bit field with this value has its true value in a zip64 record. */
const SEE_ZIP64 = 0xffffffff;
const SYMBOLIC_LINK = 0o12;

const METHODS: Record<number, Compression | null> = {
  0: null,
  8: 'deflate',
  12: 'bzip2',
  93: 'zstd',
  95: 'xz',
};
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 14: 'LZMA', 98: 'PPMd' };

export interface ZipEntry {
  name: string;
  rawName: Uint8Array;
  headerAt: number;
  packedBytes: number;
  sizeBytes: number;
  checksum: number;
  compression: Compression | null;
  /** Why it cannot be unpacked. */
  problem: string | null;
  isNoTrace: boolean;
}

/** It starts with a member, with the end of an empty archive, or with the mark of a split one. */
export function isZipAt(input: ByteReader): boolean {
  return ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].includes(
    String.fromCharCode(...input.peek(4).subarray(0, 4)),
  );
}

function recordAt(zip: ByteSource, at: number, kind: 'member' | 'end64' | 'locator'): DataView | null {
  const view = at >= 0 && at + Bytes[kind] <= zip.sizeBytes ? viewOf(zip.read(at, Bytes[kind])) : null;
  return view?.getUint32(0, true) === Magic[kind] ? view : null;
}

/** Null unless the directory ends where the end's records start. A zip that is stored inside this one fails that. */
function directoryBefore(zip: ByteSource, endAt: number, end: DataView): ByteSource | null {
  const locator = recordAt(zip, endAt - Bytes.locator, 'locator');
  const end64 = locator && recordAt(zip, getU64(locator, 8), 'end64');
  const [sizeBytes, at] = end64
    ? [getU64(end64, 40), getU64(end64, 48)]
    : [end.getUint32(12, true), end.getUint32(16, true)];
  if (end.getUint16(4, true) !== 0 && !end64)
    throw new InputError(
      'it is a part of a split zip archive; join the parts first with zip -s 0 FILE --out whole.zip',
    );
  return at + sizeBytes === (end64 ? getU64(locator, 8) : endAt) ? sliceOf(zip, at, sizeBytes) : null;
}

function directoryOf(zip: ByteSource): ByteSource {
  const tailAt = Math.max(0, zip.sizeBytes - Bytes.end - Bytes.mostComment);
  const tail = zip.read(tailAt, zip.sizeBytes - tailAt);
  const view = viewOf(tail);
  for (let at = tail.length - Bytes.end; at >= 0; at--) {
    const directory =
      view.getUint32(at, true) === Magic.end && directoryBefore(zip, tailAt + at, viewOf(tail.subarray(at)));
    if (directory) return directory;
  }
  throw new InputError(
    `${WHAT} has no directory at its end, so the file is incomplete, damaged or a part of a split archive`,
  );
}

/** The numbers of the zip64 record among an entry's extra fields. */
function largeNumbersIn(extra: Uint8Array): number[] {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== 1) continue;
    const length = Math.min(view.getUint16(at + 2, true), extra.length - at - 4) >> 3;
    return Array.from({ length }, (_, i) => getU64(view, at + 4 + 8 * i));
  }
  return [];
}

function problemOf(flags: number, method: number): string | null {
  if (flags & 1) return 'it is encrypted; unpack it first, with its password';
  if (method in METHODS) return null;
  return `it is packed with zip’s method ${OTHER_METHODS[method] ?? method}, which cannot be read here; unpack it first`;
}

/** Folders are left out. */
export function zipEntries(zip: ByteSource, meter: Meter): ZipEntry[] {
  const input = new ByteReader(chunksOf(directoryOf(zip)));
  const entries: ZipEntry[] = [];
  while (input.peek().length > 0) {
    const view = viewOf(input.read(Bytes.entry, WHAT));
    if (view.getUint32(0, true) !== Magic.entry) throw damaged(WHAT, 'its directory makes no sense');
    meter.countMember();
    const [rawName, extra] = [28, 30, 32].map((at) => input.read(view.getUint16(at, true), WHAT));
    const large = largeNumbersIn(extra);
    const [sizeBytes, packedBytes, headerAt] = [24, 20, 42]
      .map((at) => view.getUint32(at, true))
      .map((value) => (value === SEE_ZIP64 ? (large.shift() ?? value) : value));
    const [name, method] = [nameOf(rawName), view.getUint16(10, true)];
    if (sizeBytes === 0 && (name === '' || name.endsWith('/'))) continue;
    const isLink = view.getUint16(40, true) >> 12 === SYMBOLIC_LINK;
    entries.push({
      name,
      rawName,
      headerAt,
      packedBytes,
      sizeBytes,
      checksum: view.getInt32(16, true),
      compression: METHODS[method] ?? null,
      problem: isLink ? A_LINK : problemOf(view.getUint16(8, true), method),
      isNoTrace: isLink,
    });
  }
  return entries;
}

function packedBytesOf(zip: ByteSource, { headerAt, packedBytes, rawName }: ZipEntry): ByteSource {
  const header = recordAt(zip, headerAt, 'member');
  const nameAt = headerAt + Bytes.member;
  const at = header ? nameAt + header.getUint16(26, true) + header.getUint16(28, true) : Infinity;
  if (
    !header ||
    at + packedBytes > zip.sizeBytes ||
    !sameBytes(zip.read(nameAt, header.getUint16(26, true)), rawName)
  )
    throw damaged(WHAT, 'the member is not where the directory says');
  return sliceOf(zip, at, packedBytes);
}

export function* zipChunks(zip: ByteSource, entry: ZipEntry, unpack: Unpack | null): Generator<Uint8Array> {
  const packed: Chunks = chunksOf(packedBytesOf(zip, entry));
  let [checksum, sizeBytes] = [0, 0];
  for (const chunk of unpack ? unpack(packed) : packed) {
    if ((sizeBytes += chunk.length) > entry.sizeBytes) break;
    checksum = crc32.buf(chunk, checksum);
    yield chunk;
  }
  if (sizeBytes !== entry.sizeBytes) throw damaged('the zip data', 'its length is wrong');
  if (checksum !== entry.checksum) throw damaged('the zip data', 'a checksum is wrong');
}
