// A cache image, read for looking at and never changed. It needs no allocator and no replay: the leaves and
// then the journal's keys are laid over each other, and only then are the useless keys dropped.

import { sameBytes } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { putExtent, visitExtents, type ExtentMap, type ExtentVisitor } from '../../base/extent-map.ts';
import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { zeroRun, type Payload } from '../../media/payload.ts';
import { bucketOfTag, createKeyMap, genOfTag, kindOfTag, putKey, type BtreeNode } from '../btree/node.ts';
import { KeyKind, pointsToBucket, positionOf, staleness } from '../format/bkey.ts';
import type { Anchors } from '../format/jset.ts';
import { magicsOf } from '../format/magic.ts';
import { readPrioChain, type PrioTable } from '../format/prio-set.ts';
import {
  readBackingSuperblock,
  readCacheSuperblock,
  SUPERBLOCK_SECTOR,
  type BackingSuperblock,
  type CacheSuperblock,
} from '../format/superblock.ts';
import {
  findSlot,
  flashSlotsOf,
  formatUuid,
  hasUsableSize,
  kindOfSlot,
  readUuidTable,
  slotCount,
  type FlashSlot,
  type Slot,
} from '../format/uuid-table.ts';
import { findJournal, type FindOptions, type FoundEntry } from './find-journal.ts';
import { walkTree } from './walk-tree.ts';

export interface SetContents {
  entries: FoundEntry[];
  anchors: Anchors;
  table: PrioTable & { chain: number[] };
  nodes: Map<number, BtreeNode>;
  slots: Slot[];
  /** All keys, the useless ones too. */
  index: ExtentMap;
}

export interface VolumeImage extends Image {
  name: string;
  /** −1 if the cache holds nothing of it. */
  inode: number;
}

function readContents(image: Image, superblock: CacheSuperblock, options: FindOptions): SetContents {
  const { layout, setUuid } = superblock;
  const magics = magicsOf(setUuid);
  const entries = findJournal(image, superblock, magics, options);
  const { anchors } = entries[entries.length - 1];
  const keys = entries.flatMap((entry) => entry.keys);
  const table = readPrioChain(image, layout, magics, anchors.firstPrioBucket);
  const nodes = walkTree({ image, layout, magics }, table, { anchors, keys });
  const index = createKeyMap();
  let start = 0;
  for (const node of nodes.values()) {
    if (node.kind !== 'leaf') continue;
    visitExtents(node.keys, start, node.key.end, (...extent) => putExtent(index, ...extent));
    start = node.key.end;
  }
  for (const key of keys) putKey(index, key, layout);
  return { entries, anchors, table, nodes, slots: readUuidTable(image, anchors.uuidTable), index };
}

export class SetImage {
  readonly superblock: CacheSuperblock;
  /** Null for a cache that has never been registered. */
  readonly contents: SetContents | null;

  constructor(
    readonly image: Image,
    options: FindOptions = {},
  ) {
    this.superblock = readCacheSuperblock(image);
    this.contents = this.superblock.isFormatted ? readContents(image, this.superblock, options) : null;
  }

  private get flashSlots(): (FlashSlot & { name: string })[] {
    return flashSlotsOf(this.contents?.slots ?? []).map((slot, i) => ({ ...slot, name: `flash${i}` }));
  }

  private tableFault(check: string): ImageError {
    return new ImageError('Uuid table', this.contents?.anchors.uuidTable.cacheSector ?? 0, check);
  }

  private sizeFault({ inode, sectors }: FlashSlot): ImageError {
    return this.tableFault(
      `the flash-only volume in slot ${inode} has ${sectors} sectors, ${sectors === 0 ? 'so Linux starts neither it nor later ones' : 'and only volumes under 128 TiB can be opened'}`,
    );
  }

  /** The uuid table has no checksum, so it is held against the keys. Each fault concerns only its own slot. */
  slotFaults(): string[] {
    const faults = this.flashSlots.filter((slot) => !hasUsableSize(slot)).map((slot) => this.sizeFault(slot));
    for (let inode = 0; inode < slotCount(this.superblock.layout); inode++) {
      if (kindOfSlot(this.contents?.slots.at(inode)) !== 'free') continue;
      this.visitLive(positionOf(inode, 0), positionOf(inode + 1, 0), () => {
        faults.push(this.tableFault(`slot ${inode} is free, and yet has keys`));
        return true;
      });
    }
    return faults.map((fault) => fault.message);
  }

  /** What the cache holds under a slot, from `firstSector` on. */
  cachedSectors(inode: number, firstSector: number = 0): { all: number; dirty: number } {
    const sectors = { all: 0, dirty: 0 };
    if (inode < 0) return sectors;
    this.visitLive(positionOf(inode, firstSector), positionOf(inode + 1, 0), (start, end, _shift, tag) => {
      sectors.all += end - start;
      if (kindOfTag(tag) === KeyKind.Dirty) sectors.dirty += end - start;
    });
    return sectors;
  }

  /** Visits the keys that lead to data. */
  visitLive(start: number, end: number, visitor: ExtentVisitor): void {
    if (!this.contents) return;
    const { index, table } = this.contents;
    visitExtents(index, start, end, (from, to, shift, tag) => {
      const isLive =
        pointsToBucket(kindOfTag(tag)) && staleness(table.gen[bucketOfTag(tag)], genOfTag(tag)) === 0;
      return isLive && visitor(from, to, shift, tag);
    });
  }

  /** The slot whose keys count for a backing device, as Linux would decide on attaching it; or −1. */
  inodeOf({ uuid, setUuid, state }: BackingSuperblock): number {
    if (state !== 'clean' && state !== 'dirty') return -1;
    const isMember = sameBytes(setUuid, this.superblock.setUuid);
    const inode = isMember ? findSlot(this.contents?.slots ?? [], uuid) : -1;
    if (inode >= 0 || state === 'clean') return inode;
    const cause = isMember
      ? 'the cache’s uuid table does not name it'
      : `it belongs to another cache set, ${formatUuid(setUuid)}`;
    throw new ImageError('Backing superblock', SUPERBLOCK_SECTOR, `the device is dirty, and ${cause}`);
  }

  private volume(
    name: string,
    inode: number,
    under: Image | null,
    offset: number,
    sizeSectors: number,
  ): VolumeImage {
    const peek = (sector: number, sectors: number, into: Payload): void => {
      const first = positionOf(Math.max(0, inode), 0);
      const hole = (from: number, to: number): void =>
        under ? under.peek(from - first, to - from, into) : void into.push(zeroRun(to - from));
      let position = first + offset + sector;
      const end = position + sectors;
      if (inode >= 0) {
        this.visitLive(position, end, (from, to, shift) => {
          if (from > position) hole(position, from);
          this.image.peek(from + shift, to - from, into);
          position = to;
        });
      }
      if (position < end) hole(position, end);
    };
    return { name, inode, sizeSectors, peek };
  }

  backingVolume(backing: Image, index: number): VolumeImage {
    const superblock = readBackingSuperblock(backing);
    const { dataOffset } = superblock;
    return this.volume(
      `backing${index}`,
      this.inodeOf(superblock),
      backing,
      dataOffset,
      backing.sizeSectors - dataOffset,
    );
  }

  /** For those who use the volume, and would lose that data without a word. */
  requireRoomForDirtyData(backing: Image, index: number): void {
    const inode = this.inodeOf(readBackingSuperblock(backing));
    if (this.cachedSectors(inode, backing.sizeSectors).dirty > 0)
      throw new InputError(
        `the cache has dirty data past the end of backing${index}, which may be truncated`,
      );
  }

  /** Those that can be opened. One that was shrunk keeps its keys past its end, as it does in Linux. */
  flashVolumes(): VolumeImage[] {
    return this.flashSlots
      .filter(hasUsableSize)
      .map(({ name, inode, sectors }) => this.volume(name, inode, null, 0, sectors));
  }

  /** `backings` are numbered in the order given. */
  volumeNamed(name: string, backings: Image[]): VolumeImage {
    const names = [...backings.map((_, i) => `backing${i}`), ...this.flashSlots.map((slot) => slot.name)];
    const index = names.indexOf(name);
    if (index < 0)
      throw new InputError(`there is no volume “${name}”; these images hold ${names.join(', ') || 'none'}`);
    if (index < backings.length) {
      this.requireRoomForDirtyData(backings[index], index);
      return this.backingVolume(backings[index], index);
    }
    const slot = this.flashSlots[index - backings.length];
    if (!hasUsableSize(slot)) throw this.sizeFault(slot);
    return this.volume(name, slot.inode, null, 0, slot.sectors);
  }
}
