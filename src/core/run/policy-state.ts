// What a user's policy has kept, for the state hash and for the page. Nothing here changes it.

import type { Hasher } from '../base/hasher.ts';
import { createPagedArray, pagedAt, writtenEntries } from '../base/paged-array.ts';
import { hooksOf, type Policy, type PolicyArray, type PolicyPart } from '../base/policy-interface.ts';
import { encodeUtf8 } from '../base/text.ts';
import type { Stack } from '../system/stack.ts';

export interface PolicyArrayView extends PolicyArray {
  length: number;
  at: (index: number) => number;
  /** The first so many entries that differ from `initial`, which here is what the last `fill` gave. */
  written(most: number): [index: number, value: number][];
}

export interface PolicyStateView {
  part: string;
  /** Null for a part that belongs to no one disk. */
  disk: number | null;
  memory: Readonly<Record<string, unknown>>;
  arrays: PolicyArrayView[];
}

/** Numbers for a map: one for each of the cache's buckets, or for each band of a disk. */
export interface PolicyColours extends Pick<PolicyArrayView, 'name' | 'help' | 'length' | 'at'> {
  part: string;
  per: 'bucket' | 'band';
  disk: number | null;
}

interface Viewed {
  stack: Stack;
  world: { policy: Policy };
}

function viewOf(declared: PolicyArray, { store, counts }: PolicyPart): PolicyArrayView {
  const { name, per, type, initial } = declared;
  const array = store.policyArrays?.get(name) ?? createPagedArray(type, initial);
  return {
    ...declared,
    initial: array.values[0],
    length: typeof per === 'number' ? per : counts[per],
    at: (index) => pagedAt(array, index),
    written(most) {
      const found: [number, number][] = [];
      for (const entry of most > 0 ? writtenEntries(array) : []) if (found.push(entry) >= most) break;
      return found;
    },
  };
}

/** One for each part of the system that calls one of the policy's hooks. */
export function policyStatesOf({ stack, world: { policy } }: Viewed): PolicyStateView[] {
  const hooks = hooksOf(policy);
  return stack
    .policyParts()
    .filter(({ part }) => part.hooks.some((hook) => hooks.includes(hook)))
    .map(({ part, disk }) => ({
      part: part.name,
      disk,
      memory: part.store.policyMemory ?? {},
      arrays: (policy.arrays ?? []).map((array) => viewOf(array, part)).filter(({ length }) => length > 0),
    }));
}

/** Each of the policy's arrays that has an entry for each bucket or band. */
export function policyColoursOf(run: Viewed): PolicyColours[] {
  return policyStatesOf(run).flatMap(({ part, disk, arrays }) =>
    arrays.flatMap(({ name, help, per, length, at }): PolicyColours[] => {
      if (per !== 'bucket' && per !== 'band') return [];
      // Buckets that lie on one disk are drawn as its bands.
      if (disk !== null) return [{ part, name, help, per: 'band', disk, length, at }];
      if (per === 'bucket') return [{ part, name, help, per, disk, length, at }];
      // The cache numbers the bands of each disk after those of the one before.
      let end = 0;
      return run.stack.disks.map(({ platter: { geometry } }, i) => {
        const first = (end += geometry.bands) - geometry.bands;
        return { part, name, help, per, disk: i, length: geometry.bands, at: (band) => at(first + band) };
      });
    }),
  );
}

/** It adds nothing for a run whose policy has kept nothing. */
export function digestPolicyState(stack: Stack, hasher: Hasher): void {
  for (const { policyMemory = {}, policyArrays } of stack.policyParts().map(({ part }) => part.store)) {
    if (!policyArrays) continue;
    hasher.bytes(encodeUtf8(JSON.stringify(policyMemory)));
    for (const [name, array] of policyArrays) {
      hasher.bytes(encodeUtf8(`${name}=${array.values[0]}`));
      // Engines differ in the bits of a NaN.
      for (const [index, value] of writtenEntries(array))
        hasher.numbers(Number.isNaN(value) ? [index] : [index, value]);
    }
  }
}
