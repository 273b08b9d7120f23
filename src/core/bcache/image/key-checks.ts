// What must hold of any key that is read from an image, before it is followed.

import { ImageError } from '../../media/image-error.ts';
import { inodeOf, KeyKind, pointsToBucket, startOf, type BKey } from '../format/bkey.ts';
import { bucketOf, type Layout } from '../format/layout.ts';
import { slotCount } from '../format/uuid-table.ts';

function checkPointer(key: BKey, layout: Layout, structure: string, sector: number): void {
  const bucket = bucketOf(layout, key.cacheSector);
  if (bucket < layout.firstBucket || bucket >= layout.buckets) {
    throw new ImageError(structure, sector, `a key points to bucket ${bucket}, which cannot hold data`);
  }
  if (key.cacheSector + key.sectors > (bucket + 1) * layout.bucketSectors) {
    throw new ImageError(structure, sector, `a key runs past the end of bucket ${bucket}`);
  }
}

/** `sector` is where the structure that holds the key lies. */
export function checkMetadataKey(key: BKey, layout: Layout, structure: string, sector: number): void {
  if (key.kind !== KeyKind.Clean || key.sectors === 0)
    throw new ImageError(structure, sector, 'a key to metadata is empty, dirty or has no pointer');
  checkPointer(key, layout, structure, sector);
}

export function checkDataKey(key: BKey, layout: Layout, structure: string, sector: number): void {
  const inode = inodeOf(key.end);
  if (key.sectors === 0 || startOf(key) < 0 || inodeOf(startOf(key)) !== inode)
    throw new ImageError(structure, sector, 'a key is empty, or starts before its volume');
  if (inode >= slotCount(layout))
    throw new ImageError(
      structure,
      sector,
      `a key names volume ${inode}, and the uuid table has no such slot`,
    );
  if (pointsToBucket(key.kind)) checkPointer(key, layout, structure, sector);
}
