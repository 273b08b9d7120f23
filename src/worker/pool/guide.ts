// The trip of a request through the pool. It shows one copy on an SSD and one on a hard drive, and counts any others.

import { formatCount, plural } from '../../core/base/units.ts';
import { liveCopies } from '../../core/pool/extents.ts';
import { positionOf, startOf } from '../../core/pool/format/keys.ts';
import { diskSettingsOf } from '../../core/pool/sizing.ts';
import type { PoolStack } from '../../core/pool/stack.ts';
import { DriveLeg, type DriveAddress } from '../follow/drive-leg.ts';
import type { Guide, Tale, Telling } from '../follow/guide.ts';
import { driveMap, twoTiers } from '../follow/maps.ts';
import type { StationId, Stop } from '../follow/trip.ts';
import { DISK_LOCATOR, placeOnDisk, type DiskPlace } from '../questions/disk-locator.ts';

type Held = Required<DriveAddress> & { name: string; isFlash: boolean; isCached: boolean };
type Told = Pick<Telling, 'tell' | 'goOn'>;

function copiesOf({ pool }: PoolStack, { request }: Tale): Held[] {
  const position = positionOf(request.volume, request.sector);
  const key = pool.state.status === 'running' ? pool.trees.extents.at(position) : undefined;
  if (!key) return [];
  return liveCopies(pool, key).map((pointer) => {
    const member = pool.member(pointer.member);
    const { name, isFlash, index: disk } = member;
    const sector = pointer.sector + pointer.skip + position - startOf(key);
    return { disk, sector, bucket: member.bucketOf(pointer), name, isFlash, isCached: pointer.isCached };
  });
}

function placeOf(stack: PoolStack, { disk, sector }: Held): DiskPlace {
  const drive = stack.diskAt(disk);
  return drive ? placeOnDisk(drive, sector) : DISK_LOCATOR.nowhere;
}

function atBucket({ name, bucket, disk, isCached }: Held): Pick<Stop, 'marks' | 'about'> {
  return {
    marks: { bucket: { note: `${name}, no. ${formatCount(bucket)}`, copy: isCached ? 'clean' : 'dirty' } },
    about: { kind: 'band', disk, band: bucket },
  };
}

function tellRead(stack: PoolStack, tale: Tale, leg: DriveLeg): Told {
  const copies = copiesOf(stack, tale);
  const [flash, isHit] = [copies.find(({ isFlash }) => isFlash), tale.request.route === 'hit'];
  const cargo = 'question';
  return {
    tell(events, details) {
      const asked = details.find((detail) => detail.type === 'access' && detail.disk !== undefined)?.disk;
      const slow = copies.filter(({ isFlash }) => !isFlash);
      const source = isHit ? flash : (slow.find(({ disk }) => disk === asked) ?? slow.at(0));
      const way: StationId[] = ['host', 'decision', 'btree'];
      tale.add({
        way,
        cargo,

        shuns: ['btree', isHit ? 'queue' : 'bucket'],
        text: source
          ? `The pool looks these sectors up in its btree, which lists their copies, and picks the quickest: the one on ${source.name}.`
          : 'The pool finds no key for the first of these sectors in its btree, so it reads as zeros.',
        marks: {
          btree: { note: source ? (isHit ? 'hit' : 'miss') : 'no key', copy: source ? 'btree' : null },
        },
      });
      if (!source) return way;
      if (isHit) {
        const text = `The SSD reads the data from bucket ${source.bucket}, and the pool checks it against the key’s checksum.`;
        tale.add({ way: ['btree', 'bucket'], cargo, text, ...atBucket(source) }, true);
        return [...way, 'bucket'];
      }
      leg.hear(events);
      leg.read(['btree'], source, placeOf(stack, source));
      return [...way, ...leg.way];
    },
    goOn() {
      if (isHit || !flash) return false;
      const text = `The pool keeps a cached copy in bucket ${flash.bucket} of ${flash.name}, so the next read of these sectors can be a hit.`;
      tale.add({
        way: ['queue', 'btree', 'bucket'],
        cargo: 'clean',
        cause: 'after a miss',
        text,
        ...atBucket(flash),
      });
      return false;
    },
  };
}

function tellWrite(stack: PoolStack, tale: Tale, leg: DriveLeg, hasBothTiers: boolean): Told {
  const first = copiesOf(stack, tale);
  const flash = first.find(({ isFlash }) => isFlash);
  const isDirect = first.some(({ isFlash }) => !isFlash);
  let isJournalled = false;
  const goOn: Told['goOn'] = (events) => {
    const entry = isJournalled ? undefined : events.find((event) => event.type === 'pool-journal-written');
    if (entry) {
      isJournalled = true;
      const text = `Journal entry ${formatCount(entry.seq)} is written, so the key is no longer only in memory.`;
      const marks: Stop['marks'] = { journal: { note: `entry ${formatCount(entry.seq)}`, copy: 'journal' } };
      tale.add({ way: ['journal'], cargo: null, cause: 'entry written', text, marks });
    }
    leg.hear(events);
    const copies = copiesOf(stack, tale);
    const slow = copies.find(({ isFlash }) => !isFlash);
    if (slow && !isDirect && leg.way.length === 0) {
      const isKept = copies.some(({ disk }) => disk === flash?.disk);
      const text = `Rebalance, the pool’s background work, copies the data to ${slow.name}, and ${isKept ? 'keeps the SSD’s copy as a cache' : 'drops the SSD’s copy'}.`;
      tale.add({
        way: ['bucket', 'mover'],
        cargo: 'dirty',
        cause: 'its turn',
        text,
        marks: { mover: { note: `to ${slow.name}` }, bucket: { copy: isKept ? 'clean' : 'dead' } },
      });
    }
    if (slow) leg.write([isDirect ? 'decision' : 'mover'], slow, placeOf(stack, slow));
    return !isJournalled || ((isDirect || hasBothTiers) && !leg.isHome);
  };
  return {
    goOn,
    tell(events) {
      tale.add({
        way: ['host', 'decision'],
        cargo: 'dirty',
        shuns: !isDirect ? ['decision', 'queue'] : flash ? undefined : ['decision', 'bucket'],
        text: `The pool never overwrites data in place, so it picks fresh room for ${plural(first.length, 'copy', 'copies')}, on ${first.map(({ name }) => name).join(' and ')}.`,
        marks: { decision: { note: plural(first.length, 'copy', 'copies') } },
      });
      if (flash) {
        const text = `The data is appended to bucket ${flash.bucket} of ${flash.name}, which is an SSD.`;
        tale.add({ way: ['decision', 'bucket'], cargo: 'dirty', text, ...atBucket(flash) });
      }
      tale.add({
        way: [flash ? 'bucket' : 'decision', 'journal'],
        cargo: 'key',
        text: 'A key, which lists every copy with its checksum, joins the journal’s open entry in memory.',
        marks: { journal: { note: 'open entry', copy: 'unsaved' } },
      });
      tale.add({
        way: ['journal', 'btree'],
        cargo: 'key',
        text: 'The same key goes into the btree, the index in which later reads will look.',
        marks: { btree: { note: 'extents', copy: 'unsaved' } },
      });
      goOn(events);
      return ['host', 'decision', ...(isDirect ? leg.way : (['bucket'] as const))];
    },
  };
}

export const poolGuide: Guide<PoolStack> = {
  begin(stack, tale) {
    const [hasFlash, hasDrive] = [true, false].map((kind) =>
      stack.pool.working.some(({ isFlash }) => isFlash === kind),
    );
    const kinds = stack.pool.working.flatMap(({ state }) => {
      const { kind } = state.superblock;
      return kind === 'ssd' ? [] : diskSettingsOf(tale.scenario, kind);
    });
    const drive = driveMap(tale, 2, 2, kinds);
    const leg = new DriveLeg(
      tale,
      drive,
      stack.devices.map((_, i) => stack.diskAt(i)),
    );
    const isRead = tale.request.operation === 'read';
    const upper: [StationId, string][] = [
      ['bucket', 'SSD bucket'],
      ['journal', 'Journal'],
      ['btree', 'Btree'],
    ];
    const map = twoTiers({
      isRead,
      decision: isRead ? 'Pool' : 'Which device?',
      upper: upper.slice(hasFlash ? 0 : 1),
      upperDevice: hasFlash ? 'SSD' : 'Index',
      mover: hasFlash && hasDrive ? 'Rebalance' : null,
      drive: hasDrive ? drive : null,
    });
    return {
      map,
      otherWait: 'Other work of the pool',
      ...(isRead ? tellRead(stack, tale, leg) : tellWrite(stack, tale, leg, hasFlash && hasDrive)),
    };
  },
};
