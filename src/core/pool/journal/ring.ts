// Writing entries to the journal buckets of as many members as the metadata has replicas.

import { KIB, SECTOR_BYTES } from '../../base/units.ts';
import { NEVER } from '../../base/world.ts';
import { byteRun } from '../../media/payload.ts';
import { chooseMembers } from '../alloc/allocator.ts';
import type { PoolJournalReason } from '../events.ts';
import { encodeEntry, type KeyGroup } from '../format/entry.ts';
import { keyBytes } from '../format/key-format.ts';
import { TREES } from '../format/keys.ts';
import { Point, type Member } from '../member.ts';
import { PoolFailure, type Pool } from '../pool.ts';
import { noteTime } from '../record.ts';

/** With its header and roots, an entry fits the smallest bucket. */
export const MOST_UPDATE_BYTES = 60 * KIB;

/** The share of a member's journal buckets that a mount would need. */
export function journalShare({ state }: Pool, member: Member): number {
  const { newestSeq } = member.state.journal;
  const { lastSeq } = state.journal;
  let needed = 0;
  for (const seq of newestSeq) if (seq >= lastSeq) needed++;
  return needed / newestSeq.length;
}

function writeTo(pool: Pool, member: Member, seq: number, bytes: Uint8Array): void {
  const ring = member.state.journal;
  const sectors = bytes.length / SECTOR_BYTES;
  if (ring.left < sectors) {
    do ring.slot = (ring.slot + 1) % ring.newestSeq.length;
    while (ring.newestSeq[ring.slot] >= pool.state.journal.lastSeq);
    pool.discard(member, 1 + ring.slot);
    ring.left = member.bucketSectors;
  }
  pool.write(member, (ring.slot + 2) * member.bucketSectors - ring.left, [byteRun(bytes)], 'journal');
  pool.command(member, (device, atUs) => device.flush(atUs));
  ring.left -= sectors;
  ring.newestSeq[ring.slot] = seq;
}

function partsOf({ state: { journal } }: Pool): KeyGroup[][] {
  const groups = TREES.map((name, tree): KeyGroup => [tree, [...journal.updates[name].values()]]);
  if (journal.bytes <= MOST_UPDATE_BYTES) return [groups];
  const parts: KeyGroup[][] = [[]];
  let bytes = 0;
  for (const [tree, keys] of groups) {
    for (const key of keys) {
      if ((bytes += keyBytes(key)) > MOST_UPDATE_BYTES) bytes = (parts.push([]), keyBytes(key));
      parts[parts.length - 1].push([tree, [key]]);
    }
  }
  return parts;
}

export function emptyOpenEntry({ state: { journal, timers } }: Pool): void {
  for (const tree of TREES) journal.updates[tree] = new Map();
  journal.bytes = 0;
  timers.journal.dueUs = NEVER;
}

/** All members are flushed first, so whatever the entry points to is on disk before it. */
export function writeEntry(pool: Pool, reason: PoolJournalReason): void {
  const { state, settings } = pool;
  const { journal } = state;
  const [startUs, parts] = [pool.timeUs, partsOf(pool)];
  const keys = TREES.reduce((sum, tree) => sum + journal.updates[tree].size, 0);
  const lastSeq = reason === 'checkpoint' ? journal.seq : journal.lastSeq;
  const alive = pool.members.filter((member) => !member.hasFailed);
  pool.inParallel(alive, (member) => pool.command(member, (device, atUs) => device.flush(atUs)));
  parts.forEach((updates, i) => {
    const candidates = pool.working.filter((member) => journalShare(pool, member) < 1);
    const homes = chooseMembers(
      pool,
      candidates,
      settings.metadata_replicas,
      settings.metadata_target,
      Point.Btree,
    );
    if (homes.length === 0) throw new PoolFailure('no member is left that can take the journal');
    const entry = { ...journal, lastSeq, isPartial: i < parts.length - 1, members: state.members };
    const bytes = encodeEntry(homes[0].state.superblock.pool, entry, updates);
    pool.inParallel(homes, (member) => writeTo(pool, member, entry.seq, bytes));
    journal.seq++;
  });
  journal.lastSeq = lastSeq;
  emptyOpenEntry(pool);
  noteTime(pool.record, 'journalWrite', pool.timeUs - startUs);
  pool.world.emit?.({ type: 'pool-journal-written', seq: journal.seq - 1, keys, reason });
}
