import { formatCount, formatSectors } from '../../core/base/units.ts';
import { pointsToBucket, startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import type { Fact, Inspection, KeyState } from '../inspect/inspection.ts';
import type { KeyLens } from './keys.ts';

const SUMMARIES: Partial<Record<KeyState, string>> = {
  dirty: 'The cache holds the only up-to-date copy of these sectors.',
  clean: 'The cache and the disk hold the same data.',
  stale: 'Its bucket has moved on to a later generation, so the key leads nowhere.',
  overwritten: 'A newer key covers these sectors.',
  invalidation: 'It has no pointer. It says that nothing is cached here, and hides older keys.',
  check: 'A read miss put it here to hold the place. A write that comes first replaces it.',
};

export function inspectKey(lens: KeyLens, key: BKey): Inspection {
  const state = lens.stateOf(key);
  const leaf = lens.set.btree.leafAt(startOf(key));
  const bucket = lens.bucketOf(key);
  const pointer: Fact[] = [
    {
      label: 'Data',
      text: `bucket ${bucket}, from cache sector ${formatCount(key.cacheSector)}`,
      link: { kind: 'bucket', bucket },
    },
    {
      label: 'Generation',
      text: `${key.gen} in the key, ${lens.set.state.buckets.gen[bucket]} in the bucket`,
    },
  ];
  return {
    title: `${state[0].toUpperCase()}${state.slice(1)} key`,
    summary: SUMMARIES[state] ?? '',
    facts: [
      { label: 'Sectors', text: `${lens.rangeOf(key)} (${formatSectors(key.sectors)})` },
      ...(pointsToBucket(key.kind) ? pointer : []),
      {
        label: 'Leaf',
        text: `in bucket ${leaf.bucket}`,
        link: { kind: 'node', level: 0, end: leaf.key.end },
      },
      ...lens
        .bandsOf(key)
        .slice(0, 1)
        .map(({ disk, band }): Fact => ({
          label: 'On the disk',
          text: `band ${band}`,
          link: { kind: 'band', disk, band },
        })),
    ],
    rows: [],
    lit: lens.litBy([key]),
    hex: lens.isLive(key) ? lens.hex().data(key.cacheSector).rows : [],
  };
}
