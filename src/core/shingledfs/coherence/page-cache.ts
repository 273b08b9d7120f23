// The kernel's page cache above FUSE. It keeps pages after a file is closed, and writes dirty ones back only
// at a close, so it and the lower file system can each hold what the other has not seen.

import { sameBytes } from '../../base/bytes.ts';

export const PAGE_BYTES = 4096;
/** Past these, a file's pages are written back and dropped, and closed files' pages go. */
const MOST_PAGES = 256;
const MOST_FILES = 64;

export interface Page {
  bytes: Uint8Array;
  /** The lower handle through which it will be written back, or 0 if it is clean. */
  writer: number;
  /** What it would hold if it had seen every write. No kernel has this; it is how stale reads are told. */
  latest: Uint8Array;
}

/** By inode, and then by page. */
export type PageCacheState = Map<number, Map<number, Page>>;

export interface Lower {
  /** The file's bytes, whatever the handle was opened for. */
  read(ino: number, offset: number, length: number): Uint8Array;
  write(handle: number, offset: number, bytes: Uint8Array): void;
  sizeOf(ino: number): number;
}

/** Visits the parts of a range that lie in one page each. `at` is from the start of the range. */
function forEachPart(
  offset: number,
  length: number,
  visit: (index: number, within: number, at: number, bytes: number) => void,
): void {
  for (let at = 0; at < length;) {
    const within = (offset + at) % PAGE_BYTES;
    const bytes = Math.min(length - at, PAGE_BYTES - within);
    visit(Math.floor((offset + at) / PAGE_BYTES), within, at, bytes);
    at += bytes;
  }
}

export class PageCache {
  constructor(
    readonly state: PageCacheState,
    private readonly lower: Lower,
  ) {}

  private page(ino: number, index: number): Page {
    const known = this.state.get(ino)?.get(index);
    if (known) return known;
    if ((this.state.get(ino)?.size ?? 0) >= MOST_PAGES) this.drop(ino);
    for (const [other, pages] of this.state.size >= MOST_FILES ? this.state : [])
      if (![...pages.values()].some(({ writer }) => writer > 0)) this.forget(other);
    const bytes = new Uint8Array(PAGE_BYTES);
    bytes.set(this.lower.read(ino, index * PAGE_BYTES, PAGE_BYTES));
    const page = { bytes, writer: 0, latest: bytes.slice() };
    this.state.set(ino, (this.state.get(ino) ?? new Map<number, Page>()).set(index, page));
    return page;
  }

  read(ino: number, offset: number, length: number): Uint8Array {
    const result = new Uint8Array(Math.max(0, Math.min(length, this.lower.sizeOf(ino) - offset)));
    forEachPart(offset, result.length, (index, within, at, bytes) =>
      result.set(this.page(ino, index).bytes.subarray(within, within + bytes), at),
    );
    return result;
  }

  write(ino: number, writer: number, offset: number, data: Uint8Array): void {
    forEachPart(offset, data.length, (index, within, at, bytes) => {
      const page = Object.assign(this.page(ino, index), { writer });
      for (const copy of [page.bytes, page.latest]) copy.set(data.subarray(at, at + bytes), within);
    });
  }

  /** A write has gone to the lower file system, behind the pages' back. */
  noteLowerWrite(ino: number, offset: number, data: Uint8Array): void {
    const pages = this.state.get(ino);
    if (pages)
      forEachPart(offset, data.length, (index, within, at, bytes) =>
        pages.get(index)?.latest.set(data.subarray(at, at + bytes), within),
      );
  }

  noteLowerTruncation(ino: number): void {
    for (const { latest } of this.state.get(ino)?.values() ?? []) latest.fill(0);
  }

  /** Whether what a read returned is not the latest that was written, from either side. */
  isStale(ino: number, offset: number, got: Uint8Array): boolean {
    let isStale = false;
    forEachPart(offset, got.length, (index, within, at, bytes) => {
      const latest = this.state.get(ino)?.get(index)?.latest;
      if (latest && !sameBytes(latest.subarray(within, within + bytes), got.subarray(at, at + bytes)))
        isStale = true;
    });
    return isStale;
  }

  writeBack(ino: number): void {
    for (const [index, page] of this.state.get(ino) ?? []) {
      const length = Math.max(0, this.lower.sizeOf(ino) - index * PAGE_BYTES);
      if (page.writer > 0) this.lower.write(page.writer, index * PAGE_BYTES, page.bytes.subarray(0, length));
      page.writer = 0;
    }
  }

  drop(ino: number): void {
    this.writeBack(ino);
    this.forget(ino);
  }

  forget(ino: number): void {
    this.state.delete(ino);
  }
}
