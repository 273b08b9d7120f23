// Checking a pool's images from outside. Nothing is written, and no time passes.

import { InputError } from '../../base/errors.ts';
import { formatSectors, SECTOR_BYTES } from '../../base/units.ts';
import { createWorld } from '../../base/world.ts';
import type { BlockDevice, Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { readCopy } from '../data/read.ts';
import { liveCopies } from '../extents.ts';
import { MIN_BUCKET_BYTES, readSuperblock } from '../format/superblock.ts';
import { Pool } from '../pool.ts';
import { createPoolState } from '../state.ts';
import { createPoolRecord } from '../record.ts';
import { memberName, type PoolSettings } from '../settings.ts';
import { timeOf } from '../../media/completion.ts';
import { checkAllocation, nodePointers } from './check-allocation.ts';
import { naming, readBtrees, readJournal, readSuperblocks, replayJournal } from './passes.ts';

function readOnly(image: Image): BlockDevice {
  const refuse = (): never => {
    throw new Error('fsck writes nothing');
  };
  return {
    sizeSectors: image.sizeSectors,
    peek: (sector, sectors, into) => image.peek(sector, sectors, into),
    read: (atUs, sector, sectors, into) => (image.peek(sector, sectors, into), atUs),
    write: refuse,
    discard: refuse,
    flush: refuse,
    serveUntil: timeOf,
  };
}

function inspect(pool: Pool, faults: string[], notes: string[]): void {
  readSuperblocks(pool);
  readJournal(pool, faults);
  readBtrees(pool);
  replayJournal(pool);
  for (const { fault } of checkAllocation(pool)) faults.push(fault);
  const copies = nodePointers(pool).filter(({ member }) => !pool.member(member).hasFailed);
  const bad = copies.filter((pointer) => !readCopy(pool, pointer));
  let lost = 0;
  for (const key of pool.trees.extents.list()) {
    const live = liveCopies(pool, key);
    const own = live.filter((pointer) => !readCopy(pool, pointer));
    if (own.length === live.length) lost += key.size;
    bad.push(...own);
  }
  for (const { member, sector } of bad)
    faults.push(`${memberName(member)}: the copy at byte ${sector * SECTOR_BYTES} has a wrong checksum`);
  if (lost > 0) faults.push(`no sound copy is left of ${formatSectors(lost)}`);
  for (const { name } of pool.members.filter((member) => member.hasFailed))
    notes.push(`${name} has failed, or was not given`);
}

/** The images are some or all members of one pool, in any order. */
export function checkPool(images: { name: string; image: Image }[]): { faults: string[]; notes: string[] } {
  const [faults, notes, devices] = [[] as string[], [] as string[], new Map<number, BlockDevice>()];
  const pools = new Set<number>();
  for (const { name, image } of images) {
    const superblock = naming(name, () => {
      try {
        return readSuperblock(image);
      } catch (error) {
        if (!(error instanceof ImageError)) throw error;
        return void faults.push(`${name}: ${error.message}`);
      }
    });
    if (!superblock) continue;
    if (pools.add(superblock.pool).size > 1) throw new InputError(`${name}: it belongs to another pool`);
    if (devices.has(superblock.index))
      throw new InputError(`${name}: ${memberName(superblock.index)} is given twice`);
    devices.set(superblock.index, readOnly(image));
  }
  const pool = new Pool(createPoolState(), {
    world: createWorld(0),
    // Reading needs none.
    settings: {} as PoolSettings,
    volumes: 0,
    volumeBlocks: 0,
    leastBucketBytes: MIN_BUCKET_BYTES,
    cleaning: { cleaner: 'greedy' },
    record: createPoolRecord(),
    deviceAt: (index) => devices.get(index) ?? null,
  });
  try {
    inspect(pool, faults, notes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(error.message);
  }
  return { faults, notes };
}
