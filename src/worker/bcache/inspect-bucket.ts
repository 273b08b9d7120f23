import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import { MAX_POSITION, pointsToBucket, type BKey } from '../../core/bcache/format/bkey.ts';
import { readJournalBucket } from '../../core/bcache/format/jset.ts';
import { MOST_ROWS, type Inspection, type Row } from '../inspect/inspection.ts';
import { areContentsKnown, BucketUse, useOfBucket } from './buckets.ts';
import { GENERATION_HELP } from './inspect-key.ts';
import { inspectNode } from './inspect-node.ts';
import type { KeyLens } from './keys.ts';

const USES: Partial<Record<BucketUse, string>> = {
  [BucketUse.Empty]: 'It is empty: no valid key points here, so it can be reused.',
  [BucketUse.Clean]: 'It is clean: the disk has all of its data too, so it can be reused at any time.',
  [BucketUse.Dirty]:
    'It is dirty: it was given data that the disk did not have. It can be reused only when that is written back, and a GC has noticed.',
  [BucketUse.Incoming]:
    'It is incoming: its old data has been dropped by raising its generation. It will be free once that is safely recorded.',
  [BucketUse.Free]: 'It is free: its old data has been dropped, and it is ready to be written.',
  [BucketUse.Open]: 'It is open: new data is being written here, each piece after the last.',
};

const ROLES = {
  superblock: 'It holds the superblock, the record that describes the cache’s layout.',
  journal: 'It is one of the buckets that the journal fills in turn, round and round.',
  priorities: 'It holds the table of every bucket’s priority and generation.',
  uuids: 'It holds the uuid table, which lists the volumes that this cache serves.',
};

/** Its keys, newest entry first, and its bytes. */
function contentsOf(
  lens: KeyLens,
  bucket: number,
  role: keyof typeof ROLES,
): Pick<Inspection, 'rows' | 'hex'> {
  const { journal, context, state } = lens.set;
  const { layout } = context;
  const sector = bucket * layout.bucketSectors;
  const first = state.allocator.prioChain.indexOf(bucket) * layout.recordsPerPrioSet;
  if (role === 'superblock') return { rows: [], hex: lens.hex().superblock('Cache').rows };
  if (role === 'uuids') return { rows: [], hex: lens.hex().uuidTable(sector, state.slots.length).rows };
  if (role === 'priorities')
    return {
      rows: [],
      hex: lens.hex().prioSet(sector, first, Math.min(layout.recordsPerPrioSet, layout.buckets - first)).rows,
    };

  const firstSeq = journal.state.firstSeq[bucket - layout.firstBucket];
  const entries = readJournalBucket(context.io.device, layout, context.magics, bucket)
    .entries.filter(({ seq }) => seq >= firstSeq)
    .reverse();
  const rows = entries.flatMap(({ seq, keys }): Row[] => [
    {
      heading: `Entry ${seq}: ${plural(keys.length, 'key')}, ${seq >= journal.lastSeq ? 'still needed' : 'no longer needed'}`,
    },
    ...keys.map((key) => lens.rowOf(key)),
  ]);
  return {
    rows: rows.slice(0, MOST_ROWS),
    hex: entries.reduce((dump, entry) => dump.jset(entry.sector), lens.hex()).rows,
  };
}

export function inspectBucket(lens: KeyLens, bucket: number): Inspection {
  const { set } = lens;
  const node = set.state.nodes.byBucket.get(bucket);
  if (node) return inspectNode(lens, node);
  const title = `Bucket ${bucket}`;
  const role = set.unindexedRole(bucket);
  if (role) {
    return {
      title,
      summary: ROLES[role],
      facts: [],
      ...contentsOf(lens, bucket, role),
      lit: { buckets: [bucket], bands: [] },
    };
  }

  if (!areContentsKnown(set)) {
    const summary =
      'Its contents are unknown. They are still on the SSD, but bcache will know what they are only when recovery has walked the btree.';
    return { title, summary, facts: [], rows: [], lit: { buckets: [bucket], bands: [] } };
  }
  const { gen, prio, liveSectors, dirtySectors } = set.state.buckets;
  const keys = lens.keysIn(
    0,
    MAX_POSITION,
    (key: BKey) => pointsToBucket(key.kind) && lens.bucketOf(key) === bucket,
  );
  const lit = lens.litBy(keys.filter((key) => lens.isLive(key)));
  return {
    title,
    summary: USES[useOfBucket(set, bucket)] ?? '',
    facts: [
      { label: 'Generation', text: String(gen[bucket]), help: GENERATION_HELP },
      {
        label: 'Priority',
        text: formatCount(prio[bucket]),
        help: 'It is set high when the bucket is written or read, and then sinks. The lru policy prefers to reuse a bucket whose priority is low.',
      },
      {
        label: 'Live',
        text: `${formatSectors(liveSectors[bucket])} of ${formatSectors(set.context.layout.bucketSectors)}, of which ${formatSectors(dirtySectors[bucket])} is dirty`,
        help: 'How much of the bucket holds data that is still valid. The dirty part is not on the disk yet.',
      },
    ],
    rows:
      keys.length > 0
        ? [
            { heading: `${plural(keys.length, 'key points', 'keys point')} here` },
            ...keys.map((key) => lens.rowOf(key)),
          ]
        : [],
    lit: { ...lit, buckets: [bucket, ...lit.buckets] },
  };
}
