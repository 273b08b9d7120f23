// The real bytes in a sector store. Each piece has a number, and stays for as long as a sector shows a part of it.

import { joinBytes } from '../base/bytes.ts';

/** It shares its long pieces with the store. */
export interface BlobsSnapshot {
  /** Short pieces cost less copied into one buffer than kept as objects. */
  short: Uint8Array;
  long: Uint8Array[];
  /** For each number: the sectors that show it, and its length. */
  sizes: Float64Array;
}

const SHORT_BYTES = 256;
const NONE = new Uint8Array(0);

export class Blobs {
  private readonly bytes: Uint8Array[] = [];
  private readonly sectors: number[] = [];
  private readonly unused: number[] = [];

  add(bytes: Uint8Array, sectors: number): number {
    const blob = this.unused.pop() ?? this.bytes.length;
    this.bytes[blob] = bytes;
    this.sectors[blob] = sectors;
    return blob;
  }

  bytesOf(blob: number): Uint8Array {
    return this.bytes[blob];
  }

  /** That many more sectors show it; fewer if the count is negative. */
  count(blob: number, sectors: number): void {
    if ((this.sectors[blob] += sectors) > 0) return;
    this.bytes[blob] = NONE;
    this.unused.push(blob);
  }

  snapshot(): BlobsSnapshot {
    const sizes = new Float64Array(2 * this.bytes.length);
    this.bytes.forEach(({ length }, blob) => {
      sizes[2 * blob] = this.sectors[blob];
      sizes[2 * blob + 1] = length;
    });
    return {
      short: joinBytes(this.bytes.filter(({ length }) => length <= SHORT_BYTES)),
      long: this.bytes.filter(({ length }) => length > SHORT_BYTES),
      sizes,
    };
  }

  /** Into an empty collection. */
  restore({ short, long, sizes }: BlobsSnapshot): void {
    for (let i = 0, nextLong = 0, offset = 0; i < sizes.length; i += 2) {
      const length = sizes[i + 1];
      if (sizes[i] === 0) this.unused.push(this.bytes.length);
      this.bytes.push(length > SHORT_BYTES ? long[nextLong++] : short.subarray(offset, (offset += length)));
      this.sectors.push(sizes[i]);
    }
  }
}
