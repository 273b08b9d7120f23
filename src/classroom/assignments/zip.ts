// The files in a zip archive, as learning platforms and students' computers make them.

import { unzipSync, type UnzipFileInfo } from 'fflate/browser';
import { decodeName } from '../../adapters/unpack/names.ts';
import { isTar } from '../../core/archive/tar-reader.ts';
import { compressionOf } from '../../core/base/compression.ts';
import { InputError } from '../../core/base/errors.ts';
import { formatCount } from '../../core/base/units.ts';

const MOST_MEMBERS = 20_000;
const IN_A_BATCH = 200;

export interface Member {
  index: number;
  path: string;
  /** As the archive claims. Nothing is unpacked beyond it. */
  sizeBytes: number;
  packedBytes: number;
}

/** Whether a file that starts with these bytes is an archive of another kind, such as tar, 7z or RAR. */
export function isOtherArchive(start: Uint8Array): boolean {
  const text = String.fromCharCode(...start.subarray(0, 4));
  return (
    (compressionOf(start) ?? 'zip') !== 'zip' || isTar(start) || text === '7z\xbc\xaf' || text === 'Rar!'
  );
}

export function membersOf(zip: Uint8Array): Member[] {
  const members: Member[] = [];
  function note({ name, size, originalSize }: UnzipFileInfo): boolean {
    if (members.length === MOST_MEMBERS)
      throw new InputError(`it holds more than ${formatCount(MOST_MEMBERS)} files`);
    members.push({
      index: members.length,
      path: decodeName(name).replaceAll('\\', '/'),
      sizeBytes: originalSize,
      packedBytes: size,
    });
    return false;
  }
  try {
    unzipSync(zip, { filter: note });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError('it is a damaged zip file; it may have been cut short');
  }
  return members;
}

function unpackTogether(zip: Uint8Array, members: Member[]): Uint8Array[] | null {
  const wanted = new Set(members.map(({ index }) => index));
  const names: string[] = [];
  let index = 0;
  try {
    const files = unzipSync(zip, { filter: ({ name }) => wanted.has(index++) && names.push(name) > 0 });
    return Object.keys(files).length === members.length ? names.map((name) => files[name]) : null;
  } catch {
    return null;
  }
}

/**
 * Each member with its bytes, or with null if it is damaged or encrypted. One such member fails its whole batch,
 * and so do two with one name. That batch is then halved.
 */
export function* unpack(zip: Uint8Array, members: Member[]): Generator<[Member, Uint8Array | null]> {
  if (members.length === 0) return;
  const contents = members.length > IN_A_BATCH ? null : unpackTogether(zip, members);
  if (contents || members.length === 1) {
    for (const [i, member] of members.entries()) yield [member, contents?.[i] ?? null];
    return;
  }
  yield* unpack(zip, members.slice(0, members.length >> 1));
  yield* unpack(zip, members.slice(members.length >> 1));
}
