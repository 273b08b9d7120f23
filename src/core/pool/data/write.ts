// Writing copies of some data to several members, in pieces that fit all their open buckets.

import { sectorsOf, slicePayload, type Payload } from '../../media/payload.ts';
import { append, leftIn } from '../alloc/allocator.ts';
import { makeRoom } from '../alloc/reclaim.ts';
import { MAX_EXTENT_SECTORS, type ExtentKey } from '../format/keys.ts';
import { commitIfFull } from '../journal/commit.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import type { Flow } from '../record.ts';

export interface Placing {
  replicas: Member[];
  /** Those that get a cached copy, if they have room. */
  caches?: Member[];
  point: number;
  flow: Flow;
}

/** Writes as much of the data's start as makes one extent, and has `index` put that into the btree. Returns its size. */
export function writePiece(
  pool: Pool,
  start: number,
  data: Payload,
  placing: Placing,
  index: (key: ExtentKey) => void,
): number {
  const { replicas, caches = [], point, flow } = placing;
  const all = [
    ...replicas.map((member) => ({ member, point })),
    ...caches.map((member) => ({ member, point: Point.Promote })),
  ];
  const ready = pool
    .inParallel(all, (copy) => (makeRoom(pool, copy.member, copy.point) ? [copy] : []))
    .flat();
  const size = Math.min(
    sectorsOf(data),
    MAX_EXTENT_SECTORS,
    ...ready.map((copy) => leftIn(copy.member, copy.point)),
  );
  const piece = slicePayload(data, 0, size);
  const pointers = pool.inParallel(ready, (copy) =>
    append(pool, copy.member, copy.point, piece, flow, copy.point === Point.Promote),
  );
  if (ready.length > 0) index({ end: start + size, size, pointers });
  commitIfFull(pool);
  return size;
}

export function writeCopies(
  pool: Pool,
  start: number,
  data: Payload,
  placing: Placing,
  index: (key: ExtentKey) => void,
): void {
  for (let done = 0, sectors = sectorsOf(data); done < sectors;)
    done += writePiece(pool, start + done, slicePayload(data, done, sectors - done), placing, index);
}
