// An EDI (emulated disk image) file holds a whole disk. Its first 12 bytes are the same in every version:
// a signature and the version, which picks a row of the table of versions. The layout is SMR Lab's own.

import { sameBytes, viewOf } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { formatBytes, GIB } from '../../base/units.ts';
import type { EdiContents } from './edi-contents.ts';
import { decodeV1, encodeV1 } from './edi-v1.ts';

interface EdiVersion {
  /** The file, in parts. It starts with `preamble`. */
  encode(contents: EdiContents, preamble: Uint8Array): Uint8Array[];
  decode(file: Uint8Array): EdiContents;
}

const VERSIONS = new Map<number, EdiVersion>([[1, { encode: encodeV1, decode: decodeV1 }]]);
export const NEWEST_EDI_VERSION = Math.max(...VERSIONS.keys());

const SIGNATURE = Uint8Array.from('SMRLEDI\n', (letter) => letter.charCodeAt(0));
const PREAMBLE_BYTES = 12;
const ORIGINAL_MAGIC = 0xe5d10000;
/** A file is read whole. Stamped data takes almost no room in it, so only real bytes count. */
const MAX_FILE_BYTES = GIB;

export function isEdiFile(start: Uint8Array): boolean {
  const isOriginal =
    start.length >= 4 &&
    [true, false].some((isLittle) => viewOf(start).getUint32(0, isLittle) === ORIGINAL_MAGIC);
  return isOriginal || sameBytes(start.subarray(0, SIGNATURE.length), SIGNATURE);
}

export function checkEdiSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new InputError(
      `an EDI file may be at most ${formatBytes(MAX_FILE_BYTES)}, and this is ${formatBytes(bytes)}`,
    );
}

function versionNumbered(version: number): EdiVersion {
  const found = VERSIONS.get(version);
  if (found) return found;
  const what = version > NEWEST_EDI_VERSION ? 'is newer than this release of SMR Lab' : 'does not exist';
  throw new InputError(
    `EDI version ${version} ${what}; the known versions are ${[...VERSIONS.keys()].join(', ')}`,
  );
}

export function encodeEdi(contents: EdiContents, version: number = NEWEST_EDI_VERSION): Uint8Array[] {
  const preamble = new Uint8Array(PREAMBLE_BYTES);
  preamble.set(SIGNATURE);
  viewOf(preamble).setUint32(SIGNATURE.length, version, true);
  const parts = versionNumbered(version).encode(contents, preamble);
  checkEdiSize(parts.reduce((sum, part) => sum + part.length, 0));
  return parts;
}

export function decodeEdi(file: Uint8Array): EdiContents & { version: number } {
  const startsRight = sameBytes(file.subarray(0, SIGNATURE.length), SIGNATURE.subarray(0, file.length));
  if (!startsRight) {
    throw new InputError(
      isEdiFile(file)
        ? 'it is a file of the original CMU emulator, and those are not supported'
        : 'it is not an EDI file: it does not start with “SMRLEDI”',
    );
  }
  if (file.length < PREAMBLE_BYTES)
    throw new InputError(`the EDI file is truncated: it has only ${file.length} bytes`);
  const version = viewOf(file).getUint32(SIGNATURE.length, true);
  return { ...versionNumbered(version).decode(file), version };
}
