// An image as the pieces of a sparse file: real bytes for what was written, and nothing for the holes.

import { SECTOR_BYTES } from '../base/units.ts';
import type { Image } from './block-device.ts';
import { bytesOf, Content, sliceRun, type Payload } from './payload.ts';

const WINDOW_SECTORS = 1 << 21;
const PIECE_SECTORS = 2048;

export interface ImagePiece {
  offsetBytes: number;
  bytes: Uint8Array;
}

/** In order, and each at most 1 MiB. */
export function* imagePieces(image: Image): Generator<ImagePiece> {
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
        const bytes = bytesOf([sliceRun(run, done, Math.min(PIECE_SECTORS, filled - done))]);
        yield { offsetBytes: (sector + done) * SECTOR_BYTES, bytes };
      }
      sector += run.sectors;
    }
  }
}
