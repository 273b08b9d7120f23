// Keys as the inspector lists them, and the buckets, leaves and bands that they tie together.

import { formatCount } from '../../core/base/units.ts';
import { keyOfExtent } from '../../core/bcache/btree/node.ts';
import type { CacheSet } from '../../core/bcache/cache-set.ts';
import { KeyKind, pointsToBucket, startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import { bucketOf } from '../../core/bcache/format/layout.ts';
import type { Stack } from '../../core/simulation/stack.ts';
import { MOST_ROWS, type Inspection, type KeyState, type Row } from './inspection.ts';

export class KeyLens {
  constructor(
    private readonly stack: Stack,
    readonly set: CacheSet,
  ) {}

  bucketOf(key: BKey): number {
    return bucketOf(this.set.context.layout, key.cacheSector);
  }

  isStale(key: BKey): boolean {
    return this.set.context.buckets.isStale(this.bucketOf(key), key.gen);
  }

  stateOf(key: BKey): KeyState {
    if (!pointsToBucket(key.kind)) return key.kind === KeyKind.Check ? 'check' : 'invalidation';
    if (this.isStale(key)) return 'stale';
    const { cacheSector } = key;
    const isInTree = this.keysIn(startOf(key), key.end).some(
      (held) => held.kind === key.kind && held.cacheSector - startOf(held) === cacheSector - startOf(key),
    );
    return !isInTree ? 'overwritten' : key.kind === KeyKind.Dirty ? 'dirty' : 'clean';
  }

  /** In the volume's sectors, as the workload counts them. */
  rangeOf(key: BKey): string {
    return `${formatCount(this.stack.locate(startOf(key)).volumeSector)} +${key.sectors}`;
  }

  rowOf(key: BKey): Row {
    const target = pointsToBucket(key.kind) ? `${this.bucketOf(key)}, gen ${key.gen}` : 'nowhere';
    return { range: this.rangeOf(key), target, state: this.stateOf(key), link: { kind: 'key', key } };
  }

  /** The tree's keys in a range of positions. */
  keysIn(start: number, end: number, keep: (key: BKey) => boolean = () => true): BKey[] {
    const keys: BKey[] = [];
    this.set.btree.visit(start, end, (...extent) => {
      const key = keyOfExtent(...extent);
      return keep(key) && keys.push(key) >= MOST_ROWS;
    });
    return keys;
  }

  isLive(key: BKey): boolean {
    return pointsToBucket(key.kind) && !this.isStale(key);
  }

  /** The bands that a key's first and last sectors belong in. */
  bandsOf(key: BKey): number[] {
    return [startOf(key), key.end - 1].flatMap((position) => this.stack.locate(position).band ?? []);
  }

  /** The buckets of these keys' data and of their leaves, and their bands. */
  litBy(keys: BKey[]): Inspection['lit'] {
    const buckets = keys.flatMap((key) => [
      this.set.btree.leafAt(startOf(key)).bucket,
      ...(pointsToBucket(key.kind) ? [this.bucketOf(key)] : []),
    ]);
    return { buckets: [...new Set(buckets)], bands: [...new Set(keys.flatMap((key) => this.bandsOf(key)))] };
  }
}
