// The checks that go beyond being able to read an image: whether its parts agree with each other.

import { sameBytes } from '../../base/bytes.ts';
import { createExtentMap, putExtent, visitExtents } from '../../base/extent-map.ts';
import { formatBytes, plural, SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../btree/node.ts';
import { inodeOf, KeyKind, pointsToBucket, positionOf, staleness } from '../format/bkey.ts';
import { bucketOf, LINUX_MIN_BUCKETS } from '../format/layout.ts';
import { readBackingSuperblock } from '../format/superblock.ts';
import { formatUuid, kindOfSlot, uuidOfSlot } from '../format/uuid-table.ts';
import { discardedEntries } from './find-journal.ts';
import type { SetContents, SetImage } from './set-image.ts';

const MAX_STALENESS = 96;
const MOST_FINDINGS = 100;

export class Findings {
  /** Data is wrong or at risk, or Linux would refuse the set. */
  readonly faults: string[] = [];
  readonly notes: string[] = [];

  fault(text: string): void {
    if (this.faults.length < MOST_FINDINGS && !this.faults.includes(text)) this.faults.push(text);
  }
}

function checkBuckets(
  set: SetImage,
  { anchors, table, nodes, index, slots }: SetContents,
  findings: Findings,
): void {
  const { layout } = set.superblock;
  const at = (bucket: number): string =>
    `Bucket ${bucket} at byte ${bucket * layout.bucketSectors * SECTOR_BYTES}`;
  const uses = new Map<number, string>();
  const claim = (bucket: number, use: string): void => {
    if (uses.has(bucket)) findings.fault(`${at(bucket)}: it holds both ${uses.get(bucket)} and ${use}`);
    uses.set(bucket, use);
  };
  for (let slot = 0; slot < layout.journalBuckets; slot++) claim(layout.firstBucket + slot, 'the journal');
  for (const bucket of table.chain) claim(bucket, 'priorities');
  claim(bucketOf(layout, anchors.uuidTable.cacheSector), 'the uuid table');
  for (const { bucket, key } of nodes.values()) {
    claim(bucket, 'a btree node');
    if (staleness(table.gen[bucket], key.gen) > 0)
      findings.fault(`${at(bucket)}: the root’s pointer is stale`);
  }

  const taken = createExtentMap();
  let staleDirtyKeys = 0;
  visitExtents(index, 0, Infinity, (start, end, shift, tag) => {
    if (!pointsToBucket(kindOfTag(tag))) return;
    const bucket = bucketOfTag(tag);
    const stale = staleness(table.gen[bucket], genOfTag(tag));
    if (stale > MAX_STALENESS)
      findings.fault(
        `${at(bucket)}: a key is stale by ${stale} generations, and Linux allows ${MAX_STALENESS}`,
      );
    if (stale > 0 && kindOfTag(tag) === KeyKind.Dirty && kindOfSlot(slots.at(inodeOf(start))) !== 'retired')
      staleDirtyKeys++;
    if (stale > 0) return;
    if (uses.has(bucket)) findings.fault(`${at(bucket)}: it holds both ${uses.get(bucket)} and data`);
    putExtent(taken, start + shift, end + shift, 0, 0, () =>
      findings.fault(`${at(bucket)}: two live keys point to the same sectors`),
    );
  });
  if (staleDirtyKeys > 0)
    findings.notes.push(
      `${plural(staleDirtyKeys, 'dirty key is', 'dirty keys are')} stale. A replay can do that to keys that had been written back; otherwise their data is lost.`,
    );
}

/** Returns the device's slot, or −1. */
function checkBacking(set: SetImage, backing: Image, name: string, findings: Findings): number {
  const superblock = readBackingSuperblock(backing);
  const inode = set.inodeOf(superblock);
  if (superblock.state === 'inconsistent')
    findings.notes.push(`${name} was run without its cache, so any dirty data that it had is lost.`);
  if (inode < 0) return inode;
  if (superblock.blockSectors < set.superblock.layout.blockSectors)
    findings.fault(`Backing superblock at byte 4096: the blocks of ${name} are smaller than the cache’s`);
  const first = positionOf(inode, 0);
  let [dirtyKeys, differingKeys, outsideKeys] = [0, 0, 0];
  set.visitLive(first, positionOf(inode + 1, 0), (start, end, shift, tag) => {
    if (start < first + superblock.dataOffset || end > first + backing.sizeSectors) {
      if (outsideKeys++ > 0) return;
      findings.fault(
        `Bucket ${bucketOfTag(tag)} at byte ${(start + shift) * SECTOR_BYTES}: its key lies outside ${name}, which may be truncated`,
      );
    } else if (kindOfTag(tag) === KeyKind.Dirty) {
      dirtyKeys++;
    } else if (
      !sameBytes(
        peekBytes(set.image, start + shift, end - start),
        peekBytes(backing, start - first, end - start),
      )
    ) {
      differingKeys++;
    }
  });
  if (dirtyKeys > 0 && superblock.state === 'clean')
    findings.notes.push(
      `${name} is marked clean, but has ${plural(dirtyKeys, 'dirty key')}; Linux would read it rightly, and not write it back.`,
    );
  if (differingKeys > 0)
    findings.notes.push(
      `${plural(differingKeys, 'clean key')} of ${name} hold other data than the disk. A power cut does that to unflushed writes; otherwise the data is damaged.`,
    );
  return inode;
}

/** What looks like damage, and is what Linux leaves. */
function noteOddities(set: SetImage, { entries }: SetContents, findings: Findings): void {
  const discarded = discardedEntries(entries);
  if (discarded > 0)
    findings.notes.push(
      `The journal lacks its oldest ${plural(discarded, 'entry', 'entries')}. With discard on that is normal: entries are discarded once their keys are in the btree.`,
    );
  for (const { name, inode, sizeSectors } of set.flashVolumes()) {
    const { all } = set.cachedSectors(inode, sizeSectors);
    if (all > 0)
      findings.notes.push(
        `${name} has ${formatBytes(all * SECTOR_BYTES)} of data past its end. Linux keeps that when a volume is shrunk.`,
      );
  }
}

/** A null stands for a backing image that cannot be used, so that the others keep their numbers. */
export function checkSet(set: SetImage, backings: (Image | null)[]): Findings {
  const findings = new Findings();
  const { buckets } = set.superblock.layout;
  if (buckets < LINUX_MIN_BUCKETS)
    findings.notes.push(`The cache has ${buckets} buckets, and Linux needs ${LINUX_MIN_BUCKETS}.`);
  for (const fault of set.slotFaults()) findings.fault(fault);
  if (set.contents) {
    checkBuckets(set, set.contents, findings);
    noteOddities(set, set.contents, findings);
  } else findings.notes.push('The cache has never been registered, and is empty.');
  const given = backings.map((backing, i) => backing && checkBacking(set, backing, `backing${i}`, findings));
  set.contents?.slots.forEach((slot, inode) => {
    if (kindOfSlot(slot) === 'backing' && !given.includes(inode))
      findings.notes.push(
        `Backing device ${formatUuid(uuidOfSlot(slot))}, in slot ${inode}, is not attached among these images, and was not checked.`,
      );
  });
  return findings;
}
