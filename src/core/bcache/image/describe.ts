// A cache set's images in figures, as `smrlab inspect` prints them. Programs read these names.

import { formatBytes, formatCount, plural, SECTOR_BYTES } from '../../base/units.ts';
import type { Image } from '../../media/block-device.ts';
import { bucketOfTag, genOfTag, kindOfTag } from '../btree/node.ts';
import { inodeOf, KeyKind, positionOf } from '../format/bkey.ts';
import { readBackingSuperblock } from '../format/superblock.ts';
import { formatUuid } from '../format/uuid-table.ts';
import type { SetImage } from './set-image.ts';

interface VolumeDescription {
  name: string;
  bytes: number;
  inode: number | null;
  cachedBytes: number;
  dirtyBytes: number;
  backing?: { uuid: string; state: string; cache_mode: string; dataOffsetSectors: number };
}

export interface SetDescription {
  setUuid: string;
  nbuckets: number;
  bucket_size: number;
  block_size: number;
  cache_replacement_policy: string;
  volumes: VolumeDescription[];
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

export function describeSet(
  set: SetImage,
  backings: Image[],
  { withKeys = false }: { withKeys?: boolean },
): SetDescription {
  const { layout, setUuid, policy } = set.superblock;
  const { entries = [], nodes = new Map<never, never>() } = set.contents ?? {};
  const volumes = [...backings.map((backing, i) => set.backingVolume(backing, i)), ...set.flashVolumes()].map(
    ({ name, inode, sizeSectors }, i): VolumeDescription => {
      const own = i < backings.length ? readBackingSuperblock(backings[i]) : null;
      const backing = own
        ? {
            uuid: formatUuid(own.uuid),
            state: own.state,
            cache_mode: own.mode,
            dataOffsetSectors: own.dataOffset,
          }
        : undefined;
      return {
        name,
        bytes: sizeSectors * SECTOR_BYTES,
        inode: inode < 0 ? null : inode,
        cachedBytes: 0,
        dirtyBytes: 0,
        backing,
      };
    },
  );
  const [used, dirtyBuckets] = [new Set<number>(), new Set<number>()];
  const keys: SetDescription['keys'] = withKeys ? [] : undefined;
  set.visitLive(0, Infinity, (start, end, shift, tag) => {
    const [inode, dirty] = [inodeOf(start), kindOfTag(tag) === KeyKind.Dirty];
    const volume = volumes.find((each) => each.inode === inode) ?? { cachedBytes: 0, dirtyBytes: 0 };
    volume.cachedBytes += (end - start) * SECTOR_BYTES;
    volume.dirtyBytes += dirty ? (end - start) * SECTOR_BYTES : 0;
    used.add(bucketOfTag(tag));
    if (dirty) dirtyBuckets.add(bucketOfTag(tag));
    keys?.push({
      inode,
      sector: start - positionOf(inode, 0),
      sectors: end - start,
      cacheSector: start + shift,
      gen: genOfTag(tag),
      dirty,
    });
  });
  const metadata =
    layout.firstBucket + (set.contents ? layout.journalBuckets + layout.prioBuckets + 1 + nodes.size : 0);
  return {
    setUuid: formatUuid(setUuid),
    nbuckets: layout.buckets,
    bucket_size: layout.bucketSectors * SECTOR_BYTES,
    block_size: layout.blockSectors * SECTOR_BYTES,
    cache_replacement_policy: policy,
    volumes,
    buckets: {
      dirty: dirtyBuckets.size,
      clean: used.size - dirtyBuckets.size,
      metadata,
      unused: layout.buckets - used.size - metadata,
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

export function descriptionLines(set: SetDescription): string[] {
  const { journal, nodes } = set;
  const volumeLine = ({ name, bytes, cachedBytes, dirtyBytes, backing }: VolumeDescription): string =>
    `${name}: ${formatBytes(bytes)}, ${formatBytes(cachedBytes)} cached, ${formatBytes(dirtyBytes)} dirty; ${backing ? `${backing.state}, ${backing.cache_mode}, data from sector ${backing.dataOffsetSectors}` : 'flash-only'}`;
  return [
    `cache set ${set.setUuid}: ${formatCount(set.nbuckets)} buckets of ${formatBytes(set.bucket_size)}, blocks of ${formatBytes(set.block_size)}, ${set.cache_replacement_policy}`,
    ...set.volumes.map(volumeLine),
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
