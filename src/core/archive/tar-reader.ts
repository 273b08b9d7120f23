// Finds where each file of a tar archive lies, without reading the files. It takes plain members, and
// sparse ones as GNU tar and libarchive write them: GNU's own format, and pax formats 0.1 and 1.0.

import { InputError } from '../base/errors.ts';
import { decodeText } from '../base/text.ts';
import { formatBytes, formatCount, MIB, roundUp, TIB } from '../base/units.ts';
import type { ByteSource, FileMap } from '../media/byte-source.ts';
import {
  checksumOf,
  Field,
  NUMBER_BYTES,
  numberAt,
  SPARSE_IN_BLOCK,
  SPARSE_IN_HEADER,
  TAR_BLOCK,
  textAt,
} from './tar-header.ts';

const MOST_MEMBERS = 1000;
/** In the whole archive. */
const MOST_PAX_BYTES = 64 * MIB;
const MOST_EXTENTS = 1 << 22;
const MOST_MEMBER_BYTES = 128 * TIB;

export function isTar(start: Uint8Array): boolean {
  return start.length >= TAR_BLOCK && textAt(start, Field.magic).startsWith('ustar');
}

class Cursor {
  at = 0;
  private extents = 0;

  constructor(private readonly source: ByteSource) {}

  fail(check: string): InputError {
    return new InputError(`Tar archive at byte ${this.at}: ${check}`);
  }

  /** Before that many more are read. */
  countExtents(count: number): void {
    if (!((this.extents += count) <= MOST_EXTENTS))
      throw this.fail(`its sparse maps have more than ${formatCount(MOST_EXTENTS)} extents`);
  }

  /** Passes over that many bytes and their padding. */
  skip(length: number): number {
    if (!(this.at + length <= this.source.sizeBytes)) throw this.fail('it is truncated');
    return (this.at += roundUp(length, TAR_BLOCK)) - roundUp(length, TAR_BLOCK);
  }

  take(length: number): Uint8Array {
    return this.source.read(this.skip(length), length);
  }
}

function gnuSparseMap(header: Uint8Array, cursor: Cursor): number[] {
  const numbers: number[] = [];
  let [block, { at, pairs }]: [Uint8Array, { at: number; pairs: number }] = [header, SPARSE_IN_HEADER];
  for (;;) {
    cursor.countExtents(pairs);
    for (let i = 0; i < 2 * pairs && block[at + i * NUMBER_BYTES] !== 0; i++)
      numbers.push(numberAt(block, [at + i * NUMBER_BYTES, NUMBER_BYTES]));
    if (!block[at + 2 * pairs * NUMBER_BYTES]) return numbers;
    [block, { at, pairs }] = [cursor.take(TAR_BLOCK), SPARSE_IN_BLOCK];
  }
}

/** Lines at the start of the member's data: a count of pairs, and then the pairs. */
function paxSparseMap(cursor: Cursor): number[] {
  const numbers: number[] = [];
  for (let rest = ''; numbers.length === 0 || numbers.length <= 2 * numbers[0];) {
    const lines = (rest + textAt(cursor.take(TAR_BLOCK), [0, TAR_BLOCK])).split('\n');
    rest = lines.pop() ?? '';
    if (lines.length === 0) throw cursor.fail('a sparse map is damaged');
    if (numbers.length === 0 && !/^\d+$/.test(lines[0])) throw cursor.fail('a sparse map is damaged');
    if (numbers.length === 0) cursor.countExtents(Number(lines[0]));
    numbers.push(...lines.map(Number));
  }
  return numbers.slice(1, 1 + 2 * numbers[0]);
}

function listedSparseMap(listed: string, cursor: Cursor): number[] {
  const numbers = listed.split(',', 2 * MOST_EXTENTS + 2);
  cursor.countExtents(numbers.length / 2);
  return numbers.map(Number);
}

function mapOf(
  name: string,
  sizeBytes: number,
  pairs: number[],
  storedBytes: number,
  cursor: Cursor,
): FileMap {
  if (sizeBytes > MOST_MEMBER_BYTES)
    throw cursor.fail(`${name} is larger than ${formatBytes(MOST_MEMBER_BYTES)}`);
  const extents: FileMap['extents'] = [];
  let [stored, end] = [0, 0];
  for (let i = 0; i < pairs.length; i += 2) {
    const [offset, length] = [pairs[i], pairs[i + 1]];
    if (!(offset >= end && length >= 0 && offset + length <= sizeBytes))
      throw cursor.fail(`the sparse map of ${name} is out of order`);
    if (length > 0) extents.push({ offset, length, at: cursor.at + stored });
    [stored, end] = [stored + length, offset + length];
  }
  if (stored !== storedBytes || !Number.isSafeInteger(sizeBytes))
    throw cursor.fail(`the sparse map of ${name} does not add up`);
  cursor.skip(storedBytes);
  return { name, sizeBytes, extents };
}

export function readTar(source: ByteSource): FileMap[] {
  const cursor = new Cursor(source);
  const files: FileMap[] = [];
  let extended = new Map<string, string>();
  for (let members = 0, paxBytes = 0; ; members++) {
    const header = cursor.take(TAR_BLOCK);
    if (header.every((byte) => byte === 0)) return files;
    if (numberAt(header, Field.checksum) !== checksumOf(header))
      throw cursor.fail('the header before this byte fails its checksum');
    if (members > MOST_MEMBERS) throw cursor.fail(`it has more than ${MOST_MEMBERS} members`);
    const type = textAt(header, Field.type);
    const size = Number(extended.get('size') ?? numberAt(header, Field.size));
    if (!(size >= 0)) throw cursor.fail('a member’s size is not a number');
    if (type === 'x' || type === 'L') {
      if ((paxBytes += size) > MOST_PAX_BYTES)
        throw cursor.fail(`its extended headers have more than ${formatBytes(MOST_PAX_BYTES)}`);
      const text = decodeText(cursor.take(size));
      const records =
        type === 'L'
          ? [['path', text.replace(/\0.*/s, '')]]
          : [...text.matchAll(/^\d+ ([^=]+)=(.*)$/gm)].map((match) => match.slice(1));
      for (const [key, value] of records) extended.set(key, value);
      continue;
    }

    const name = (
      extended.get('GNU.sparse.name') ??
      extended.get('path') ??
      textAt(header, Field.name)
    ).replace(/.*\//, '');
    const realSize = Number(extended.get('GNU.sparse.realsize') ?? extended.get('GNU.sparse.size'));
    const [dataAt, listed] = [cursor.at, extended.get('GNU.sparse.map')];
    if (type === 'S')
      files.push(mapOf(name, numberAt(header, Field.realSize), gnuSparseMap(header, cursor), size, cursor));
    else if (type !== '0' && type !== '') cursor.skip(size);
    else if (extended.has('GNU.sparse.major'))
      files.push(mapOf(name, realSize, paxSparseMap(cursor), size - (cursor.at - dataAt), cursor));
    else if (listed) files.push(mapOf(name, realSize, listedSparseMap(listed, cursor), size, cursor));
    else if (extended.has('GNU.sparse.offset'))
      throw cursor.fail('sparse format 0.0 is not supported; pack it again with tar -S');
    else files.push(mapOf(name, size, [0, size], size, cursor));
    extended = new Map();
  }
}
