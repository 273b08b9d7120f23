// The files in a zip archive, as learning platforms and students' computers make them.

import { unzipSync, type UnzipFileInfo } from 'fflate/browser';
import { isTar } from '../../core/archive/tar-reader.ts';
import { compressionOf } from '../../core/base/compression.ts';
import { InputError } from '../../core/base/errors.ts';
import { decodeUtf8 } from '../../core/base/text.ts';
import { formatCount } from '../../core/base/units.ts';

const MOST_MEMBERS = 20_000;
const IN_A_BATCH = 200;
/** The upper half of code page 437, which the zip format prescribes for a name that is not marked as UTF-8. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

export interface Member {
  index: number;
  path: string;
  /** As the archive claims. Nothing is unpacked beyond it. */
  sizeBytes: number;
  packedBytes: number;
}

/**
 * fflate gives a name that is not marked as UTF-8 byte by byte. macOS writes UTF-8 without the mark, and old
 * Windows writes a code page. A name is only shown: who a student is comes from inside the hand-in.
 */
function pathOf(name: string): string {
  if (/[^\0-\xff]/.test(name)) return name.normalize();
  const utf8 = decodeUtf8(Uint8Array.from(name, (char) => char.charCodeAt(0)));
  if (!utf8.includes('\ufffd')) return utf8.normalize();
  // No real name has these control characters, but in the code page they are the commonest accented letters.
  return /[\x80-\x9f]/.test(name)
    ? name.replace(/[\x80-\xff]/g, (char) => CP437[char.charCodeAt(0) - 128])
    : name;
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
      path: pathOf(name).replaceAll('\\', '/'),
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
