// A pool for the page: each member's buckets, what has flowed between the tiers, and the btrees.

import { SECTOR_BYTES } from '../../core/base/units.ts';
import { bucketOfKey } from '../../core/pool/alloc/buckets.ts';
import { capacityOf } from '../../core/pool/alloc/capacity.ts';
import { isHome } from '../../core/pool/data/homes.ts';
import type { MemberStatus } from '../../core/pool/format/entry.ts';
import { positionOf, TREES, type TreeName } from '../../core/pool/format/keys.ts';
import { journalShare } from '../../core/pool/journal/ring.ts';
import type { Member } from '../../core/pool/member.ts';
import type { Pool } from '../../core/pool/pool.ts';
import type { PoolRecord } from '../../core/pool/record.ts';
import type { MemberKind } from '../../core/pool/settings.ts';
import { cellOf, cellsOf, type Cells } from '../views/cells.ts';

const MOST_CELLS = 512;

/** What a cell's sectors are, as they are stacked from its bottom. What is left of it is free, or not yet written. */
export const FILLS = ['records', 'btree', 'dead', 'user', 'cached', 'discard', 'unwritten'] as const;
export type Fill = (typeof FILLS)[number];

export interface MemberView {
  index: number;
  name: string;
  label: string;
  kind: MemberKind;
  status: MemberStatus;
  durability: number;
  /** Its replicas are where they belong. */
  isHome: boolean;
  isInBackground: boolean;
  bytes: number;
  sectors: Member['state']['sectors'];
  written: PoolRecord['members'][number];
  cells: Cells;
  /** For each cell, the share of each fill. */
  fills: Float32Array;
  open: number[];
  damaged: number[];
}

export interface PoolPicture {
  name: 'pool';
  members: MemberView[];
}

export interface PoolView extends PoolPicture {
  failure: string | null;
  storedSectors: number;
  capacitySectors: number;
  trees: { name: TreeName; keys: number; nodes: number; levels: number }[];
  journal: { seq: number; share: number; splits: number };
  /** How far it has come. */
  scrub: number | null;
}

function fillsOf(pool: Pool, member: Member, cells: Cells): Float32Array {
  const { index, bucketSectors, state } = member;
  const fills = new Float32Array(cells.count * FILLS.length);
  const add = (bucket: number, fill: Fill, sectors: number): void =>
    void (fills[cellOf(cells, bucket) * FILLS.length + FILLS.indexOf(fill)] +=
      sectors / bucketSectors / cells.perCell);
  for (let bucket = 0; bucket <= state.superblock.journalBuckets; bucket++)
    add(bucket, 'records', bucketSectors);
  pool.trees.alloc.visit(positionOf(index, 0), positionOf(index + 1, 0), (key) => {
    const bucket = bucketOfKey(key);
    if (key.type === 'free') return;
    const used = member.isOpen(bucket) ? (state.open.get(state.stream[bucket])?.used ?? 0) : bucketSectors;
    add(bucket, key.type === 'btree' ? 'btree' : 'user', key.dirty);
    add(bucket, 'cached', key.cached);
    add(bucket, key.type === 'need-discard' ? 'discard' : 'dead', used - key.dirty - key.cached);
    add(bucket, 'unwritten', bucketSectors - used);
  });
  return fills;
}

function memberView(pool: Pool, member: Member): MemberView {
  const { index, name, durability, bucketSectors, state } = member;
  const { label, kind, buckets } = state.superblock;
  const cells = cellsOf(0, buckets, [0, 1], MOST_CELLS);
  const damage = pool.record.damage.filter(
    (each) =>
      each.member === index &&
      pool.trees.alloc.at(positionOf(index, member.bucketOf(each)))?.gen === each.gen,
  );
  return {
    index,
    name,
    label,
    kind,
    status: state.status,
    durability,
    isHome: isHome(pool, member),
    isInBackground: member.isIn(pool.settings.background_target),
    bytes: buckets * bucketSectors * SECTOR_BYTES,
    sectors: state.sectors,
    written: pool.record.members[index],
    cells,
    fills: fillsOf(pool, member, cells),
    open: [...state.open.values()].map(({ bucket }) => bucket),
    damaged: damage.map((each) => member.bucketOf(each)),
  };
}

export function poolPicture(pool: Pool): PoolPicture {
  return { name: 'pool', members: pool.members.map((member) => memberView(pool, member)) };
}

export function poolView(pool: Pool): PoolView {
  const { trees, journal, storedSectors, scrub, failure } = pool.state;
  return {
    ...poolPicture(pool),
    failure,
    storedSectors,
    capacitySectors: capacityOf(pool).sectors,
    trees: TREES.map((name) => ({
      name,
      keys: trees[name].keys,
      nodes: trees[name].nodes,
      levels: trees[name].root.level + 1,
    })),
    journal: {
      seq: journal.seq,
      splits: journal.splitsUs.length,
      share: Math.max(0, ...pool.working.map((member) => journalShare(pool, member))),
    },
    scrub: scrub && Math.min(1, scrub.sectors / (storedSectors || 1)),
  };
}
