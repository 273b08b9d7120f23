// A sorted map of ranges that do not overlap: the structure under the sector store, the btree's leaves and
// the disks' translation tables.
//
// An extent maps [start, end) to [start + shift, end + shift) and carries a numeric tag. Because the
// target is kept as a shift, trimming or cutting an extent changes only its bounds. Neighbours with the
// same shift and tag merge. Extents lie in small pages of one buffer, so an insert moves only a few of them.

export interface ExtentMap {
  data: Float64Array;
  /** Where each page starts in `data`, in the order of their extents. */
  pages: number[];
  /** Extents on each page; never 0. */
  counts: number[];
  /** The end of each page's last extent. */
  ends: number[];
  /** Pages that were emptied. */
  spare: number[];
  size: number;
  /** Neighbours do not merge beyond this length. */
  longest: number;
}

/** Return true to stop. */
export type ExtentVisitor = (start: number, end: number, shift: number, tag: number) => boolean | void;

const END = 1;
const SHIFT = 2;
const TAG = 3;
const FIELDS = 4;
const PAGE_EXTENTS = 64;
const APPENDED_EXTENTS = 56;
const PAGE_FIELDS = PAGE_EXTENTS * FIELDS;

/** `expected` extents, put in order, fit without the buffer having to grow. */
export function createExtentMap(longest: number = Infinity, expected: number = 0): ExtentMap {
  const data = new Float64Array(Math.ceil(expected / APPENDED_EXTENTS) * PAGE_FIELDS);
  return { data, pages: [], counts: [], ends: [], spare: [], size: 0, longest };
}

/** It may replace `map.data`. */
function newPage(map: ExtentMap): number {
  const { data, pages } = map;
  const page = map.spare.pop() ?? pages.length * PAGE_FIELDS;
  if (page === data.length)
    (map.data = new Float64Array((Math.floor(pages.length * 1.5) + 1) * PAGE_FIELDS)).set(data);
  return page;
}

/** The first page with an extent that ends after `position`, or else the last page. There must be one. */
function findPage({ ends }: ExtentMap, position: number): number {
  let high = ends.length - 1;
  if (ends[high] <= position) return high;
  for (let low = 0; low < high;) {
    const middle = (low + high) >> 1;
    if (ends[middle] > position) high = middle;
    else low = middle + 1;
  }
  return high;
}

/**
 * The first extent of page p that ends after `position`, or the page's count. It starts where that would be if
 * the extents were evenly spread, which touches less memory than halving does.
 */
function findOnPage({ data, pages, counts, ends }: ExtentMap, p: number, position: number): number {
  const page = pages[p];
  if (position >= ends[p]) return counts[p];
  const low = p > 0 ? ends[p - 1] : data[page];
  if (position <= low) return 0;
  let i = Math.min(counts[p] - 1, ((position - low) / (ends[p] - low)) * counts[p]) | 0;
  while (data[page + i * FIELDS + END] <= position) i++;
  while (i > 0 && data[page + (i - 1) * FIELDS + END] > position) i--;
  return i;
}

function removeFromPage(map: ExtentMap, p: number, from: number, to: number): void {
  const { data, pages, counts, ends } = map;
  const page = pages[p];
  if (to > from) data.copyWithin(page + from * FIELDS, page + to * FIELDS, page + counts[p] * FIELDS);
  map.size -= to - from;
  if ((counts[p] -= to - from) > 0) {
    ends[p] = data[page + (counts[p] - 1) * FIELDS + END];
    return;
  }
  map.spare.push(page);
  pages.splice(p, 1);
  counts.splice(p, 1);
  ends.splice(p, 1);
}

/** Moves the extents of page p from index `kept` on to a new page after it. */
function splitPage(map: ExtentMap, p: number, kept: number): void {
  const page = newPage(map);
  const { data, pages, counts, ends } = map;
  data.copyWithin(page, pages[p] + kept * FIELDS, pages[p] + PAGE_FIELDS);
  insertAt(pages, p + 1, page);
  insertAt(counts, p + 1, counts[p] - kept);
  insertAt(ends, p, data[pages[p] + (kept - 1) * FIELDS + END]);
  counts[p] = kept;
}

function insertAt(list: number[], index: number, value: number): void {
  if (index === list.length) list.push(value);
  else list.splice(index, 0, value);
}

function insertOnPage(
  map: ExtentMap,
  p: number,
  i: number,
  start: number,
  end: number,
  shift: number,
  tag: number,
): void {
  if (map.counts[p] === PAGE_EXTENTS) {
    // Appending leaves a page behind that is nearly full; anything else halves it.
    const kept = i === PAGE_EXTENTS ? APPENDED_EXTENTS : PAGE_EXTENTS / 2;
    splitPage(map, p, kept);
    if (i >= kept) return insertOnPage(map, p + 1, i - kept, start, end, shift, tag);
  }
  const { data, counts } = map;
  const at = map.pages[p] + i * FIELDS;
  if (i < counts[p]) data.copyWithin(at + FIELDS, at, map.pages[p] + counts[p] * FIELDS);
  else map.ends[p] = end;
  data[at] = start;
  data[at + END] = end;
  data[at + SHIFT] = shift;
  data[at + TAG] = tag;
  counts[p]++;
  map.size++;
}

/** Unmaps [start, end). `displaced` sees each piece that goes, and must not change the map. */
export function eraseExtents(map: ExtentMap, start: number, end: number, displaced?: ExtentVisitor): void {
  const { data } = map;
  while (map.size > 0) {
    const p = findPage(map, start);
    const count = map.counts[p];
    let first = findOnPage(map, p, start);
    let at = map.pages[p] + first * FIELDS;
    if (first === count || data[at] >= end) return;
    if (data[at] < start) {
      const oldEnd = data[at + END];
      displaced?.(start, Math.min(oldEnd, end), data[at + SHIFT], data[at + TAG]);
      data[at + END] = start;
      first++;
      if (oldEnd > end) return insertOnPage(map, p, first, end, oldEnd, data[at + SHIFT], data[at + TAG]);
      at += FIELDS;
    }
    let last = first;
    for (; last < count && data[at] < end; last++, at += FIELDS) {
      displaced?.(data[at], Math.min(data[at + END], end), data[at + SHIFT], data[at + TAG]);
      if (data[at + END] > end) {
        data[at] = end;
        break;
      }
    }
    removeFromPage(map, p, first, last);
    if (last < count) return;
  }
}

/** Maps [start, end), which must not be empty, over whatever was there. */
export function putExtent(
  map: ExtentMap,
  start: number,
  end: number,
  shift: number,
  tag: number,
  displaced?: ExtentVisitor,
): void {
  if (map.size === 0) {
    map.pages.push(newPage(map));
    map.counts.push(0);
    map.ends.push(0);
    return insertOnPage(map, 0, 0, start, end, shift, tag);
  }
  const { data } = map;
  const p = findPage(map, start);
  const count = map.counts[p];
  const i = findOnPage(map, p, start);
  const at = map.pages[p] + i * FIELDS;
  if (i === count || data[at] >= end) return fillGap(map, p, i, start, end, shift, tag);
  const mayMerge =
    i === 0 || i + 1 === count || data[at - FIELDS + TAG] === tag || data[at + FIELDS + TAG] === tag;
  if (data[at] === start && data[at + END] === end && !mayMerge) {
    displaced?.(start, end, data[at + SHIFT], data[at + TAG]);
    data[at + SHIFT] = shift;
    data[at + TAG] = tag;
    return;
  }
  eraseExtents(map, start, end, displaced);
  putExtent(map, start, end, shift, tag);
}

/** Maps a range that lies just before extent i of page p. */
function fillGap(
  map: ExtentMap,
  p: number,
  i: number,
  start: number,
  end: number,
  shift: number,
  tag: number,
): void {
  const { data, pages, counts } = map;
  const right = pages[p] + i * FIELDS;
  const joinsRight =
    i < counts[p] &&
    data[right] === end &&
    data[right + SHIFT] === shift &&
    data[right + TAG] === tag &&
    data[right + END] - start <= map.longest;
  const newEnd = joinsRight ? data[right + END] : end;
  const left = i > 0 ? right - FIELDS : p > 0 ? pages[p - 1] + (counts[p - 1] - 1) * FIELDS : -1;
  const joinsLeft =
    left >= 0 &&
    data[left + END] === start &&
    data[left + SHIFT] === shift &&
    data[left + TAG] === tag &&
    newEnd - data[left] <= map.longest;
  if (joinsLeft) {
    data[left + END] = newEnd;
    if (i === 0) map.ends[p - 1] = newEnd;
    removeFromPage(map, p, i, joinsRight ? i + 1 : i);
  } else if (joinsRight) data[right] = start;
  else insertOnPage(map, p, i, start, end, shift, tag);
}

/** Visits, in order, the extents that meet [start, end), cut to it. Returns whether the visitor stopped. */
export function visitExtents(map: ExtentMap, start: number, end: number, visit: ExtentVisitor): boolean {
  if (start >= end || map.size === 0) return false;
  const { data, pages, counts } = map;
  let p = findPage(map, start);
  for (let first = findOnPage(map, p, start); p < pages.length; p++, first = 0) {
    for (
      let at = pages[p] + first * FIELDS, limit = pages[p] + counts[p] * FIELDS;
      at < limit;
      at += FIELDS
    ) {
      if (data[at] >= end) return false;
      if (visit(Math.max(data[at], start), Math.min(data[at + END], end), data[at + SHIFT], data[at + TAG]))
        return true;
    }
  }
  return false;
}

/** How much of [start, end) is mapped. */
export function mappedLength(map: ExtentMap, start: number, end: number): number {
  if (map.size === 0) return 0;
  const { data, pages, counts } = map;
  let length = 0;
  let p = findPage(map, start);
  for (let first = findOnPage(map, p, start); p < pages.length; p++, first = 0) {
    for (
      let at = pages[p] + first * FIELDS, limit = pages[p] + counts[p] * FIELDS;
      at < limit;
      at += FIELDS
    ) {
      if (data[at] >= end) return length;
      length += Math.min(data[at + END], end) - Math.max(data[at], start);
    }
  }
  return length;
}

/** It keeps its buffer. */
export function clearExtents(map: ExtentMap): void {
  map.pages.length = map.counts.length = map.ends.length = map.spare.length = map.size = 0;
}
