// How much a pool may be given. Each member keeps buckets back for the btrees, for its write points and for
// copygc. While its replicas stay within the rest, copygc can always free a bucket, so no write waits for ever.

import { SECTOR_BYTES } from '../../base/units.ts';
import type { Geometry } from '../format/superblock.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import { MOST_REPLICAS, type PoolSettings } from '../settings.ts';

/** One for copygc to fill, one that an overwrite may use beyond the capacity, and one that is then sure to be dead. */
const SPARE_BUCKETS = 3;
/** For part-filled buckets, and for keys that moves and discards add. */
const SPARE_BTREE_BUCKETS = 4;
/** Dead nodes may grow to half the live ones, and the checkpoint that then rewrites all needs room beside both. */
export const MOST_TREE_GROWTH = 1.5;
/** A node's header, its padding, its parent's key for it, and its share of buckets' unused ends. */
const NODE_OVERHEAD_BYTES = 640;
/** A node that is a log is up to an eighth of a bucket, so half of that stays unused at a bucket's end. */
const LARGE_NODE_FACTOR = 1 + 1 / 16;

export function btreeBuckets({ buckets }: Geometry, { btree_reserve }: PoolSettings): number {
  return Math.ceil(buckets * btree_reserve) + SPARE_BTREE_BUCKETS;
}

/** Those that the superblock, the journal and the btrees leave. */
export function dataBuckets(geometry: Geometry, settings: PoolSettings): number {
  return geometry.buckets - 1 - geometry.journalBuckets - btreeBuckets(geometry, settings);
}

export function usableSectors(geometry: Geometry, settings: PoolSettings): number {
  const points = Point.FirstStream - 1 + settings.write_points;
  const data = dataBuckets(geometry, settings) - points - SPARE_BUCKETS;
  return Math.floor(data * geometry.bucketSectors * (1 - settings.gc_reserve));
}

export function usableOf(pool: Pool, member: Member): number {
  return (member.usableSectors ??= usableSectors(member.state.superblock, pool.settings));
}

export function roomOf(pool: Pool, member: Member): number {
  return usableOf(pool, member) - member.state.sectors.user - member.unsettledSectors;
}

/** The most that fits with so many replicas, when no member holds two of the same data. */
function mostWith(replicas: number, members: Member[], sectorsOf: (member: Member) => number): number {
  const held = (amount: number): number =>
    members.reduce(
      (sum, member) => sum + Math.min(amount, sectorsOf(member)) * Math.min(replicas, member.durability),
      0,
    );
  let low = 0;
  for (let high = held(Infinity); low < high;) {
    const middle = Math.ceil((low + high) / 2);
    if (held(middle) >= replicas * middle) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A member has failed or is leaving, or there are too few. Writes then go on with the replicas that can be had. */
export function isDegraded({ members, settings }: Pool): boolean {
  const durability = members.reduce((sum, member) => sum + member.durability, 0);
  return members.some((member) => !member.isWorking) || durability < settings.data_replicas;
}

export function capacityOf(pool: Pool): NonNullable<Pool['capacity']> {
  if (pool.capacity) return pool.capacity;
  const { working, settings } = pool;
  const forTrees = ({ state: { superblock }, bucketSectors }: Member): number =>
    (btreeBuckets(superblock, settings) - SPARE_BTREE_BUCKETS / 2) * bucketSectors;
  return (pool.capacity = {
    sectors: mostWith(isDegraded(pool) ? 1 : settings.data_replicas, working, ({ state }) =>
      usableSectors(state.superblock, settings),
    ),
    treeSectors: Array.from(
      { length: MOST_REPLICAS },
      (_, i) => mostWith(i + 1, working, forTrees) / (MOST_TREE_GROWTH + 1),
    ),
  });
}

/** What one copy of all the btrees takes. */
export function treeSectors({ allTrees, format }: Pool): number {
  let bytes = 0;
  let nodes = 0;
  for (const { state: tree } of allTrees) {
    bytes += tree.bytes;
    nodes += tree.nodes;
  }
  return (bytes * (format.hasLogs ? LARGE_NODE_FACTOR : 1) + nodes * NODE_OVERHEAD_BYTES) / SECTOR_BYTES;
}

/** How many replicas of the btrees there is room for, up to the number that is wanted. */
export function treeReplicas(pool: Pool): number {
  const needed = treeSectors(pool);
  const room = capacityOf(pool).treeSectors;
  let replicas = 0;
  for (let i = 0; i < pool.settings.metadata_replicas; i++) if (room[i] >= needed) replicas++;
  return replicas;
}
