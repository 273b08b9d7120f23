// The 512-byte header of a tar member, in GNU's format, whose sparse members GNU tar and libarchive both unpack.

export const TAR_BLOCK = 512;

export const Field = {
  name: [0, 100],
  mode: [100, 8],
  uid: [108, 8],
  gid: [116, 8],
  size: [124, 12],
  mtime: [136, 12],
  checksum: [148, 8],
  type: [156, 1],
  magic: [257, 8],
  realSize: [483, 12],
} as const;

/** A sparse member lists (offset, length) pairs: a few in its header, and the rest in blocks after it. */
export const SPARSE_IN_HEADER = { at: 386, pairs: 4 } as const;
export const SPARSE_IN_BLOCK = { at: 0, pairs: 21 } as const;
export const NUMBER_BYTES = 12;

export type Place = readonly [offset: number, length: number];

export function textAt(block: Uint8Array, [offset, length]: Place): string {
  return String.fromCharCode(...block.subarray(offset, offset + length)).replace(/\0.*/s, '');
}

export function putText(block: Uint8Array, [offset]: Place, text: string): void {
  block.set(
    Array.from(text, (letter) => letter.charCodeAt(0)),
    offset,
  );
}

/** Octal, or base 256 if the top bit is set. NaN if it is neither. */
export function numberAt(block: Uint8Array, place: Place): number {
  const [offset, length] = place;
  if (block[offset] === 0x80)
    return block.subarray(offset + 1, offset + length).reduce((value, byte) => value * 256 + byte, 0);
  const text = textAt(block, place).trim();
  return /^[0-7]*$/.test(text) ? parseInt(text || '0', 8) : NaN;
}

export function putNumber(block: Uint8Array, place: Place, value: number): void {
  const [offset, length] = place;
  const octal = value.toString(8);
  if (octal.length < length) return putText(block, place, octal.padStart(length - 1, '0'));
  block[offset] = 0x80;
  for (let i = offset + length - 1, rest = value; rest > 0; i--, rest = Math.floor(rest / 256))
    block[i] = rest % 256;
}

/** The checksum's own field counts as spaces. */
export function checksumOf(header: Uint8Array): number {
  const [offset, length] = Field.checksum;
  return header.reduce((sum, byte, i) => sum + (i >= offset && i < offset + length ? 0x20 : byte), 0);
}
