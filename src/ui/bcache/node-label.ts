import { plural } from '../../core/base/units.ts';
import type { NodeBox } from '../../worker/bcache/btree.ts';

export function nodeLabel({ level, buckets, keys, bsets, from, to }: NodeBox, isRoot: boolean): string {
  const name = `${isRoot ? 'Root' : level === 0 ? 'Leaf' : 'Node'} in bucket ${buckets.at(-1)}`;
  const others = buckets.length > 1 ? `, with ${buckets.length - 1} more nodes` : '';
  return `${name}: ${plural(keys, 'key')}, ${plural(bsets, 'bset')}${others}, for sectors ${from} to ${to}`;
}
