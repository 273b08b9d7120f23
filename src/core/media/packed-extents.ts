// An extent map in about a fifth of its memory, for the many snapshots of a run's history. Each field is a
// zigzag varint of its distance from what the extent before it suggests. All fields must be whole numbers.

import { createExtentMap, putExtent, visitExtents, type ExtentMap } from '../base/extent-map.ts';

const LONGEST_EXTENT_BYTES = 4 * 8;

export function packExtents(map: ExtentMap): Uint8Array {
  const bytes = new Uint8Array(map.size * LONGEST_EXTENT_BYTES);
  let length = 0;
  function put(value: number): void {
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 128)) bytes[length++] = 128 + (rest % 128);
    for (; rest >= 128; rest >>>= 7) bytes[length++] = 128 | (rest & 127);
    bytes[length++] = rest;
  }
  let [lastEnd, lastShift, lastTag] = [0, 0, 0];
  visitExtents(map, 0, Infinity, (start, end, shift, tag) => {
    put(start - lastEnd);
    put(end - start);
    put(shift - lastShift);
    put(tag - lastTag);
    lastEnd = end;
    lastShift = shift;
    lastTag = tag;
  });
  return bytes.slice(0, length);
}

export function unpackExtents(bytes: Uint8Array, longest: number = Infinity): ExtentMap {
  // Neighbours that were apart stay apart.
  const map = createExtentMap(0);
  let at = 0;
  function take(): number {
    const isNegative = (bytes[at] & 1) === 1;
    let value = (bytes[at] & 127) >> 1;
    for (let weight = 64; bytes[at++] >= 128; weight *= 128) value += (bytes[at] & 127) * weight;
    return isNegative ? -value - 1 : value;
  }
  for (let [end, shift, tag] = [0, 0, 0]; at < bytes.length;) {
    const start = end + take();
    putExtent(map, start, (end = start + take()), (shift += take()), (tag += take()));
  }
  map.longest = longest;
  return map;
}
