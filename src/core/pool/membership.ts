// Making a pool, and changing its members while it runs. Each change ends with a checkpoint.

import { InputError } from '../base/errors.ts';
import { randomWord } from '../base/random.ts';
import { formatSectors } from '../base/units.ts';
import { byteRun } from '../media/payload.ts';
import { closeBucket } from './alloc/allocator.ts';
import { keysOfMember, settle } from './alloc/buckets.ts';
import { wakeRebalance } from './data/homes.ts';
import { changeOldCopies, liveCopies, lostExtents } from './extents.ts';
import type { MemberStatus } from './format/entry.ts';
import {
  changedPointer,
  inodeOf,
  offsetOf,
  positionOf,
  startOf,
  TREES,
  type ExtentKey,
  type Key,
} from './format/keys.ts';
import { encodeSuperblock, type Superblock } from './format/superblock.ts';
import { checkpoint, commitIfFull } from './journal/commit.ts';
import { createMemberState, type Member } from './member.ts';
import type { Pool } from './pool.ts';
import { createMemberRecord } from './record.ts';

export type NewMember = Omit<Superblock, 'pool' | 'serial'>;

function join(pool: Pool, given: NewMember): void {
  const { random } = pool.world;
  const { index, buckets, journalBuckets } = given;
  const superblock = {
    ...given,
    pool: pool.members.at(0)?.state.superblock.pool ?? randomWord(random) >>> 0,
    serial: randomWord(random) >>> 0,
  };
  pool.state.members[index] = createMemberState(superblock, 'working');
  pool.record.members[index] = createMemberRecord();
  pool.rewire();
  pool.write(pool.member(index), 0, [byteRun(encodeSuperblock(superblock, pool.state.format))], 'journal');
  pool.put('freespace', { end: positionOf(index, buckets), size: buckets - 1 - journalBuckets });
}

function finish(pool: Pool, index: number, status: MemberStatus | 'added' | 'removed'): void {
  pool.rewire();
  pool.world.emit?.({ type: 'member-changed', member: index, status });
  checkpoint(pool, true);
  wakeRebalance(pool, 'change');
}

/** The repair needs room, and would otherwise drop such a copy to make some. */
function keepLastCopies(pool: Pool): void {
  for (const key of pool.trees.extents.list()) {
    const copies = liveCopies(pool, key);
    if (copies.length === 0 || copies.some(({ isCached }) => !isCached)) continue;
    const [{ member }] = copies;
    changeOldCopies(pool, key, (each) =>
      each.member === member ? changedPointer(each, each.skip, false) : each,
    );
    commitIfFull(pool);
  }
}

function noteLosses(pool: Pool, before: ExtentKey[]): void {
  if (pool.format.keepsLastCopies) keepLastCopies(pool);
  const known = new Set(before.map(({ end }) => end));
  const lost = lostExtents(pool).filter(({ end }) => !known.has(end));
  if (lost.length === 0) return;
  pool.record.counts.lostExtents += lost.length;
  const sectors = lost.reduce((sum, { size }) => sum + size, 0);
  pool.world.emit?.({
    type: 'data-lost',
    volume: inodeOf(lost[0].end),
    sector: offsetOf(startOf(lost[0])),
    sectors,
  });
}

export function makePool(pool: Pool, members: NewMember[]): void {
  pool.state.format = pool.settings.format;
  for (const member of members) join(pool, member);
  checkpoint(pool, true);
  pool.state.status = 'running';
}

export function addMember(pool: Pool, member: NewMember): void {
  join(pool, member);
  finish(pool, member.index, 'added');
}

export function setStatus(pool: Pool, member: Member, status: MemberStatus): void {
  if (member.hasFailed) throw new InputError(`${member.name} has failed; remove it, and add another`);
  if (status === 'evacuating' && !pool.working.some((other) => other !== member && other.durability > 0))
    throw new InputError(`no other member could take the data of ${member.name}`);
  const lostBefore = lostExtents(pool);
  member.state.status = status;
  for (const point of [...member.state.open.keys()]) closeBucket(pool, member, point);
  settle(pool);
  noteLosses(pool, lostBefore);
  finish(pool, member.index, status);
}

/** Without `force`, only once it holds no replica that is still wanted. */
export function removeMember(pool: Pool, member: Member, force: boolean): void {
  const { index, name, state } = member;
  if (member.isWorking) throw new InputError(`${name} is working; evacuate it first`);
  if (state.sectors.user > 0 && !force)
    throw new InputError(
      `${formatSectors(state.sectors.user)} of replicas on ${name} have no other place yet; wait, add a member, or do without them: member remove ${name} force`,
    );
  const lostBefore = lostExtents(pool);
  for (const key of pool.trees.extents
    .list()
    .filter(({ pointers }) => pointers.some((pointer) => pointer.member === index))) {
    changeOldCopies(pool, key, (pointer) => (pointer.member === index ? null : pointer));
    commitIfFull(pool);
  }
  noteLosses(pool, lostBefore);
  // Its last btree nodes must be accounted for while it is still known.
  if (state.sectors.btree > 0) checkpoint(pool, true);
  for (const tree of TREES.filter((each) => each !== 'extents'))
    for (const key of keysOfMember<Key>(pool.trees[tree], index)) pool.delete(tree, key);
  pool.state.members[index] = null;
  pool.record.damage = pool.record.damage.filter((each) => each.member !== index);
  finish(pool, index, 'removed');
}
