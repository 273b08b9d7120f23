// Which write point takes some data. By itself the pool gives each of the host's streams one, and copygc and rebalance
// have their own. Under a user's placement, each of its streams is a write point, and moved data is sorted into them too.

import { createPagedArray, pagedAt, setPaged } from '../../base/paged-array.ts';
import type { BlockFacts, Placement } from '../../base/policy-interface.ts';
import { chooseStream } from '../../policy/choose-stream.ts';
import { createLifetimes, noteLifetime } from '../../policy/placement.ts';
import { inodeOf, offsetOf, positionOf, type ExtentKey } from '../format/keys.ts';
import { Point, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import type { PlacingState } from '../state.ts';
import { BLOCK_SECTORS, blockClockOf } from './buckets.ts';

function placingOf({ state }: Pool): PlacingState {
  return (state.placing ??= {
    writtenAt: createPagedArray('float64', -Infinity),
    openedAt: new Map(),
    lifetimes: createLifetimes(),
  });
}

/** Data in a bucket that belongs to no stream counts as the last stream's. */
function streamIn({ world, settings }: Pool, { state }: Member, bucket: number): number {
  const last = (world.policy.placement?.streams.length ?? settings.write_points) - 1;
  return state.stream[bucket] < Point.FirstStream
    ? last
    : Math.min(last, state.stream[bucket] - Point.FirstStream);
}

function streamOfExtent(pool: Pool, key: ExtentKey | undefined): number {
  const pointer = key?.pointers.find(({ isCached }) => !isCached);
  if (!pointer) return -1;
  const member = pool.member(pointer.member);
  return streamIn(pool, member, member.bucketOf(pointer));
}

/** If there are more streams than write points, they share them. */
function pointOf({ settings }: Pool, stream: number): number {
  return Point.FirstStream + (stream % settings.write_points);
}

function factsOf(pool: Pool, start: number, sectors: number, fromStream: number): BlockFacts {
  const { placing } = pool.state;
  const { volumeBlocks } = pool.environment;
  const number = inodeOf(start) * volumeBlocks + Math.floor(offsetOf(start) / BLOCK_SECTORS);
  const now = blockClockOf(pool);
  const [member] = [...pool.working.filter(({ isFlash }) => !isFlash), ...pool.members];
  const fillOf = (stream: number): number =>
    Math.max(0, ...pool.working.map(({ state }) => state.open.get(pointOf(pool, stream))?.used ?? 0));
  return {
    number,
    blocks: Math.ceil(((offsetOf(start) % BLOCK_SECTORS) + sectors) / BLOCK_SECTORS),
    age: placing ? now - pagedAt(placing.writtenAt, number) : Infinity,
    fromStream,
    overwrittenStream: fromStream < 0 ? streamOfExtent(pool, pool.trees.extents.at(start)) : -1,
    bandLifetime: placing?.lifetimes.mean ?? Infinity,
    volumeBlocks: pool.policyPart.counts.block,
    blocksPerBand: member.bucketSectors / BLOCK_SECTORS,
    get openBlocks() {
      return (pool.world.policy.placement?.streams ?? []).map((_, stream) => fillOf(stream) / BLOCK_SECTORS);
    },
    now,
  };
}

function place(pool: Pool, placement: Placement, block: BlockFacts): number {
  return pointOf(
    pool,
    chooseStream(pool.world, placement, 'a stream for each writer', block, pool.policyPart),
  );
}

export function pointForWrite(pool: Pool, start: number, sectors: number, task: number): number {
  const { policy, detailListener } = pool.world;
  const byWriter = (task || inodeOf(start)) % pool.settings.write_points;
  if (!policy.placement && !detailListener) return pointOf(pool, byWriter);
  const block = factsOf(pool, start, sectors, -1);
  if (!policy.placement)
    return place(pool, { streams: [], cleanerStreams: 0, streamOf: () => byWriter }, block);
  const point = place(pool, policy.placement, block);
  const { writtenAt } = placingOf(pool);
  for (let i = 0; i < block.blocks; i++) setPaged(writtenAt, block.number + i, block.now + i + 1);
  return point;
}

/** For an extent that copygc takes out of a bucket. */
export function pointForCopy(pool: Pool, member: Member, bucket: number, { end, size }: ExtentKey): number {
  const { placement } = pool.world.policy;
  if (!placement) return Point.Copygc;
  return place(pool, placement, factsOf(pool, end - size, size, streamIn(pool, member, bucket)));
}

/** An extent that goes to another member stays in its stream. */
export function pointForMove(pool: Pool, key: ExtentKey): number {
  const stream = pool.world.policy.placement ? streamOfExtent(pool, key) : -1;
  return stream < 0 ? Point.Rebalance : pointOf(pool, stream);
}

export function noteOpened(pool: Pool, { index }: Member, bucket: number, point: number): void {
  if (!pool.world.policy.placement) return;
  const { openedAt } = placingOf(pool);
  if (point === Point.FirstStream) openedAt.set(positionOf(index, bucket), blockClockOf(pool));
  else openedAt.delete(positionOf(index, bucket));
}

export function noteCleaned(pool: Pool, { index }: Member, bucket: number): void {
  const { placing } = pool.state;
  const openedAt = placing?.openedAt.get(positionOf(index, bucket));
  if (placing && openedAt !== undefined) noteLifetime(placing.lifetimes, blockClockOf(pool) - openedAt);
}
