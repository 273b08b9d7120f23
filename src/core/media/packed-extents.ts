// Extents in about a fifth of their memory, for the many snapshots of a run's history. Each field is a
// zigzag varint of its distance from what the extent before it suggests. All fields must be whole numbers.

import { joinBytes } from '../base/bytes.ts';
import {
  createExtentMap,
  putExtent,
  visitExtents,
  type ExtentMap,
  type ExtentVisitor,
} from '../base/extent-map.ts';

const LONGEST_EXTENT_BYTES = 4 * 8;
const USUAL_EXTENT_BYTES = 7;

/** Returns where the next field goes. */
function putField(bytes: Uint8Array, at: number, value: number): number {
  let rest = value < 0 ? -2 * value - 1 : 2 * value;
  for (; rest > 0x7fffffff; rest = Math.floor(rest / 128)) bytes[at++] = 128 + (rest % 128);
  let word = rest | 0;
  for (; word >= 128; word >>>= 7) bytes[at++] = 128 | (word & 127);
  bytes[at] = word;
  return at + 1;
}

/** Every packer's, since they are used one at a time. It grows to fit the largest map. */
let room = new Uint8Array(4096);

/** `visit` gives it the extents in order. */
export function pack(
  visit: (add: (start: number, end: number, shift: number, tag: number) => undefined) => void,
): Uint8Array {
  const last = Float64Array.of(0, 0, 0);
  let length = 0;
  visit((start, end, shift, tag) => {
    if (length + LONGEST_EXTENT_BYTES > room.length) room = joinBytes([room, room]);
    const bytes = room;
    const next = putField(bytes, putField(bytes, length, start - last[0]), end - start);
    length = putField(bytes, putField(bytes, next, shift - last[1]), tag - last[2]);
    last[0] = end;
    last[1] = shift;
    last[2] = tag;
  });
  return room.slice(0, length);
}

export function visitPacked(bytes: Uint8Array, visitor: ExtentVisitor): void {
  // The start counts from the last end, the end from the start, and the shift and the tag from the last ones.
  const fields = Float64Array.of(0, 0, 0, 0);
  for (let at = 0, field = 0; at < bytes.length; field = (field + 1) & 3) {
    let byte = bytes[at++];
    const isNegative = (byte & 1) === 1;
    let value = (byte & 127) >> 1;
    for (let weight = 64; byte >= 128; weight *= 128) value += ((byte = bytes[at++]) & 127) * weight;
    fields[field] = fields[field < 2 ? 1 - field : field] + (isNegative ? -value - 1 : value);
    if (field === 3) visitor(fields[0], fields[1], fields[2], fields[3]);
  }
}

export function packExtents(map: ExtentMap): Uint8Array {
  return pack((add) => visitExtents(map, 0, Infinity, add));
}

export function unpackExtents(bytes: Uint8Array, longest: number): ExtentMap {
  // Neighbours that were apart stay apart.
  const map = createExtentMap(0, bytes.length / USUAL_EXTENT_BYTES);
  visitPacked(bytes, (start, end, shift, tag) => putExtent(map, start, end, shift, tag));
  map.longest = longest;
  return map;
}
