// A small file can unpack without end: it may hold itself, or terabytes of zeros. Such a file is called a bomb.
// Its size once unpacked is no guide, since real traces are huge too. But they shrink only 5 to 50 times, so the
// limit is on how much comes out for what went in.

import { InputError } from '../../core/base/errors.ts';
import { formatBytes, formatCount, KIB, MIB } from '../../core/base/units.ts';
import type { ByteReader, Chunks } from './byte-reader.ts';

const FREE_BYTES = 64 * MIB;
const SUSPICIOUS_BYTES = 2 * MIB;
const MOST_GROWTH = 200;
const MOST_LAYERS = 8;
const MOST_MEMBERS = 50_000;
const MOST_BLANK_BYTES = MIB;
/** What a decoder's step counts as, however little it gave. Endless empty streams then meet the limit too. */
const LEAST_STEP_BYTES = KIB;

/** It ends the whole reading, even if it comes from a member that nobody wants. */
export class OverLimit extends InputError {}

function tooMuch(): OverLimit {
  return new OverLimit(
    `it unpacks to more than the limit, which is ${formatBytes(FREE_BYTES)} plus ${MOST_GROWTH} times the packed size; if you trust it, unpack it first`,
  );
}

export function checkLayers(layers: number): void {
  if (layers > MOST_LAYERS)
    throw new OverLimit(
      `it is packed more than ${MOST_LAYERS} layers deep, which is the limit; it may hold itself`,
    );
}

/** Empty lines take long to read for their size, so they have a lower limit. */
export function* withoutEndlessBlanks(chunks: Chunks): Generator<Uint8Array> {
  let blankBytes = 0;
  for (const chunk of chunks) {
    blankBytes = chunk.every((byte) => byte <= 0x20) ? blankBytes + chunk.length : 0;
    if (blankBytes > MOST_BLANK_BYTES)
      throw new OverLimit(
        `it unpacks to more than ${formatBytes(MOST_BLANK_BYTES)} of nothing but zeros, spaces or empty lines, which is the limit`,
      );
    yield chunk;
  }
}

/** Counts what all the decoders give in one pass over the user's files. */
export class Meter {
  unpackedBytes = 0;
  /** Whether a stream has grown faster than the limit allows for a while. */
  isSuspicious = false;
  private members = 0;

  constructor(private readonly packedBytes: number) {}

  restart(): void {
    this.unpackedBytes = this.members = 0;
    this.isSuspicious = false;
  }

  countMember(): void {
    if (++this.members > MOST_MEMBERS)
      throw new OverLimit(`it holds more than ${formatCount(MOST_MEMBERS)} members, which is the limit`);
  }

  /** The limit holds for every stretch of a stream too, so a bomb at the end of a large file is found as soon. */
  *watch(input: ByteReader, output: Chunks): Generator<Uint8Array> {
    let [allowedBytes, position] = [FREE_BYTES, input.position];
    for (const chunk of output) {
      const bytes = Math.max(chunk.length, LEAST_STEP_BYTES);
      allowedBytes = Math.min(FREE_BYTES, allowedBytes + MOST_GROWTH * (input.position - position)) - bytes;
      position = input.position;
      this.unpackedBytes += bytes;
      if (allowedBytes < 0 || this.unpackedBytes > FREE_BYTES + MOST_GROWTH * this.packedBytes)
        throw tooMuch();
      this.isSuspicious ||= allowedBytes < FREE_BYTES - SUSPICIOUS_BYTES;
      if (chunk.length > 0) yield chunk;
    }
  }
}
