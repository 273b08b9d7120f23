// A cache set's images in figures, as `smrlab inspect` prints them. Programs read these names.

import { quote } from '../../base/errors.ts';
import { formatBytes, formatCount, plural, SECTOR_BYTES } from '../../base/units.ts';
import type { Image } from '../../media/block-device.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../btree/node.ts';
import { inodeOf, KeyKind, positionOf } from '../format/bkey.ts';
import { labelOfDevice, readBackingSuperblock } from '../format/superblock.ts';
import { formatUuid, kindOfSlot, labelOfSlot, uuidOfSlot } from '../format/uuid-table.ts';
import type { SetImage, VolumeImage } from './set-image.ts';

interface CachedData {
  cachedBytes: number;
  dirtyBytes: number;
}

/** All that a backing image says by itself. */
export interface BackingDescription {
  name: string;
  label: string;
  bytes: number;
  backing: {
    uuid: string;
    /** Null if it is attached to no cache set. */
    setUuid: string | null;
    state: string;
    cache_mode: string;
    block_size: number;
    dataOffsetSectors: number;
  };
}

interface VolumeDescription extends Omit<BackingDescription, 'backing'>, CachedData {
  inode: number | null;
  /** The part of the cached data that lies past the end, as after a shrink. */
  bytesPastEnd: number;
  backing?: BackingDescription['backing'];
}

export interface SetDescription {
  setUuid: string;
  nbuckets: number;
  bucket_size: number;
  block_size: number;
  cache_replacement_policy: string;
  volumes: VolumeDescription[];
  /** The backing devices that the cache knows, and that are not attached among the images. */
  absentBackings: ({ uuid: string; label: string; inode: number } & CachedData)[];
  buckets: { dirty: number; clean: number; metadata: number; unused: number };
  journal: { seq: number; lastSeq: number; byteOffset: number; keys: number }[];
  nodes: { bucket: number; level: number; bsets: number; keys: number; writtenBytes: number }[];
  /** `sector` is the key's own, so for a backing device it includes the data offset. */
  keys?: {
    inode: number;
    sector: number;
    sectors: number;
    cacheSector: number;
    gen: number;
    dirty: boolean;
  }[];
}

export function describeBacking(image: Image, index: number): BackingDescription {
  const superblock = readBackingSuperblock(image);
  const { uuid, setUuid, state, mode, blockSectors, dataOffset } = superblock;
  return {
    name: `backing${index}`,
    label: labelOfDevice(superblock),
    bytes: (image.sizeSectors - dataOffset) * SECTOR_BYTES,
    backing: {
      uuid: formatUuid(uuid),
      setUuid: setUuid.some(Boolean) ? formatUuid(setUuid) : null,
      state,
      cache_mode: mode,
      block_size: blockSectors * SECTOR_BYTES,
      dataOffsetSectors: dataOffset,
    },
  };
}

function describeVolumes(
  set: SetImage,
  backings: (Image | null)[],
): Pick<SetDescription, 'volumes' | 'absentBackings'> {
  const slots = set.contents?.slots ?? [];
  const cachedData = (inode: number): CachedData => {
    const { all, dirty } = set.cachedSectors(inode);
    return { cachedBytes: all * SECTOR_BYTES, dirtyBytes: dirty * SECTOR_BYTES };
  };
  const describe = (
    { name, inode, sizeSectors }: VolumeImage,
    endSector: number,
  ): Omit<VolumeDescription, 'label'> => ({
    name,
    bytes: sizeSectors * SECTOR_BYTES,
    inode: inode < 0 ? null : inode,
    ...cachedData(inode),
    bytesPastEnd: set.cachedSectors(inode, endSector).all * SECTOR_BYTES,
  });
  const volumes = [
    ...backings.flatMap((image, i) =>
      image
        ? { ...describe(set.backingVolume(image, i), image.sizeSectors), ...describeBacking(image, i) }
        : [],
    ),
    ...set.flashVolumes().map((volume) => ({
      ...describe(volume, volume.sizeSectors),
      label: labelOfSlot(slots[volume.inode]),
    })),
  ];
  const absentBackings = slots.flatMap((slot, inode) =>
    kindOfSlot(slot) === 'backing' && volumes.every((volume) => volume.inode !== inode)
      ? { uuid: formatUuid(uuidOfSlot(slot)), label: labelOfSlot(slot), inode, ...cachedData(inode) }
      : [],
  );
  return { volumes, absentBackings };
}

/** A null stands for a backing image that cannot be used, so that the others keep their numbers. */
export function describeSet(
  set: SetImage,
  backings: (Image | null)[],
  { withKeys = false }: { withKeys?: boolean },
): SetDescription {
  const { layout, setUuid, policy } = set.superblock;
  const { entries = [], nodes = new Map<never, never>() } = set.contents ?? {};
  const holdsData = new Uint8Array(layout.buckets);
  const holdsDirtyData = new Uint8Array(layout.buckets);
  const keys: SetDescription['keys'] = withKeys ? [] : undefined;
  set.visitLive(0, Infinity, (start, end, shift, tag) => {
    const [inode, dirty] = [inodeOf(start), kindOfTag(tag) === KeyKind.Dirty];
    holdsData[bucketOfTag(tag)] = 1;
    if (dirty) holdsDirtyData[bucketOfTag(tag)] = 1;
    keys?.push({
      inode,
      sector: start - positionOf(inode, 0),
      sectors: end - start,
      cacheSector: start + shift,
      gen: genOfTag(tag),
      dirty,
    });
  });
  const [used, dirty] = [holdsData, holdsDirtyData].map((flags) =>
    flags.reduce((sum, flag) => sum + flag, 0),
  );
  const metadata =
    layout.firstBucket + (set.contents ? layout.journalBuckets + layout.prioBuckets + 1 + nodes.size : 0);
  return {
    setUuid: formatUuid(setUuid),
    nbuckets: layout.buckets,
    bucket_size: layout.bucketSectors * SECTOR_BYTES,
    block_size: layout.blockSectors * SECTOR_BYTES,
    cache_replacement_policy: policy,
    ...describeVolumes(set, backings),
    buckets: {
      dirty,
      clean: used - dirty,
      metadata,
      unused: layout.buckets - used - metadata,
    },
    journal: entries.map((entry) => ({
      seq: entry.seq,
      lastSeq: entry.lastSeq,
      byteOffset: entry.sector * SECTOR_BYTES,
      keys: entry.keys.length,
    })),
    nodes: [...nodes.values()].map((node) => ({
      bucket: node.bucket,
      level: node.level,
      bsets: node.writtenBsets,
      keys: node.kind === 'leaf' ? node.keys.size : node.children.length,
      writtenBytes: node.writtenBlocks * layout.blockSectors * SECTOR_BYTES,
    })),
    keys,
  };
}

function titleOf(name: string, label: string): string {
  return label === '' ? name : `${name} ${quote(label)}`;
}

function settingsText({ state, cache_mode, dataOffsetSectors }: BackingDescription['backing']): string {
  return `${state}, ${cache_mode}, data from sector ${dataOffsetSectors}`;
}

function cachedText({ cachedBytes, dirtyBytes }: CachedData): string {
  return `${formatBytes(cachedBytes)} cached, ${formatBytes(dirtyBytes)} dirty`;
}

function volumeLine(volume: VolumeDescription): string {
  const { name, label, bytes, bytesPastEnd, backing } = volume;
  const pastEnd = bytesPastEnd > 0 ? `, ${formatBytes(bytesPastEnd)} past its end` : '';
  return `${titleOf(name, label)}: ${formatBytes(bytes)}, ${cachedText(volume)}${pastEnd}; ${backing ? settingsText(backing) : 'flash-only'}`;
}

/** For a backing image that was given without its cache. */
export function backingLines({ name, label, bytes, backing }: BackingDescription): string[] {
  const { uuid, setUuid, state, block_size } = backing;
  return [
    `${titleOf(name, label)}: ${formatBytes(bytes)}; ${settingsText(backing)}`,
    `  device ${uuid}, blocks of ${formatBytes(block_size)}`,
    setUuid === null
      ? '  It belongs to no cache set.'
      : state === 'dirty'
        ? `  Its newest data is in cache set ${setUuid}. Give that cache’s image too, to see how much.`
        : `  It belongs to cache set ${setUuid}.`,
  ];
}

export function descriptionLines(set: SetDescription): string[] {
  const { journal, nodes } = set;
  return [
    `cache set ${set.setUuid}: ${formatCount(set.nbuckets)} buckets of ${formatBytes(set.bucket_size)}, blocks of ${formatBytes(set.block_size)}, ${set.cache_replacement_policy}`,
    ...set.volumes.map(volumeLine),
    ...set.absentBackings.map(
      (absent) =>
        `${titleOf(`backing device ${absent.uuid}`, absent.label)}: ${cachedText(absent)}; not attached among these images`,
    ),
    `buckets: ${Object.entries(set.buckets)
      .map(([use, count]) => `${formatCount(count)} ${use}`)
      .join(', ')}`,
    journal.length > 0
      ? `journal: entries ${journal[0].seq} to ${journal[journal.length - 1].seq}, with ${plural(
          journal.reduce((sum, entry) => sum + entry.keys, 0),
          'key',
        )}`
      : 'journal: none yet',
    `btree: ${plural(nodes.length, 'node')}`,
    ...nodes.map(
      ({ bucket, level, bsets, keys, writtenBytes }) =>
        `${'  '.repeat(nodes[0].level - level + 1)}bucket ${bucket}: ${plural(keys, level > 0 ? 'child' : 'key', level > 0 ? 'children' : 'keys')} in ${plural(bsets, 'bset')}, ${formatBytes(writtenBytes)}`,
    ),
    ...(set.keys ?? []).map(
      ({ inode, sector, sectors, cacheSector, gen, dirty }) =>
        `key ${inode}:${sector}+${sectors} -> ${cacheSector} gen ${gen}${dirty ? ' dirty' : ''}`,
    ),
  ];
}
