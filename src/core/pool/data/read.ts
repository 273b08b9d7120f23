// Reading copies, and checking them.

import { slicePayload, type Payload } from '../../media/payload.ts';
import { changeOldCopies, liveCopies } from '../extents.ts';
import { checksumOf } from '../format/checksum.ts';
import {
  changedPointer,
  inodeOf,
  MAX_EXTENT_SECTORS,
  offsetOf,
  startOf,
  type ExtentKey,
  type Pointer,
} from '../format/keys.ts';
import type { Member } from '../member.ts';
import { MOST_BATCH_SECTORS, type Pool } from '../pool.ts';
import { wakeRebalance } from './homes.ts';

/** All that its checksum covers has to be read. Null if that is wrong. */
export function readCopy(pool: Pool, pointer: Pointer): Payload | null {
  const member = pool.member(pointer.member);
  const data: Payload = [];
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

/** Copies that are near enough to one another for one command. Reading a short gap is quicker than skipping it. */
function spansOf(copies: Pointer[]): { start: number; end: number; copies: Pointer[] }[] {
  const spans: ReturnType<typeof spansOf> = [];
  for (const copy of copies) {
    const last = spans.at(-1);
    const end = copy.sector + copy.length;
    if (last && copy.sector <= last.end + MAX_EXTENT_SECTORS && end <= last.start + MOST_BATCH_SECTORS) {
      last.end = Math.max(last.end, end);
      last.copies.push(copy);
    } else spans.push({ start: copy.sector, end, copies: [copy] });
  }
  return spans;
}

/** The data of extents whose copies lie in this order in one bucket of the member. Null where that copy is bad. */
export function readTogether(pool: Pool, member: Member, keys: ExtentKey[]): (Payload | null)[] {
  const found: (Payload | null)[] = [];
  const own = keys.map(
    ({ pointers }) => pointers[pointers.findIndex((each) => each.member === member.index)],
  );
  pool.inParallel(spansOf(own), ({ start, end, copies }) => {
    const runs: Payload = [];
    pool.command(member, (device, atUs) => device.read(atUs, start, end - start, runs));
    let [first, at] = [0, start];
    let checked: { of: Pointer; data: Payload | null } | null = null;
    for (const copy of copies) {
      // The pieces of an extent that was partly overwritten share a checksum.
      if (checked?.of.sector !== copy.sector || checked.of.length !== copy.length) {
        while (at + runs[first].sectors <= copy.sector) at += runs[first++].sectors;
        let last = first;
        for (let reached = at; reached < copy.sector + copy.length;) reached += runs[last++].sectors;
        const data = slicePayload(runs.slice(first, last), copy.sector - at, copy.length);
        checked = { of: copy, data: checksumOf(data) === copy.checksum ? data : null };
      }
      found.push(checked.data && slicePayload(checked.data, copy.skip, keys[found.length].size));
    }
  });
  return found;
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
  let found: Reading | null = null;
  const copies = liveCopies(pool, key);
  if (copies.length > 1) copies.sort((a, b) => cost(a) - cost(b));
  for (const from of copies) {
    const data = readCopy(pool, from);
    if (data) found ??= { data: slicePayload(data, from.skip, key.size), from, hadBadCopy: false };
    else bad.push(from.member);
    if (found && !all) break;
  }
  if (bad.length === 0) return found;
  const isLastReplicaBad = key.pointers.every(
    ({ member, isCached }) => isCached || bad.includes(member) || pool.member(member).hasFailed,
  );
  // A sound cached copy becomes the replica, or it might be dropped before a new one is made.
  changeOldCopies(pool, key, (pointer) =>
    bad.includes(pointer.member)
      ? null
      : isLastReplicaBad && pointer.member === found?.from.member
        ? changedPointer(pointer, pointer.skip, false)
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
