// Walks through a tar archive as a stream: each member is a header of 512 bytes, and then its bytes.
// Long names and large sizes come in a member of their own, before the one that they describe.

import {
  checksumOf,
  Field,
  NUMBER_BYTES,
  numberAt,
  SPARSE_IN_BLOCK,
  SPARSE_IN_HEADER,
  TAR_BLOCK,
  textAt,
  type Place,
} from '../../core/archive/tar-header.ts';
import { isTar } from '../../core/archive/tar-reader.ts';
import { joinBytes } from '../../core/base/bytes.ts';
import { decodeUtf8 } from '../../core/base/text.ts';
import { MIB, roundUp } from '../../core/base/units.ts';
import { damaged, endsEarly, type ByteReader, type Steps } from './byte-reader.ts';
import { A_LINK, TAR_ARCHIVE } from './content.ts';
import type { Meter } from './limits.ts';
import { nameOf } from './names.ts';

const MOST_EXTENDED_BYTES = MIB;
/** The ustar format keeps the folders of a long name here. */
const PREFIX: Place = [345, 155];
const [SLASH, SPACE, EQUALS] = [0x2f, 0x20, 0x3d];

/** By a member's type. */
const PROBLEMS: Record<string, string> = {
  1: A_LINK,
  2: A_LINK,
  S: 'it is stored as a sparse file, as disk images are; unpack it first',
  M: 'it is the rest of a file that starts in another archive',
};

export interface TarEntry {
  name: string;
  at: number;
  sizeBytes: number;
  /** Why its bytes are not the file's. */
  problem: string | null;
  /** Links and sparse files are none. */
  isNoTrace: boolean;
}

function hasRightChecksum(header: Uint8Array): boolean {
  return numberAt(header, Field.checksum) === checksumOf(header);
}

/** The oldest format has no signature, so it is known by its checksum. */
export function isTarAt(input: ByteReader): boolean {
  const header = input.peek(TAR_BLOCK).subarray(0, TAR_BLOCK);
  return isTar(header) || (header.length === TAR_BLOCK && header.includes(0) && hasRightChecksum(header));
}

function untilZero(bytes: Uint8Array, [at, length]: Place = [0, bytes.length]): Uint8Array {
  const field = bytes.subarray(at, at + length);
  return field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
}

function pathIn(header: Uint8Array): Uint8Array {
  const [prefix, name] = [untilZero(header, PREFIX), untilZero(header, Field.name)];
  const hasPrefix = textAt(header, Field.magic) === 'ustar' && prefix.length > 0;
  return hasPrefix ? joinBytes([prefix, Uint8Array.of(SLASH), name]) : name;
}

/** Each record is "LENGTH KEY=VALUE" and a line end. */
function readPax(bytes: Uint8Array, into: Map<string, Uint8Array>): void {
  for (let at = 0, end; at < bytes.length && bytes[at] !== 0; at = end) {
    const [space, equals] = [bytes.indexOf(SPACE, at), bytes.indexOf(EQUALS, at)];
    end = at + Number(decodeUtf8(bytes.subarray(at, space)));
    if (!(at < space && space < equals && equals < end && end <= bytes.length))
      throw damaged(TAR_ARCHIVE, 'an extended header makes no sense');
    const key = decodeUtf8(bytes.subarray(space + 1, equals));
    if (/^(path|size|GNU\.sparse\.(name|size|major))$/.test(key))
      into.set(key, bytes.subarray(equals + 1, end - 1));
  }
}

function skipSparseMap(header: Uint8Array, input: ByteReader): void {
  const goesOn = (block: Uint8Array, { at, pairs }: { at: number; pairs: number }): boolean =>
    block[at + 2 * pairs * NUMBER_BYTES] !== 0;
  if (goesOn(header, SPARSE_IN_HEADER)) while (goesOn(input.read(TAR_BLOCK, TAR_ARCHIVE), SPARSE_IN_BLOCK));
}

/**
 * Zeros end an archive, so one without them was cut short. The walk goes on past them to the very end: another
 * archive may be joined on, and a compression's checksum comes last. False if no member follows.
 */
function* findHeader(input: ByteReader): Steps<boolean> {
  const start = input.position;
  while (input.peek(TAR_BLOCK).length > 0) {
    const block = input.peek().subarray(0, TAR_BLOCK);
    if (block.some((byte) => byte !== 0)) return true;
    input.advance(block.length);
    yield;
  }
  if (input.position - start < TAR_BLOCK) throw endsEarly(TAR_ARCHIVE);
  return false;
}

/** `visit` finds the input at the member's first byte, and may read as much of the member as it likes. */
export function* walkTar(input: ByteReader, meter: Meter, visit: (entry: TarEntry) => Steps): Steps {
  const extended = new Map<string, Uint8Array>();
  while (yield* findHeader(input)) {
    const header = input.read(TAR_BLOCK, TAR_ARCHIVE);
    const fault = (cause: string): Error =>
      damaged(TAR_ARCHIVE, `the header at byte ${input.position - TAR_BLOCK} ${cause}`);
    if (!hasRightChecksum(header)) throw fault('fails its checksum');
    meter.countMember();
    const type = textAt(header, Field.type) || '0';
    const isExtension = 'xgLK'.includes(type);
    const paxSize = isExtension ? undefined : extended.get('size');
    const sizeBytes = paxSize ? Number(decodeUtf8(paxSize)) : numberAt(header, Field.size);
    if (!Number.isSafeInteger(sizeBytes) || sizeBytes < 0 || (isExtension && sizeBytes > MOST_EXTENDED_BYTES))
      throw fault('has a size that makes no sense');
    if (type === 'S') skipSparseMap(header, input);
    const at = input.position;
    if (type === 'x') readPax(input.read(sizeBytes, TAR_ARCHIVE), extended);
    if (type === 'L') extended.set('path', untilZero(input.read(sizeBytes, TAR_ARCHIVE)));
    const name = nameOf(extended.get('GNU.sparse.name') ?? extended.get('path') ?? pathIn(header));
    const isSparse = type === 'S' || extended.has('GNU.sparse.size') || extended.has('GNU.sparse.major');
    const problem = PROBLEMS[isSparse ? 'S' : type] ?? null;
    if ('0127SM'.includes(type) && !name.endsWith('/'))
      yield* visit({ name, at, sizeBytes, problem, isNoTrace: problem !== null && type !== 'M' });
    if (!isExtension) extended.clear();
    yield* input.skipTo(at + roundUp(sizeBytes, TAR_BLOCK), TAR_ARCHIVE);
  }
}
