// Images that Linux or make-bcache wrote, as the start of a run. They are only read: whatever the run
// writes goes to the simulator's own store, which lies over them.

import { InputError } from '../base/errors.ts';
import { copyOf } from '../base/plain-data.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { kindOfDevice, readBackingSuperblock } from '../bcache/format/superblock.ts';
import type { FindOptions } from '../bcache/image/find-journal.ts';
import { SetImage } from '../bcache/image/set-image.ts';
import type { Image } from '../media/block-device.ts';
import { ImageError } from '../media/image-error.ts';
import { isPoolMember } from '../pool/format/superblock.ts';
import { isShingledFs } from '../shingledfs/format/layout.ts';
import type { Scenario } from './scenario/scenario.ts';

export interface NamedImage {
  name: string;
  image: Image;
}

export interface ImportedImages {
  cache: Image;
  backings: Image[];
  /** The cache first. */
  names: string[];
  /** The set as it was given, which says what each volume held before the run. */
  set: SetImage;
}

function underName<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof ImageError ? new ImageFault(`${name}: ${error.message}`) : error;
  }
}

/** An image is damaged; the message starts with its name. */
export class ImageFault extends InputError {
  override name = 'ImageFault';
}

/** Tells the cache from the backing devices, which keep their order, and reads the whole set. */
export function importImages(files: NamedImage[], options: FindOptions = {}): ImportedImages {
  const member = files.find(({ image }) => isPoolMember(image));
  if (member)
    throw new InputError(
      `${member.name}: it is a member of a pool, which cannot be opened again; smrlab fsck checks it`,
    );
  const other = files.find(({ image }) => isShingledFs(image));
  if (other)
    throw new InputError(`${other.name}: it is a ShingledFS image, and no bcache device; smrlab fs reads it`);
  const caches = files.filter(({ name, image }) => underName(name, () => kindOfDevice(image)) === 'cache');
  if (caches.length !== 1)
    throw new InputError(
      `one of the images must be a cache device, and ${caches.length === 0 ? 'none is' : `${caches.length} are`}`,
    );
  const [cache] = caches;
  const backings = files.filter((file) => file !== cache);
  const set = underName(cache.name, () => new SetImage(cache.image, options));
  const uuids = backings.map(({ name, image }, i) =>
    underName(name, () => (set.backingVolume(image, i), readBackingSuperblock(image).uuid.join())),
  );
  const repeated = uuids.findIndex((uuid, i) => uuids.indexOf(uuid) < i);
  if (repeated >= 0)
    throw new InputError(`${backings[repeated].name}: the same backing device is given twice`);
  return {
    cache: cache.image,
    backings: backings.map((file) => file.image),
    names: [cache, ...backings].map((file) => file.name),
    set,
  };
}

export function volumesOfImages({ set, backings }: ImportedImages): Image[] {
  return [...backings.map((backing, i) => set.backingVolume(backing, i)), ...set.flashVolumes()];
}

/** `base` with the sizes and stored settings of the images. */
export function scenarioOfImages(base: Scenario, images: ImportedImages): Scenario {
  const { set, backings } = images;
  backings.forEach((backing, i) => set.requireRoomForDirtyData(backing, i));
  const scenario = copyOf(base);
  const { layout, policy, discard } = set.superblock;
  const volumes = volumesOfImages(images);
  if (volumes.length === 0)
    throw new InputError('the cache has no flash-only volume, so give its backing images too');
  Object.assign(scenario.cache, {
    enabled: true,
    size: layout.buckets * layout.bucketSectors * SECTOR_BYTES,
    bucket_size: layout.bucketSectors * SECTOR_BYTES,
    block_size: layout.blockSectors * SECTOR_BYTES,
    cache_replacement_policy: policy,
    discard,
    flash_volumes: set.flashVolumes().length,
    ...(backings.length > 0 && { cache_mode: readBackingSuperblock(backings[0]).mode }),
  });
  scenario.volume = { ...scenario.volume, size: volumes[0].sizeSectors * SECTOR_BYTES, grow: false };
  scenario.disk.count = backings.length;
  return scenario;
}
