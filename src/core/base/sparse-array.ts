// A large array of numbers that costs memory only where it has been written.

const PAGE_BITS = 10;
const PAGE = 1 << PAGE_BITS;

export interface SparseArray {
  pages: Map<number, Float64Array>;
  /** What an unwritten place holds. */
  blank: number;
}

export function createSparseArray(blank: number): SparseArray {
  return { pages: new Map(), blank };
}

export function sparseAt({ pages, blank }: SparseArray, index: number): number {
  const page = pages.get(Math.floor(index / PAGE));
  return page ? page[index & (PAGE - 1)] : blank;
}

export function setSparse({ pages, blank }: SparseArray, index: number, value: number): void {
  let page = pages.get(Math.floor(index / PAGE));
  if (!page) pages.set(Math.floor(index / PAGE), (page = new Float64Array(PAGE).fill(blank)));
  page[index & (PAGE - 1)] = value;
}
