// Some traces give offsets within files, blocks or objects, and not on a disk. These are laid side by side on one
// device, so that no two overlap. How much room each needs is known only at the end, so such a trace is read twice.

import { InputError } from '../../base/errors.ts';
import { formatBytes, formatCount, KIB, MIB, roundUp, TIB } from '../../base/units.ts';
import { keysBelow } from '../footprint.ts';
import { MAX_REQUEST_BYTES, MAX_TRACE_FILES, MAX_VOLUME_BYTES } from '../limits.ts';

/** As a row's offset: just after the furthest request to its file so far. */
export const END_OF_FILE = -1;

/** A file starts at a block of the file system. */
const ALIGNMENT_BYTES = 4 * KIB;
/** Whole files must fit on a large drive. If they do not, only the pieces that are used get room. */
const MOST_WHOLE_BYTES = 4 * TIB;
const PIECE_BYTES = MIB;
/** A piece's key is its file's number times this, plus its place in the file. */
const PIECES_IN_A_FILE = MAX_VOLUME_BYTES / PIECE_BYTES;

export class FileLayout {
  private readonly numbers = new Map<string | number, number>();
  /** For each file, the end of its furthest request so far. */
  private readonly ends: number[] = [];
  private keys = new Float64Array(1024);
  private keyCount = 0;
  /** Both are null in the first reading. In the second, one of them places the requests. */
  private starts: number[] | null = null;
  private pieces: { keys: Float64Array } | null = null;

  /** While this holds, the addresses that `place` gives overlap and are of no use. */
  get isMeasuring(): boolean {
    return this.ends.length > 1 && !this.starts && !this.pieces;
  }

  private numberOf(file: string | number): number {
    const known = this.numbers.get(file);
    if (known !== undefined) return known;
    if (this.ends.length === MAX_TRACE_FILES)
      throw new InputError(
        `it names more than ${formatCount(MAX_TRACE_FILES)} files or objects; take a part of it`,
      );
    // The sum copies the name; a slice would keep its whole chunk of the trace alive.
    this.numbers.set(typeof file === 'string' ? ` ${file}`.slice(1) : file, this.ends.length);
    return this.ends.push(0) - 1;
  }

  private sortKeys(): void {
    const keys = this.keys.subarray(0, this.keyCount).sort();
    const distinct = keys.filter((key, i) => key !== keys[i - 1]);
    this.keys = new Float64Array(2 * distinct.length + 1024);
    this.keys.set(distinct);
    this.keyCount = distinct.length;
  }

  private touch(key: number): void {
    if (this.keyCount === this.keys.length) this.sortKeys();
    if (this.keyCount === 0 || this.keys[this.keyCount - 1] !== key) this.keys[this.keyCount++] = key;
  }

  /** A request's address on the device. One that passes the limits keeps its offset, and is refused later. */
  place(file: string | number, offsetBytes: number, lengthBytes: number): number {
    if (offsetBytes + lengthBytes > MAX_VOLUME_BYTES) return offsetBytes;
    const number = this.numberOf(file);
    const offset = offsetBytes === END_OF_FILE ? this.ends[number] : offsetBytes;
    const length = Math.min(lengthBytes, MAX_REQUEST_BYTES);
    this.ends[number] = Math.max(this.ends[number], offset + length);
    if (this.starts) return this.starts[number] + offset;
    const keyOf = (at: number): number => number * PIECES_IN_A_FILE + Math.floor(at / PIECE_BYTES);
    if (this.pieces) return keysBelow(this.pieces, keyOf(offset)) * PIECE_BYTES + (offset % PIECE_BYTES);
    for (let key = keyOf(offset); key <= keyOf(offset + length - 1); key++) this.touch(key);
    return offset;
  }

  /** At the end of the first reading. */
  settle(): void {
    let total = 0;
    const starts = this.ends.map(
      (end) => (total += roundUp(end, ALIGNMENT_BYTES)) - roundUp(end, ALIGNMENT_BYTES),
    );
    this.sortKeys();
    if (total <= Math.max(MOST_WHOLE_BYTES, this.keyCount * PIECE_BYTES)) this.starts = starts;
    else this.pieces = { keys: this.keys.slice(0, this.keyCount) };
    this.keys = new Float64Array(0);
    this.ends.fill(0);
  }

  /** `noun` is what the format calls its files. */
  notes(noun: string): string[] {
    const count = this.ends.length;
    if (count <= 1)
      return count === 0 ? [] : [`The offsets are within one ${noun}, which stands for the device.`];
    const laid = `The trace names ${formatCount(count)} ${noun}s and no place on a disk, so they are laid side by side, in the order in which they appear.`;
    const squeezed = `Whole, they would take more than ${formatBytes(MOST_WHOLE_BYTES)}, so only the pieces of ${formatBytes(PIECE_BYTES)} that are used get room.`;
    return [this.pieces ? `${laid} ${squeezed}` : laid];
  }
}
