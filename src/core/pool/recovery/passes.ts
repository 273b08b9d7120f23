// Mounting a pool from its members alone, pass by pass. The passes here only read, so fsck uses them too.

import { InputError, messageOf } from '../../base/errors.ts';
import { formatCount, plural, SECTOR_BYTES } from '../../base/units.ts';
import { bytesOf } from '../../media/payload.ts';
import { readTree } from '../btree/node-format.ts';
import { readCopy } from '../data/read.ts';
import { decodeEntry, entryAt, type RawEntry } from '../format/entry.ts';
import { checkValue, isDeletion, MAX_EXTENT_SECTORS, TREES, type Key, type Pointer } from '../format/keys.ts';
import { isPoolMember, readSuperblock, versionOf } from '../format/superblock.ts';
import { createMemberState, type Member } from '../member.ts';
import type { Pool } from '../pool.ts';
import { byTree } from '../state.ts';
import { memberName, MOST_MEMBERS } from '../settings.ts';
import type { Btree } from '../btree/btree.ts';

export function naming<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${what}: ${messageOf(error)}`) : error;
  }
}

export function readSuperblocks(pool: Pool): string {
  for (let index = 0; index < MOST_MEMBERS; index++) {
    const device = pool.environment.deviceAt(index);
    // One that was being added when the power failed is still blank.
    if (device && isPoolMember(device))
      pool.state.members[index] = createMemberState(
        naming(memberName(index), () => readSuperblock(device)),
        'working',
      );
  }
  pool.rewire();
  const versions = new Set(pool.members.flatMap(({ device }) => (device ? versionOf(device) : [])));
  if (versions.size === 0) throw new InputError('no member answers');
  if (versions.size > 1) throw new InputError('the members are of different versions');
  [pool.state.format] = versions;
  pool.rewire();
  pool.inParallel(pool.members, (member) =>
    pool.command(member, (device, atUs) => device.read(atUs, 0, 1, [])),
  );
  return `${pool.members.map(({ name }) => name).join(', ')} ${pool.members.length === 1 ? 'answers' : 'answer'}.`;
}

/** The entries in each journal bucket, up to any that is damaged. */
function scanJournal(pool: Pool, member: Member, damaged: string[]): RawEntry[][] {
  const { superblock, journal } = member.state;
  return journal.newestSeq.map((_, slot) => {
    const [entries, first, end] = [
      [] as RawEntry[],
      (slot + 1) * member.bucketSectors,
      (slot + 2) * member.bucketSectors,
    ];
    let sector = first;
    for (
      let entry;
      sector < end &&
      member.device &&
      (entry = entryAt(member.device, superblock.pool, sector, end - sector));
    ) {
      if (entry === 'damaged')
        return (
          damaged.push(
            `${member.name}: the journal entry at byte ${sector * SECTOR_BYTES} has a wrong checksum`,
          ),
          entries
        );
      entries.push(entry);
      sector += Math.ceil(entry.bytes.length / SECTOR_BYTES);
    }
    // A zone may refuse a read past its pointer, so an empty bucket is not read.
    if (sector > first) pool.command(member, (device, atUs) => device.read(atUs, first, sector - first, []));
    return entries;
  });
}

export function readJournal(pool: Pool, damaged: string[] = []): string {
  const { state } = pool;
  const rings = pool.inParallel(pool.members, (member) => scanJournal(pool, member, damaged));
  const all = new Map(
    rings
      .flat(2)
      .sort((a, b) => a.seq - b.seq)
      .map((entry) => [entry.seq, entry]),
  );
  const raw = [...all.values()].findLast(({ isPartial }) => !isPartial);
  if (!raw) throw new InputError('no member that answers has a journal entry');
  const { entries } = state.recovery;
  for (let seq = Math.min(raw.lastSeq, raw.seq); seq <= raw.seq; seq++) {
    const entry = all.get(seq);
    if (!entry)
      throw new InputError(`journal entry ${formatCount(seq)} is needed, and is on no member that answers`);
    entries.push(naming(`journal entry ${formatCount(seq)}`, () => decodeEntry(entry)));
  }
  const { lastSeq, clocks, roots, members } = entries[entries.length - 1];
  Object.assign(state.journal, { seq: ([...all.keys()].at(-1) ?? 0) + 1, lastSeq, clocks, roots });
  pool.members.forEach(({ state: { journal } }, i) => {
    journal.newestSeq = rings[i].map((found) => found.findLast(({ seq }) => seq <= raw.seq)?.seq ?? 0);
    journal.slot = journal.newestSeq.indexOf(Math.max(...journal.newestSeq));
  });
  state.members = members.map((listed, i) => {
    const found = state.members[i];
    if (!listed) return null;
    return found?.superblock.serial === listed.superblock.serial
      ? { ...found, status: listed.status }
      : createMemberState(listed.superblock, 'failed');
  });
  pool.rewire();
  const failed = pool.members.filter((member) => member.hasFailed).map(({ name }) => name);
  const keys = entries.reduce((sum, { updates }) => sum + updates.length, 0);
  return `Entry ${formatCount(raw.seq)} is the newest. The last ${plural(entries.length, 'entry is', 'entries are')} needed, with ${plural(keys, 'key')}.${failed.length > 0 ? ` Failed: ${failed.join(', ')}.` : ''}`;
}

/** Whether it lies within one bucket that can hold data. */
export function isPossible(pool: Pool, { member, sector, length, skip }: Pointer, size: number): boolean {
  const superblock = pool.state.members.at(member)?.superblock;
  if (!superblock || length < Math.max(1, skip + size) || length > MAX_EXTENT_SECTORS) return false;
  const [first, last] = [sector, sector + length - 1].map((at) => Math.floor(at / superblock.bucketSectors));
  return first === last && first > superblock.journalBuckets && first < superblock.buckets;
}

export function readBtrees(pool: Pool): string {
  const { state } = pool;
  const read = (copies: readonly Pointer[]): Uint8Array => {
    if (!copies.every((pointer) => isPossible(pool, pointer, 0)))
      throw new InputError('a pointer to a node leads outside the pool');
    for (const pointer of copies.filter(({ member }) => !pool.member(member).hasFailed)) {
      const data = readCopy(pool, pointer);
      if (data) return bytesOf(data);
    }
    throw new InputError(
      `no sound copy is left of the node at ${copies.map(({ member, sector }) => `byte ${sector * SECTOR_BYTES} of ${memberName(member)}`).join(' and ')}`,
    );
  };
  state.trees = byTree((tree) =>
    naming(`the ${tree} btree`, () =>
      readTree(pool.format, tree, state.journal.roots[TREES.indexOf(tree)], read),
    ),
  );
  pool.rewire();
  const total = (field: 'nodes' | 'keys'): number =>
    TREES.reduce((sum, tree) => sum + state.trees[tree][field], 0);
  return `${TREES.length} btrees have ${plural(total('keys'), 'key')} in ${plural(total('nodes'), 'node')}.`;
}

export function replayJournal(pool: Pool): string {
  const updates = pool.state.recovery.entries.splice(0).flatMap((entry) => entry.updates);
  for (const update of updates) {
    const { tree, key } = update;
    if (!isDeletion(key)) naming('the journal', () => checkValue(update));
    (pool.trees[tree] as Btree<Key>).set(key.end, isDeletion(key) ? null : key);
  }
  return `${plural(updates.length, 'key')} from the journal went into the btrees again.`;
}
