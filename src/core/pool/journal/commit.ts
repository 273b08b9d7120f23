// Making transactions safe. Mostly that takes a journal entry. When a journal is half full, a checkpoint writes what
// has changed in the btrees' nodes, and one entry with the new roots then frees the journal.

import { allocOf, bucketOfKey, changeAlloc, keysOfMember, settle } from '../alloc/buckets.ts';
import { keyOfNode } from '../btree/node.ts';
import type { PoolJournalReason } from '../events.ts';
import { ALLOC_KEY_BYTES } from '../format/key-format.ts';
import { TREES } from '../format/keys.ts';
import type { Pool } from '../pool.ts';
import { noteTime } from '../record.ts';
import { writeNodes } from './checkpoint.ts';
import { emptyOpenEntry, journalShare, MOST_UPDATE_BYTES, writeEntry } from './ring.ts';

/** The entry that emptied them has just been written, so now they can be used again. */
function discardEmptied(pool: Pool): void {
  const { timeUs } = pool;
  for (const member of pool.members.filter((each) => !each.hasFailed)) {
    for (const bucket of keysOfMember(pool.trees['need-discard'], member.index).map(bucketOfKey)) {
      pool.discard(member, bucket);
      pool.progress = timeUs;
      changeAlloc(pool, allocOf(pool, member.index, bucket), { type: 'free' });
    }
  }
}

/** With `isWhole` every node is written, which leaves none on a member that has failed or is leaving. */
export function checkpoint(pool: Pool, isWhole: boolean = false): void {
  const { trees, journal } = pool.state;
  const startUs = pool.timeUs;
  const written = writeNodes(pool, isWhole);
  journal.roots = TREES.map((tree) => keyOfNode(trees[tree].root));
  const splitsUs = journal.splitsUs.splice(0);
  // The nodes hold all the updates so far. What writing them did to the buckets goes in the entry, beside the roots.
  emptyOpenEntry(pool);
  settle(pool);
  writeEntry(pool, 'checkpoint');
  for (const splitUs of splitsUs) noteTime(pool.record, 'splitWait', pool.timeUs - splitUs);
  noteTime(pool.record, 'checkpoint', pool.timeUs - startUs);
  pool.world.emit?.({ type: 'checkpoint', ...written });
  discardEmptied(pool);
}

/** Only between transactions. */
export function commit(pool: Pool, reason: PoolJournalReason): void {
  settle(pool);
  if (pool.working.some((member) => journalShare(pool, member) > 0.5)) return checkpoint(pool);
  writeEntry(pool, reason);
  discardEmptied(pool);
}

/** After each transaction. No one waits for it. */
export function commitIfFull(pool: Pool): void {
  const { progress } = pool;
  if (pool.state.journal.bytes + ALLOC_KEY_BYTES * pool.deltas.size > MOST_UPDATE_BYTES * 0.9)
    commit(pool, 'full');
  pool.progress = progress;
}
