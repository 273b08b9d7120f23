// A bucket of a pool's member, and an extent with its copies.

import { formatCount, formatSectors } from '../../core/base/units.ts';
import { allocOf, isStale } from '../../core/pool/alloc/buckets.ts';
import { liveCopies } from '../../core/pool/extents.ts';
import {
  inodeOf,
  offsetOf,
  positionOf,
  startOf,
  type DataType,
  type ExtentKey,
  type Pointer,
} from '../../core/pool/format/keys.ts';
import { pointPurpose, type Member } from '../../core/pool/member.ts';
import type { Pool } from '../../core/pool/pool.ts';
import type { PoolStack } from '../../core/pool/stack.ts';
import { MOST_ROWS, type Fact, type Inspection, type Row } from '../inspect/inspection.ts';
import { BSET_COLUMNS, bsetsIn, leafFacts } from './inspect-nodes.ts';

export const BUCKET_TYPES: Record<DataType, string> = {
  free: 'It is free, and ready to be written.',
  superblock: 'It holds the superblock, the record that says which pool this device belongs to.',
  journal: 'It holds a part of the journal, where changes to the btrees are saved first.',
  btree:
    'It holds btree nodes, which are parts of the pool’s index. A node is written as one or more sorted sets of keys, called bsets.',
  user: 'It holds replicas, which must be kept. Before it is reused, they have to be copied elsewhere.',
  cached: 'It holds only cached copies, so it can be reused at once, by raising its generation.',
  'need-discard': 'It has been emptied. It will be free once the journal has safely recorded that.',
};

export function typeOfBucket(pool: Pool, member: Member, bucket: number): DataType {
  const { journalBuckets } = member.state.superblock;
  return bucket === 0
    ? 'superblock'
    : bucket <= journalBuckets
      ? 'journal'
      : allocOf(pool, member.index, bucket).type;
}

/** Cached copies have no backpointers, so all extents are looked at. */
function rowsOf(pool: Pool, member: Member, bucket: number): Row[] {
  const rows: Row[] = [];
  pool.trees.extents.visit(0, Infinity, (key) => {
    const pointer = key.pointers.find(
      (each) => each.member === member.index && member.bucketOf(each) === bucket,
    );
    if (!pointer) return false;
    const [volume, sector] = [inodeOf(key.end), offsetOf(startOf(key))];
    const state = isStale(pool, pointer) ? 'stale' : pointer.isCached ? 'cached' : 'replica';
    const target = liveCopies(pool, key)
      .map((each) => each.member)
      .join(', ');
    return (
      rows.push({
        range: `${formatCount(sector)} +${key.size}`,
        target,
        state,
        link: { kind: 'sector', volume, sector },
      }) >= MOST_ROWS
    );
  });
  return rows;
}

export function inspectPoolBucket(stack: PoolStack, index: number, bucket: number): Inspection | null {
  const { pool } = stack;
  const member = pool.members.find((each) => each.index === index);
  if (!member || bucket >= member.state.superblock.buckets) return null;
  const [key, type] = [allocOf(pool, index, bucket), typeOfBucket(pool, member, bucket)];
  const zone = member.state.superblock.kind.startsWith('host-') ? stack.diskAt(index) : undefined;
  const zoneText = zone?.statusOf(
    zone.platter.geometry.bandOf(zone.homeOf(bucket * member.bucketSectors)),
  )?.text;
  const holdsData = key.dirty + key.cached > 0;
  return {
    title: `Bucket ${bucket} of ${member.name}`,
    summary:
      BUCKET_TYPES[type] +
      (member.isOpen(bucket) ? ` It is open for ${pointPurpose(member.state.stream[bucket])}.` : ''),
    facts: [
      { label: 'Size', text: formatSectors(member.bucketSectors) },
      {
        label: 'Generation',
        text: String(key.gen),
        help: 'It goes up each time the bucket is reused. A pointer with an older generation no longer counts.',
      },
      ...(holdsData
        ? [
            {
              label: 'Holds',
              text: `${formatSectors(key.dirty)} live, ${formatSectors(key.cached)} cached`,
              help: 'Live data must be kept. Cached data is an extra copy, which can be dropped.',
            },
          ]
        : []),
      ...(zoneText ? [{ label: 'Band', text: zoneText }] : []),
    ],
    columns: type === 'btree' ? BSET_COLUMNS : ['Sector +length', 'Members', 'This copy'],
    rows:
      type === 'user' || type === 'cached'
        ? rowsOf(pool, member, bucket)
        : type === 'btree'
          ? bsetsIn(pool, member, bucket)
          : [],
    lit: { buckets: [], bands: [], copies: [[index, bucket]] },
    actions:
      holdsData && !member.hasFailed
        ? [{ label: 'Spoil a sector', command: `corrupt ${member.name} ${bucket}` }]
        : [],
  };
}

function describeCopy(pool: Pool, pointer: Pointer): string {
  const member = pool.member(pointer.member);
  const what = member.hasFailed
    ? 'lost'
    : isStale(pool, pointer)
      ? 'stale'
      : pointer.isCached
        ? 'cached'
        : 'a replica';
  return `${what} in bucket ${member.bucketOf(pointer)}`;
}

export function describeCopies(pool: Pool, key: ExtentKey | undefined): string {
  const copies = key ? liveCopies(pool, key) : [];
  return copies
    .map((pointer) => `${describeCopy(pool, pointer)} of ${pool.member(pointer.member).name}`)
    .join(', and ');
}

export function inspectExtent({ pool }: PoolStack, volume: number, sector: number): Inspection {
  const key = pool.trees.extents.at(positionOf(volume, sector));
  const copies = key ? liveCopies(pool, key) : [];
  const bucketOf = (pointer: Pointer): number => pool.member(pointer.member).bucketOf(pointer);
  const facts = (key?.pointers ?? []).map((pointer): Fact => ({
    label: pool.member(pointer.member).name,
    text: `${describeCopy(pool, pointer)}, generation ${pointer.gen}`,
    link: { kind: 'band', disk: pointer.member, band: bucketOf(pointer) },
  }));
  return {
    title: key ? `Extent at sector ${formatCount(offsetOf(startOf(key)))}` : `Sector ${formatCount(sector)}`,
    summary: !key
      ? 'It holds no data, so it reads as zeros and takes no room.'
      : copies.length === 0
        ? 'No undamaged copy of it is left, so reading it fails.'
        : `This extent is a run of ${formatSectors(key.size)}. For each copy, the pool records where it is, and a checksum that reveals damage.`,
    facts: key && pool.state.status === 'running' ? [...facts, ...leafFacts(pool, key.end)] : facts,
    rows: [],
    lit: { buckets: [], bands: [], copies: copies.map((pointer) => [pointer.member, bucketOf(pointer)]) },
  };
}
