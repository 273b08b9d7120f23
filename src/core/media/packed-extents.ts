// Extents in about a fifth of their memory, for the many snapshots of a run's history. Each field is a
// zigzag varint of its distance from what the extent before it suggests. All fields must be whole numbers.

import {
  createExtentMap,
  putExtent,
  visitExtents,
  type ExtentMap,
  type ExtentVisitor,
} from '../base/extent-map.ts';

const LONGEST_EXTENT_BYTES = 4 * 8;

/** Is given extents in order. */
export class ExtentPacker {
  private bytes = new Uint8Array(4096);
  private length = 0;
  private readonly last = { end: 0, shift: 0, tag: 0 };

  private put(value: number): void {
    const { bytes } = this;
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 128)) bytes[this.length++] = 128 + (rest % 128);
    for (; rest >= 128; rest >>>= 7) bytes[this.length++] = 128 | (rest & 127);
    bytes[this.length++] = rest;
  }

  readonly add: ExtentVisitor = (start, end, shift, tag) => {
    const { last, bytes } = this;
    if (this.length + LONGEST_EXTENT_BYTES > bytes.length)
      (this.bytes = new Uint8Array(4 * bytes.length)).set(bytes);
    this.put(start - last.end);
    this.put(end - start);
    this.put(shift - last.shift);
    this.put(tag - last.tag);
    last.end = end;
    last.shift = shift;
    last.tag = tag;
  };

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}

export function visitPacked(bytes: Uint8Array, visitor: ExtentVisitor): void {
  let at = 0;
  function take(): number {
    const isNegative = (bytes[at] & 1) === 1;
    let value = (bytes[at] & 127) >> 1;
    for (let weight = 64; bytes[at++] >= 128; weight *= 128) value += (bytes[at] & 127) * weight;
    return isNegative ? -value - 1 : value;
  }
  for (let [end, shift, tag] = [0, 0, 0]; at < bytes.length;) {
    const start = end + take();
    visitor(start, (end = start + take()), (shift += take()), (tag += take()));
  }
}

export function packExtents(map: ExtentMap): Uint8Array {
  const packer = new ExtentPacker();
  visitExtents(map, 0, Infinity, packer.add);
  return packer.finish();
}

export function unpackExtents(bytes: Uint8Array, longest: number): ExtentMap {
  // Neighbours that were apart stay apart.
  const map = createExtentMap(0, bytes.reduce((fields, byte) => fields + (byte < 128 ? 1 : 0), 0) / 4);
  visitPacked(bytes, (start, end, shift, tag) => putExtent(map, start, end, shift, tag));
  map.longest = longest;
  return map;
}
