import { formatCount, formatSectors } from '../../core/base/units.ts';
import { pointsToBucket, startOf, type BKey } from '../../core/bcache/format/bkey.ts';
import type { Fact, Inspection, KeyState } from '../inspect/inspection.ts';
import type { KeyLens } from './keys.ts';

const SUMMARIES: Partial<Record<KeyState, string>> = {
  dirty:
    'It says where these sectors are on the SSD. That is their only up-to-date copy, until it is written back to the disk.',
  clean:
    'It says where these sectors are on the SSD. The disk has the same data, so this copy can be dropped.',
  stale: 'Its bucket has been reused, and has a later generation than the key. So bcache ignores the key.',
  overwritten: 'A newer key covers these sectors, so this one no longer counts.',
  invalidation:
    'It points to no data. It says that these sectors are no longer cached, which cancels older keys for them.',
  check:
    'It holds the place while a read fetches these sectors from the disk. If a write replaces it meanwhile, bcache knows not to cache the old data.',
};

export const GENERATION_HELP =
  'A bucket’s generation goes up by one each time it is reused. A key is valid only while it has the same generation as its bucket.';

export function inspectKey(lens: KeyLens, key: BKey): Inspection {
  const state = lens.stateOf(key);
  const leaf = lens.set.btree.leafAt(startOf(key));
  const bucket = lens.bucketOf(key);
  const pointer: Fact[] = [
    {
      label: 'Data',
      text: `bucket ${bucket}, from sector ${formatCount(key.cacheSector)} of the SSD`,
      link: { kind: 'bucket', bucket },
    },
    {
      label: 'Generation',
      text: `${key.gen} in the key, ${lens.set.state.buckets.gen[bucket]} in the bucket`,
      help: GENERATION_HELP,
    },
  ];
  return {
    title: `${state[0].toUpperCase()}${state.slice(1)} key`,
    summary: SUMMARIES[state] ?? '',
    facts: [
      {
        label: 'Sectors',
        text: `${lens.rangeOf(key)} (${formatSectors(key.sectors)})`,
        help: 'The first sector of the volume that this key covers, and how many sectors it covers.',
      },
      ...(pointsToBucket(key.kind) ? pointer : []),
      {
        label: 'Leaf',
        text: `in bucket ${leaf.bucket}`,
        help: 'The node at the bottom of the btree in which this key is stored.',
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
