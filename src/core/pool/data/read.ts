// Reading copies, and checking them.

import { slicePayload, type Payload } from '../../media/payload.ts';
import { changeCopies, liveCopies } from '../extents.ts';
import { checksumOf } from '../format/checksum.ts';
import { inodeOf, offsetOf, startOf, type ExtentKey, type Pointer } from '../format/keys.ts';
import type { Pool } from '../pool.ts';
import { wakeRebalance } from './homes.ts';

/** All that its checksum covers has to be read. Null if that is wrong. */
export function readCopy(pool: Pool, pointer: Pointer): Payload | null {
  const [member, data] = [pool.member(pointer.member), [] as Payload];
  pool.command(member, (device, atUs) => device.read(atUs, pointer.sector, pointer.length, data));
  if (checksumOf(data) === pointer.checksum) return data;
  const { record } = pool;
  record.counts.badCopies++;
  record.damage = record.damage.filter(
    (each) =>
      each.member !== pointer.member ||
      each.sector < pointer.sector ||
      each.sector >= pointer.sector + pointer.length,
  );
  pool.world.emit?.({ type: 'bad-copy', disk: member.index, band: member.bucketOf(pointer) });
  return null;
}

export interface Reading {
  data: Payload;
  from: Pointer;
  /** A copy was bad, and has been dropped. */
  hadBadCopy: boolean;
}

/**
 * From the quickest sound copy, or with `all` from every copy. Bad ones are dropped from the extent.
 * Null if the data is lost.
 */
export function readExtent(
  pool: Pool,
  key: ExtentKey,
  { prefer = -1, all = false }: { prefer?: number; all?: boolean } = {},
): Reading | null {
  const cost = ({ member }: Pointer): number =>
    member === prefer
      ? -2
      : pool.member(member).isFlash
        ? -1
        : Math.max(pool.timeUs, pool.member(member).state.busyUntilUs);
  const bad: number[] = [];
  let found: Omit<Reading, 'hadBadCopy'> | null = null;
  for (const from of liveCopies(pool, key).sort((a, b) => cost(a) - cost(b))) {
    const data = readCopy(pool, from);
    if (data) found ??= { data: slicePayload(data, from.skip, key.size), from };
    else bad.push(from.member);
    if (found && !all) break;
  }
  if (bad.length === 0) return found && { ...found, hadBadCopy: false };
  const isLastReplicaBad = key.pointers.every(
    ({ member, isCached }) => isCached || bad.includes(member) || pool.member(member).hasFailed,
  );
  // A sound cached copy becomes the replica, or it might be dropped before a new one is made.
  changeCopies(pool, { ...key, pointers: [] }, (pointer) =>
    bad.includes(pointer.member)
      ? []
      : isLastReplicaBad && pointer.member === found?.from.member
        ? { ...pointer, isCached: false }
        : pointer,
  );
  if (found) return (wakeRebalance(pool, 'missing-replica'), { ...found, hadBadCopy: true });
  pool.record.counts.lostExtents++;
  pool.world.emit?.({
    type: 'data-lost',
    volume: inodeOf(key.end),
    sector: offsetOf(startOf(key)),
    sectors: key.size,
  });
  return null;
}
