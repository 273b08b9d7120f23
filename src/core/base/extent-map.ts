// A sorted map of ranges that do not overlap: the one dense structure under the sector store, the btree's
// leaves and the disks' translation tables.
//
// An extent maps [start, end) to [start + shift, end + shift) and carries a numeric tag. Because the
// target is kept as a shift, trimming or cutting an extent changes only its bounds. Neighbours with the
// same shift and tag merge. Extents lie in small pages, so an insert moves only a few of them.

export interface ExtentMap {
  pages: Float64Array[];
  /** Extents on each page; never 0. */
  counts: number[];
  /** The end of each page's last extent. */
  ends: number[];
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
const PAGE_EXTENTS = 128;

/** Pages that were emptied. A leaf's open bset is cleared thousands of times a second, and a new page is slow to get. */
const sparePages: Float64Array[] = [];
const MAX_SPARE_PAGES = 256;

function newPage(): Float64Array {
  return sparePages.pop() ?? new Float64Array(PAGE_EXTENTS * FIELDS);
}

function keepSpare(page: Float64Array): void {
  if (sparePages.length < MAX_SPARE_PAGES) sparePages.push(page);
}

export function createExtentMap(longest: number = Infinity): ExtentMap {
  return { pages: [], counts: [], ends: [], size: 0, longest };
}

/** The first page with an extent that ends after `position`, or the number of pages. */
function findPage({ ends }: ExtentMap, position: number): number {
  let low = 0;
  for (let high = ends.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ends[middle] > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

function findOnPage(page: Float64Array, count: number, position: number): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (page[middle * FIELDS + END] > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Records a page's new count, and drops the page if that is 0. */
function resize(map: ExtentMap, p: number, count: number): void {
  map.size += count - map.counts[p];
  if (count > 0) {
    map.counts[p] = count;
    map.ends[p] = map.pages[p][(count - 1) * FIELDS + END];
  } else {
    keepSpare(map.pages[p]);
    for (const list of [map.pages, map.counts, map.ends]) list.splice(p, 1);
  }
}

function removeFromPage(map: ExtentMap, p: number, from: number, to: number): void {
  const count = map.counts[p];
  if (to > from) map.pages[p].copyWithin(from * FIELDS, to * FIELDS, count * FIELDS);
  resize(map, p, count - (to - from));
}

/** Moves the extents of page p from index `kept` on to a new page after it. */
function splitPage(map: ExtentMap, p: number, kept: number): void {
  const page = newPage();
  page.set(map.pages[p].subarray(kept * FIELDS));
  map.pages.splice(p + 1, 0, page);
  map.counts.splice(p, 1, kept, map.counts[p] - kept);
  map.ends.splice(p, 0, map.pages[p][(kept - 1) * FIELDS + END]);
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
    // Appending leaves a full page behind; anything else halves it.
    const kept = i === PAGE_EXTENTS ? PAGE_EXTENTS : PAGE_EXTENTS / 2;
    splitPage(map, p, kept);
    if (i >= kept) [p, i] = [p + 1, i - kept];
  }
  const page = map.pages[p];
  const count = map.counts[p];
  const at = i * FIELDS;
  if (i < count) page.copyWithin(at + FIELDS, at, count * FIELDS);
  page[at] = start;
  page[at + END] = end;
  page[at + SHIFT] = shift;
  page[at + TAG] = tag;
  resize(map, p, count + 1);
}

/** Unmaps [start, end). `displaced` sees each piece that goes, and must not change the map. */
export function eraseExtents(map: ExtentMap, start: number, end: number, displaced?: ExtentVisitor): void {
  for (let p = findPage(map, start); p < map.pages.length; p = findPage(map, start)) {
    const page = map.pages[p];
    const count = map.counts[p];
    let first = findOnPage(page, count, start);
    let at = first * FIELDS;
    if (page[at] >= end) return;
    if (page[at] < start) {
      const oldEnd = page[at + END];
      displaced?.(start, Math.min(oldEnd, end), page[at + SHIFT], page[at + TAG]);
      page[at + END] = start;
      first++;
      if (oldEnd > end) return insertOnPage(map, p, first, end, oldEnd, page[at + SHIFT], page[at + TAG]);
    }
    let last = first;
    for (at = last * FIELDS; last < count && page[at] < end; last++, at += FIELDS) {
      displaced?.(page[at], Math.min(page[at + END], end), page[at + SHIFT], page[at + TAG]);
      if (page[at + END] > end) {
        page[at] = end;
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
  eraseExtents(map, start, end, displaced);
  if (map.pages.length === 0) {
    map.pages.push(newPage());
    map.counts.push(0);
    map.ends.push(0);
    return insertOnPage(map, 0, 0, start, end, shift, tag);
  }
  const p = Math.min(findPage(map, start), map.pages.length - 1);
  const page = map.pages[p];
  const i = findOnPage(page, map.counts[p], start);
  const right = i * FIELDS;
  const joinsRight =
    i < map.counts[p] &&
    page[right] === end &&
    page[right + SHIFT] === shift &&
    page[right + TAG] === tag &&
    page[right + END] - start <= map.longest;
  const newEnd = joinsRight ? page[right + END] : end;

  const leftP = i > 0 ? p : p - 1;
  if (leftP >= 0) {
    const leftPage = map.pages[leftP];
    const left = ((i > 0 ? i : map.counts[leftP]) - 1) * FIELDS;
    if (
      leftPage[left + END] === start &&
      leftPage[left + SHIFT] === shift &&
      leftPage[left + TAG] === tag &&
      newEnd - leftPage[left] <= map.longest
    ) {
      leftPage[left + END] = newEnd;
      resize(map, leftP, map.counts[leftP]);
      if (joinsRight) removeFromPage(map, p, i, i + 1);
      return;
    }
  }
  if (joinsRight) page[right] = start;
  else insertOnPage(map, p, i, start, end, shift, tag);
}

/** Maps many extents in order, a page at a time. Nothing may be mapped from the first to the last, and the map must have no `longest`. */
export class GapFiller {
  private readonly pages: Float64Array[] = [];
  private page = newPage();
  private used = 0;

  constructor(private readonly map: ExtentMap) {}

  add(start: number, end: number, shift: number, tag: number): void {
    let { page } = this;
    const last = this.used - FIELDS;
    if (last >= 0 && page[last + END] === start && page[last + SHIFT] === shift && page[last + TAG] === tag) {
      page[last + END] = end;
      return;
    }
    if (this.used === page.length) {
      this.pages.push(page);
      page = this.page = newPage();
      this.used = 0;
    }
    const at = this.used;
    page[at] = start;
    page[at + END] = end;
    page[at + SHIFT] = shift;
    page[at + TAG] = tag;
    this.used += FIELDS;
  }

  finish(): void {
    const { map, pages, page, used } = this;
    if (used === 0) return keepSpare(page);
    pages.push(page);
    let p = findPage(map, pages[0][0]);
    const kept = p < map.pages.length ? findOnPage(map.pages[p], map.counts[p], pages[0][0]) : 0;
    if (kept > 0) splitPage(map, p++, kept);
    for (const filled of pages) {
      map.pages.splice(p, 0, filled);
      map.counts.splice(p, 0, 0);
      map.ends.splice(p, 0, 0);
      resize(map, p++, filled === page ? used / FIELDS : PAGE_EXTENTS);
    }
    // Put again, the two at the edges merge with their neighbours.
    const edges = [pages[0].slice(0, FIELDS), page.slice(used - FIELDS, used)];
    for (const [start, end, shift, tag] of edges) putExtent(map, start, end, shift, tag);
  }
}

/** Visits, in order, the extents that meet [start, end), cut to it. Returns whether the visitor stopped. */
export function visitExtents(map: ExtentMap, start: number, end: number, visit: ExtentVisitor): boolean {
  if (start >= end) return false;
  const firstPage = findPage(map, start);
  for (let p = firstPage; p < map.pages.length; p++) {
    const page = map.pages[p];
    const count = map.counts[p];
    const first = p === firstPage ? findOnPage(page, count, start) : 0;
    for (let at = first * FIELDS; at < count * FIELDS; at += FIELDS) {
      if (page[at] >= end) return false;
      if (visit(Math.max(page[at], start), Math.min(page[at + END], end), page[at + SHIFT], page[at + TAG])) {
        return true;
      }
    }
  }
  return false;
}

export function clearExtents(map: ExtentMap): void {
  for (const page of map.pages) keepSpare(page);
  map.pages = [];
  map.counts = [];
  map.ends = [];
  map.size = 0;
}
