// A cache image, read for looking at and never changed. It needs no allocator and no replay: the leaves and
// then the journal's keys are laid over each other, and only then are the useless keys dropped.

import { sameBytes } from '../../base/bytes.ts';
import { InputError } from '../../base/errors.ts';
import { putExtent, visitExtents, type ExtentMap, type ExtentVisitor } from '../../base/extent-map.ts';
import { TIB, SECTOR_BYTES } from '../../base/units.ts';
import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { zeroRun, type Payload } from '../../media/payload.ts';
import { bucketOfTag, createKeyMap, genOfTag, kindOfTag, putKey, type BtreeNode } from '../btree/node.ts';
import { inodeOf, KeyKind, pointsToBucket, positionOf, staleness } from '../format/bkey.ts';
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
  flashVolumesOf,
  formatUuid,
  kindOfSlot,
  readUuidTable,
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

const MAX_FLASH_SECTORS = (64 * TIB) / SECTOR_BYTES;

function readContents(image: Image, { layout, setUuid }: CacheSuperblock, options: FindOptions): SetContents {
  const magics = magicsOf(setUuid);
  const entries = findJournal(image, layout, magics, options);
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
    this.checkUuidTable();
  }

  /** The table has no checksum, so it is held against the keys. */
  private checkUuidTable(): void {
    if (!this.contents) return;
    const { slots, anchors } = this.contents;
    const fail = (check: string): ImageError =>
      new ImageError('Uuid table', anchors.uuidTable.cacheSector, check);
    const flashEnds = new Map(flashVolumesOf(slots).map(({ inode, sectors }) => [inode, sectors]));
    for (const [inode, sectors] of flashEnds)
      if (sectors === 0 || sectors > MAX_FLASH_SECTORS)
        throw fail(`the flash-only volume in slot ${inode} has ${sectors} sectors`);
    this.visitLive(0, Infinity, (start, end) => {
      const inode = inodeOf(start);
      if (kindOfSlot(slots.at(inode)) === 'free') throw fail(`slot ${inode} is free, and yet has keys`);
      if (end > positionOf(inode, flashEnds.get(inode) ?? Infinity))
        throw fail(`the flash-only volume in slot ${inode} has keys past its end`);
    });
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
    if (inode < 0) return;
    this.visitLive(
      positionOf(inode, backing.sizeSectors),
      positionOf(inode + 1, 0),
      (_start, _end, _shift, tag) => {
        if (kindOfTag(tag) === KeyKind.Dirty)
          throw new InputError(
            `the cache has dirty data past the end of backing${index}, which may be truncated`,
          );
      },
    );
  }

  flashVolumes(): VolumeImage[] {
    return flashVolumesOf(this.contents?.slots ?? []).map(({ inode, sectors }, i) =>
      this.volume(`flash${i}`, inode, null, 0, sectors),
    );
  }

  /** `backings` are numbered in the order given. */
  volumeNamed(name: string, backings: Image[]): VolumeImage {
    const names = [
      ...backings.map((_, i) => `backing${i}`),
      ...this.flashVolumes().map((volume) => volume.name),
    ];
    const index = names.indexOf(name);
    if (index >= 0 && index < backings.length) this.requireRoomForDirtyData(backings[index], index);
    if (index < 0)
      throw new InputError(`there is no volume “${name}”; these images hold ${names.join(', ') || 'none'}`);
    return index < backings.length
      ? this.backingVolume(backings[index], index)
      : this.flashVolumes()[index - backings.length];
  }
}
