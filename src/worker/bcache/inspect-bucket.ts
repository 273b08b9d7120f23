import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import { MAX_POSITION, pointsToBucket, type BKey } from '../../core/bcache/format/bkey.ts';
import { readJournalBucket } from '../../core/bcache/format/jset.ts';
import { MOST_ROWS, type Inspection, type Row } from '../inspect/inspection.ts';
import { areContentsKnown, BucketUse, useOfBucket } from './buckets.ts';
import { inspectNode } from './inspect-node.ts';
import type { KeyLens } from './keys.ts';

const USES: Partial<Record<BucketUse, string>> = {
  [BucketUse.Empty]: 'Empty. No live key points here.',
  [BucketUse.Clean]: 'Clean. The disk has all of its data too, so it can be reused at any time.',
  [BucketUse.Dirty]: 'Dirty. It cannot be reused until its data is written back and GC has seen that.',
  [BucketUse.Incoming]: 'Incoming. It has been invalidated, and is next in line for a free list.',
  [BucketUse.Free]: 'Free. It waits on a free list, and its new generation is on disk.',
  [BucketUse.Open]: 'Open. New data is appended here.',
};

const ROLES = {
  superblock: 'It holds the superblock.',
  journal: 'A part of the journal’s ring.',
  priorities: 'It holds the table of every bucket’s priority and generation.',
  uuids: 'It holds the uuid table, which names the volumes.',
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
      heading: `Entry ${seq}: ${plural(keys.length, 'key')}, ${seq >= journal.lastSeq ? 'needed' : 'obsolete'}`,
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
      'Unknown. Its data is still on the SSD, but bcache will know what it is only when recovery has walked the btree.';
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
      { label: 'Generation', text: `${gen[bucket]}; priority ${formatCount(prio[bucket])}` },
      {
        label: 'Live',
        text: `${formatSectors(liveSectors[bucket])} of ${formatSectors(set.context.layout.bucketSectors)}; ${formatSectors(dirtySectors[bucket])} dirty`,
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
