// Images that Linux or make-bcache wrote, as the start of a run. They are only read: whatever the run
// writes goes to the simulator's own store, which lies over them.

import { InputError } from '../../base/errors.ts';
import { formatCount, plural, SECTOR_BYTES } from '../../base/units.ts';
import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import type { Findings, ImportedImages, NamedImage } from '../../system/images.ts';
import type { BcacheScenario } from '../fields.ts';
import { MAX_BUCKETS, MIN_BLOCKS_PER_BUCKET, type Layout } from '../format/layout.ts';
import { kindOfDevice, readBackingSuperblock } from '../format/superblock.ts';
import type { FindOptions } from './find-journal.ts';
import { checkSet } from './fsck.ts';
import { SetImage } from './set-image.ts';

/** Turns an image's damage into an ImageFault. */
export function underName<T>(name: string, read: () => T): T {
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

/** A backing image that cannot be used has a fault, which concerns no other volume. */
export interface FoundBacking extends NamedImage {
  fault: ImageFault | null;
}

export interface FoundSet {
  cache: NamedImage;
  set: SetImage;
  backings: FoundBacking[];
}

function faultOf(name: string, check: () => unknown): ImageFault | null {
  try {
    underName(name, check);
    return null;
  } catch (error) {
    if (error instanceof ImageFault) return error;
    throw error;
  }
}

/** Those whose superblock says so. */
export function cachesAmong(files: NamedImage[]): NamedImage[] {
  return files.filter(
    ({ name, image }) => !faultOf(name, () => kindOfDevice(image)) && kindOfDevice(image) === 'cache',
  );
}

/** Tells the cache from the backing devices, which keep their order, and reads the whole set. */
export function findSet(files: NamedImage[], options: FindOptions = {}): FoundSet {
  const caches = cachesAmong(files);
  // If there is none, the likely cause is a damaged superblock.
  for (const { name, image } of caches.length === 0 ? files : []) underName(name, () => kindOfDevice(image));
  if (caches.length !== 1)
    throw new InputError(
      `one of the images must be a cache device, and ${caches.length === 0 ? 'none is' : `${caches.length} are`}`,
    );
  const [cache] = caches;
  const set = underName(cache.name, () => new SetImage(cache.image, options));
  const backings = files
    .filter((file) => file !== cache)
    .map((file, i) => ({ ...file, fault: faultOf(file.name, () => set.backingVolume(file.image, i)) }));
  const usable = backings.filter(({ fault }) => !fault);
  const uuids = usable.map(({ image }) => readBackingSuperblock(image).uuid.join());
  const repeated = uuids.findIndex((uuid, i) => uuids.indexOf(uuid) < i);
  if (repeated >= 0) throw new InputError(`${usable[repeated].name}: the same backing device is given twice`);
  return { cache, set, backings };
}

const LEAVE_OUT = 'leave this image out to go on with the other volumes';

/** Linux takes some caches that a run cannot. No setting would help, so the message names none. */
function requireRunnable({ buckets, bucketSectors, blockSectors }: Layout, name: string): void {
  const refuse = (cause: string): InputError =>
    new InputError(`${name}: ${cause}; smrlab inspect, fsck and cat can still read it`);
  const blocks = bucketSectors / blockSectors;
  if (buckets > MAX_BUCKETS)
    throw refuse(
      `it has ${formatCount(buckets)} buckets, and a run takes at most ${formatCount(MAX_BUCKETS)}`,
    );
  if (blocks < MIN_BLOCKS_PER_BUCKET)
    throw refuse(
      `it has buckets of ${plural(blocks, 'block')}, and a run needs at least ${MIN_BLOCKS_PER_BUCKET}`,
    );
}

/** For a run, which uses and exports every image that it is given, and so drops none by itself. */
export class ImportedSet implements ImportedImages<BcacheScenario> {
  readonly preset = 'bcache-cmr';
  readonly cache: Image;
  readonly backings: Image[];
  /** The cache first. */
  readonly names: string[];
  /** The set as it was given, which says what each volume held before the run. */
  readonly set: SetImage;

  constructor(files: NamedImage[], options: FindOptions = {}) {
    const { cache, set, backings } = findSet(files, options);
    const fault = backings.find((backing) => backing.fault)?.fault;
    if (fault)
      throw backings.length + set.flashVolumes().length > 1
        ? new ImageFault(`${fault.message}; ${LEAVE_OUT}`)
        : fault;
    this.cache = cache.image;
    this.backings = backings.map((file) => file.image);
    this.names = [cache, ...backings].map((file) => file.name);
    this.set = set;
  }

  get volumes(): Image[] {
    return [
      ...this.backings.map((backing, i) => this.set.backingVolume(backing, i)),
      ...this.set.flashVolumes(),
    ];
  }

  fit(scenario: BcacheScenario): void {
    const { set, backings, names } = this;
    requireRunnable(set.superblock.layout, names[0]);
    backings.forEach((backing, i) => set.requireRoomForDirtyData(backing, i));
    const { layout, policy, discard } = set.superblock;
    const { volumes } = this;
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
  }
}

export function usableBackings({ backings }: FoundSet): (Image | null)[] {
  return backings.map(({ image, fault }) => (fault ? null : image));
}

export function backingFaults({ backings }: FoundSet): string[] {
  return backings.flatMap(({ fault }) => fault?.message ?? []);
}

export function checkSetImages(images: NamedImage[], options: FindOptions): Findings {
  try {
    const found = findSet(images, options);
    const { faults, notes } = checkSet(found.set, usableBackings(found));
    return { faults: [...backingFaults(found), ...faults], notes };
  } catch (error) {
    if (error instanceof ImageFault) return { faults: [error.message], notes: [] };
    throw error;
  }
}
