// A typed array of any length that costs memory only where it has been written, even if the writes are scattered over a
// whole drive. Its pages are small, and lie side by side in one typed array, so that it is quick to copy.

const TYPES = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};
export type NumberType = keyof typeof TYPES;
export const NUMBER_TYPES = Object.keys(TYPES) as NumberType[];

export const PAGE_ENTRIES = 16;

export interface PagedArray {
  type: NumberType;
  /** For each page that has been written, where it starts in `values`. */
  starts: Map<number, number>;
  /** The first page is a blank one, which stands for all that have not been written. */
  values: InstanceType<(typeof TYPES)[NumberType]>;
}

export function createPagedArray(type: NumberType, blank: number): PagedArray {
  return { type, starts: new Map(), values: new TYPES[type](PAGE_ENTRIES).fill(blank) };
}

export function pagedAt({ starts, values }: PagedArray, index: number): number {
  return values[(starts.get(Math.floor(index / PAGE_ENTRIES)) ?? 0) + (index % PAGE_ENTRIES)];
}

/** Whether this entry can be written without taking more memory. */
export function hasPage({ starts }: PagedArray, index: number): boolean {
  return starts.has(Math.floor(index / PAGE_ENTRIES));
}

function addPage(array: PagedArray, page: number): number {
  const start = (array.starts.size + 1) * PAGE_ENTRIES;
  if (start === array.values.length) {
    const larger = new TYPES[array.type](2 * start);
    larger.set(array.values);
    array.values = larger;
  }
  array.values.fill(array.values[0], start, start + PAGE_ENTRIES);
  array.starts.set(page, start);
  return start;
}

export function setPaged(array: PagedArray, index: number, value: number): void {
  const page = Math.floor(index / PAGE_ENTRIES);
  const start = array.starts.get(page) ?? addPage(array, page);
  array.values[start + (index % PAGE_ENTRIES)] = value;
}

/** The entries that differ from a blank one, in order. */
export function* writtenEntries({ starts, values }: PagedArray): Generator<[index: number, value: number]> {
  for (const page of Float64Array.from(starts.keys()).sort()) {
    const start = starts.get(page) ?? 0;
    for (let i = 0; i < PAGE_ENTRIES; i++)
      if (!Object.is(values[start + i], values[0])) yield [page * PAGE_ENTRIES + i, values[start + i]];
  }
}
