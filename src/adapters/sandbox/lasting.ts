// A policy's memory and arrays. They lie in the state of the run, and the guest reaches them entry by entry, so the
// sandbox holds nothing that a snapshot would need.

import { isObject } from '../../core/base/json.ts';
import {
  createPagedArray,
  hasPage,
  PAGE_ENTRIES,
  pagedAt,
  setPaged,
  type PagedArray,
} from '../../core/base/paged-array.ts';
import type { PolicyArray, PolicyPart } from '../../core/base/policy-interface.ts';
import { formatBytes, formatCount, MIB } from '../../core/base/units.ts';
import { IllegalChoice } from '../../core/policy/policy.ts';

const MOST_MEMORY = MIB;
/** For all the arrays of one part together. */
const MOST_ARRAY_BYTES = 256 * MIB;
/** What it costs to find a page. */
const INDEX_BYTES = 32;

/** A memory is replaced and never changed, so its text stays right. */
const texts = new WeakMap<object, string>();

export function memoryText({ store: { policyMemory } }: PolicyPart): string {
  return policyMemory ? (texts.get(policyMemory) ?? JSON.stringify(policyMemory)) : '{}';
}

/** Returns why not, or null. */
export function keepMemory(part: PolicyPart, text: string, isHashed: boolean): string | null {
  if (text === memoryText(part)) return null;
  const memory: unknown = text.length <= MOST_MEMORY && JSON.parse(text);
  if (!isObject(memory)) return `must be an object of at most ${formatBytes(MOST_MEMORY)} as JSON`;
  texts.set(memory, text);
  part.store.policyMemory = memory;
  if (isHashed) part.store.policyArrays ??= new Map();
  return null;
}

function bytesOf({ starts, values }: PagedArray): number {
  return starts.size * (PAGE_ENTRIES * values.BYTES_PER_ELEMENT + INDEX_BYTES);
}

/** The arrays of one part, during one call. */
export class Arrays {
  private undoing: (() => void)[] = [];

  constructor(
    private readonly part: PolicyPart,
    private readonly canUndo: boolean,
  ) {}

  lengthOf({ per }: PolicyArray): number {
    return typeof per === 'number' ? per : this.part.counts[per];
  }

  private check(declared: PolicyArray, index: number): void {
    const length = this.lengthOf(declared);
    if (Number.isInteger(index) && index >= 0 && index < length) return;
    const range =
      length > 0
        ? `its entries go from 0 to ${formatCount(length - 1)}`
        : `the ${this.part.name} has no ${declared.per}s`;
    throw new IllegalChoice(`arrays.${declared.name} has no entry ${index}; ${range}`);
  }

  private stored({ name, type, initial }: PolicyArray): PagedArray {
    const arrays = (this.part.store.policyArrays ??= new Map<string, PagedArray>());
    if (!arrays.has(name)) arrays.set(name, createPagedArray(type, initial));
    return arrays.get(name) as PagedArray;
  }

  get(declared: PolicyArray, index: number): number {
    this.check(declared, index);
    const array = this.part.store.policyArrays?.get(declared.name);
    return array ? pagedAt(array, index) : declared.initial;
  }

  set(declared: PolicyArray, index: number, value: number): void {
    this.check(declared, index);
    const array = this.stored(declared);
    const old = pagedAt(array, index);
    if (Object.is(old, value)) return;
    if (!hasPage(array, index)) this.checkRoom(declared);
    setPaged(array, index, value);
    if (this.canUndo) this.undoing.push(() => setPaged(array, index, old));
  }

  private checkRoom({ name }: PolicyArray): void {
    let bytes = 0;
    for (const array of this.part.store.policyArrays?.values() ?? []) bytes += bytesOf(array);
    if (bytes > MOST_ARRAY_BYTES)
      throw new IllegalChoice(
        `arrays.${name} cannot grow, since the arrays take ${formatBytes(MOST_ARRAY_BYTES)} already; use a smaller type, or an entry for each band`,
      );
  }

  fill(declared: PolicyArray, value: number): void {
    const array = this.stored(declared);
    const old = { ...array };
    Object.assign(array, createPagedArray(declared.type, value));
    if (this.canUndo) this.undoing.push(() => Object.assign(array, old));
  }

  undo(): void {
    for (const step of this.undoing.splice(0).reverse()) step();
  }
}
