// When each cached block was last used, and how often. Linux keeps none of this. It is kept only for a user's policy.

import { createPagedArray, pagedAt, setPaged, type PagedArray } from '../../base/paged-array.ts';

export const Use = { LastAccess: 0, Hits: 1, DirtySince: 2 } as const;
type Use = (typeof Use)[keyof typeof Use];
const ENTRIES_A_BLOCK = 4;

export interface UsageState {
  /** The blocks that the host has read or written. */
  now: number;
  lastRequestUs: number;
  /** What it has of a block that is not cached means nothing. */
  blocks: PagedArray;
  /** Its size after `keepOnly`. */
  keptPages: number;
}

export function createUsageState(nowUs: number): UsageState {
  return { now: 0, lastRequestUs: nowUs, blocks: createPagedArray('float64', 0), keptPages: 0 };
}

export function useOf(usage: UsageState | undefined, block: number, use: Use): number {
  return usage ? pagedAt(usage.blocks, block * ENTRIES_A_BLOCK + use) : 0;
}

export function setUse({ blocks }: UsageState, block: number, use: Use, value: number): void {
  setPaged(blocks, block * ENTRIES_A_BLOCK + use, value);
}

/** Forgets all blocks but those that `list` names. */
export function keepOnly(usage: UsageState, list: (keep: (block: number) => void) => void): void {
  const before = { ...usage };
  usage.blocks = createPagedArray('float64', 0);
  list((block) => {
    for (const use of Object.values(Use)) setUse(usage, block, use, useOf(before, block, use));
  });
  usage.keptPages = usage.blocks.starts.size;
}
