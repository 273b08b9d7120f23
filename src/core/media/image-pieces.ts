// An image as a sparse file: pieces for what was written, and nothing for the holes.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Image } from './block-device.ts';
import { bytesOf, Content, sliceRun, type Payload } from './payload.ts';

const WINDOW_SECTORS = 1 << 15;
const PIECE_SECTORS = 2048;

export interface Piece {
  offsetBytes: number;
  length: number;
  /** Stamps become bytes only here. */
  bytes(): Uint8Array;
}

export interface SparseFile {
  sizeBytes: number;
  /** In order. It can be gone through more than once. */
  pieces(): Iterable<Piece>;
}

/** Each at most 1 MiB. */
export function* imagePieces(image: Image): Generator<Piece> {
  for (let window = 0; window < image.sizeSectors; window += WINDOW_SECTORS) {
    const runs: Payload = [];
    image.peek(window, Math.min(WINDOW_SECTORS, image.sizeSectors - window), runs);
    let sector = window;
    for (const run of runs) {
      const filled = run.bytes
        ? Math.ceil(run.bytes.length / SECTOR_BYTES)
        : run.content > Content.Zeros
          ? run.sectors
          : 0;
      for (let done = 0; done < filled; done += PIECE_SECTORS) {
        const part = sliceRun(run, done, Math.min(PIECE_SECTORS, filled - done));
        yield {
          offsetBytes: (sector + done) * SECTOR_BYTES,
          length: part.sectors * SECTOR_BYTES,
          bytes: () => bytesOf([part]),
        };
      }
      sector += run.sectors;
    }
  }
}

const ZEROS = new Uint8Array(PIECE_SECTORS * SECTOR_BYTES);

export function* zeroBytes(length: number): Generator<Uint8Array> {
  for (let left = length; left > 0; left -= ZEROS.length)
    yield ZEROS.subarray(0, Math.min(left, ZEROS.length));
}

/** The whole file, with `hole` giving the parts that stand for a run of zeros. */
export function* denseParts<Hole>(
  file: SparseFile,
  hole: (length: number) => Iterable<Hole>,
): Generator<Uint8Array | Hole> {
  let position = 0;
  for (const piece of file.pieces()) {
    yield* hole(piece.offsetBytes - position);
    yield piece.bytes();
    position = piece.offsetBytes + piece.length;
  }
  yield* hole(file.sizeBytes - position);
}
