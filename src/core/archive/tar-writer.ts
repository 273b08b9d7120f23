// Writes sparse files as one tar archive, a piece at a time. No library for the browser writes sparse members.

import { roundUp } from '../base/units.ts';
import { zeroBytes, type SparseFile } from '../media/image-pieces.ts';
import {
  checksumOf,
  Field,
  NUMBER_BYTES,
  putNumber,
  putText,
  SPARSE_IN_BLOCK,
  SPARSE_IN_HEADER,
  TAR_BLOCK,
} from './tar-header.ts';

type Extent = [offset: number, length: number];

function extentsOf(file: SparseFile): Extent[] {
  const extents: Extent[] = [];
  for (const { offsetBytes, length } of file.pieces()) {
    const last = extents.at(-1);
    if (last && last[0] + last[1] === offsetBytes) last[1] += length;
    else extents.push([offsetBytes, length]);
  }
  return extents;
}

function putExtents(
  block: Uint8Array,
  { at, pairs }: { at: number; pairs: number },
  all: Extent[],
  first: number,
): void {
  all
    .slice(first, first + pairs)
    .flat()
    .forEach((value, i) => putNumber(block, [at + i * NUMBER_BYTES, NUMBER_BYTES], value));
  block[at + 2 * pairs * NUMBER_BYTES] = all.length > first + pairs ? 1 : 0;
}

function headersOf(
  name: string,
  sizeBytes: number,
  extents: Extent[],
  storedBytes: number,
  mtimeSeconds: number,
): Uint8Array[] {
  const header = new Uint8Array(TAR_BLOCK);
  const blocks = [header];
  const isSparse = storedBytes < sizeBytes;
  putText(header, Field.name, name);
  putText(header, Field.type, isSparse ? 'S' : '0');
  putText(header, Field.magic, 'ustar  ');
  const numbers = [
    [Field.mode, 0o644],
    [Field.uid, 0],
    [Field.gid, 0],
    [Field.size, storedBytes],
    [Field.mtime, mtimeSeconds],
  ] as const;
  for (const [place, value] of numbers) putNumber(header, place, value);
  if (isSparse) {
    // An empty extent at the end gives the file its length.
    const all: Extent[] = [...extents, [sizeBytes, 0]];
    putNumber(header, Field.realSize, sizeBytes);
    putExtents(header, SPARSE_IN_HEADER, all, 0);
    for (let first: number = SPARSE_IN_HEADER.pairs; first < all.length; first += SPARSE_IN_BLOCK.pairs) {
      putExtents(blocks[blocks.push(new Uint8Array(TAR_BLOCK)) - 1], SPARSE_IN_BLOCK, all, first);
    }
  }
  putNumber(header, Field.checksum, checksumOf(header));
  return blocks;
}

export interface Archive {
  sizeBytes: number;
  bytes(): Generator<Uint8Array>;
}

export function tarOf(files: { name: string; file: SparseFile }[], mtimeSeconds: number): Archive {
  const members = files.map(({ name, file }) => {
    const extents = extentsOf(file);
    const storedBytes = extents.reduce((sum, [, length]) => sum + length, 0);
    return {
      file,
      storedBytes,
      headers: headersOf(name, file.sizeBytes, extents, storedBytes, mtimeSeconds),
    };
  });
  return {
    sizeBytes: members.reduce(
      (sum, { headers, storedBytes }) => sum + headers.length * TAR_BLOCK + roundUp(storedBytes, TAR_BLOCK),
      2 * TAR_BLOCK,
    ),
    *bytes(): Generator<Uint8Array> {
      for (const { file, storedBytes, headers } of members) {
        yield* headers;
        for (const piece of file.pieces()) yield piece.bytes();
        yield* zeroBytes(roundUp(storedBytes, TAR_BLOCK) - storedBytes);
      }
      yield* zeroBytes(2 * TAR_BLOCK);
    },
  };
}
