// A large array of numbers that costs memory only where it has been written.

const PAGE_BITS = 10;
const PAGE = 1 << PAGE_BITS;

export interface SparseArray {
  /** With holes. */
  pages: (Float64Array | undefined)[];
  /** What an unwritten place holds. */
  blank: number;
}

export function createSparseArray(blank: number): SparseArray {
  return { pages: [], blank };
}

export function sparseAt({ pages, blank }: SparseArray, index: number): number {
  const page = pages[Math.floor(index / PAGE)];
  return page ? page[index & (PAGE - 1)] : blank;
}

export function setSparse({ pages, blank }: SparseArray, index: number, value: number): void {
  (pages[Math.floor(index / PAGE)] ??= new Float64Array(PAGE).fill(blank))[index & (PAGE - 1)] = value;
}

/** True only if nothing in [start, end) has ever been written. */
export function isUntouched({ pages }: SparseArray, start: number, end: number): boolean {
  for (let page = Math.floor(start / PAGE); page * PAGE < end; page++) if (pages[page]) return false;
  return true;
}
