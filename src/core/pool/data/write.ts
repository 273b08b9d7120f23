// Writing copies of some data to several members, in pieces that fit all their open buckets.

import { sectorsOf, slicePayload, type Payload } from '../../media/payload.ts';
import { append, leftIn } from '../alloc/allocator.ts';
import { makeRoom } from '../alloc/reclaim.ts';
import { checksumOf } from '../format/checksum.ts';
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

/** Puts a new extent, which holds that data, into the btree. */
export type Index = (key: ExtentKey, data: Payload) => void;

/** Writes as much of the data's start as makes one extent, and has `index` put that into the btree. Returns its size. */
export function writePiece(pool: Pool, start: number, data: Payload, placing: Placing, index: Index): number {
  const { replicas, caches = [], point, flow } = placing;
  const all = replicas.map((member) => ({ member, point }));
  for (const member of caches) all.push({ member, point: Point.Promote });
  const hasRoom = pool.inParallel(all, (copy) => makeRoom(pool, copy.member, copy.point));
  const ready = hasRoom.includes(false) ? all.filter((_, i) => hasRoom[i]) : all;
  let size = Math.min(sectorsOf(data), MAX_EXTENT_SECTORS) | 0;
  for (const copy of ready) size = Math.min(size, leftIn(copy.member, copy.point));
  const piece = slicePayload(data, 0, size);
  const checksum = checksumOf(piece);
  const pointers = pool.inParallel(ready, (copy) =>
    append(pool, copy.member, copy.point, piece, flow, checksum, copy.point === Point.Promote),
  );
  if (ready.length > 0) index({ end: start + size, size, pointers }, piece);
  commitIfFull(pool);
  return size;
}

export function writeCopies(pool: Pool, start: number, data: Payload, placing: Placing, index: Index): void {
  for (let done = 0, sectors = sectorsOf(data); done < sectors;)
    done += writePiece(pool, start + done, slicePayload(data, done, sectors - done), placing, index);
}
