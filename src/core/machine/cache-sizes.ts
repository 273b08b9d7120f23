// The sizes of a cache set: its blocks, its buckets, the SSD, and the disks behind it.

import { InputError } from '../base/errors.ts';
import { clamp, formatBytes, GIB, KIB, MIB, plural, roundUpToPowerOfTwo, TIB } from '../base/units.ts';
import { MAX_VOLUME_BYTES, MAX_VOLUMES } from '../workload/limits.ts';
import type { Draft } from './draft.ts';
import type { CacheSet } from './reports/cache-sets.ts';
import { nameOf, numberOf, type Fact } from './reports/facts.ts';

/** What a run of bcache can have. A test holds these against its rules. */
export const LIMITS = { leastBuckets: 64, mostBuckets: 1 << 22, cacheBytes: 16 * TIB, bucketBytes: 16 * MIB };
/** How many times larger than its cache a disk is taken to be, if only one of the two is known. */
const USUAL_RATIO = 16;
/** bcache's header, at the start of a backing disk. */
const HEADER_BYTES = 8 * KIB;

/** The SSD's size, from the best line that gives it. */
export function cacheSizeOf({
  cache,
  backings,
  flashes,
}: CacheSet): (Fact<number> & { how?: string }) | undefined {
  const [buckets, bucket] = [numberOf(cache, 'nbuckets'), numberOf(cache, 'bucket_size')];
  const size = numberOf(cache, 'size') ?? numberOf(cache, 'usable_size');
  if (buckets && bucket)
    return {
      ...buckets,
      value: buckets.value * bucket.value,
      how: `${plural(buckets.value, 'bucket')} of ${formatBytes(bucket.value)}`,
    };
  if (size) return size;
  const [target, share] = ['writeback_target', 'writeback_percent'].map((name) =>
    numberOf(backings[0], name),
  );
  if (backings.length !== 1 || flashes.length > 0 || !target?.value || !share?.value) return undefined;
  const how = `the target of dirty data is ${share.value}% of the cache`;
  return { ...target, value: (target.value * 100) / share.value, how };
}

/** sysfs cuts a size off after one decimal, so a power of two may be printed a little too small. */
function powerOfTwo(name: string, { value, line, isRounded }: Fact<number>): number {
  const power = roundUpToPowerOfTwo(value);
  if (value >= 512 && (power === value || (isRounded && value > 0.9 * power))) return power;
  throw new InputError(
    `line ${line.number}: ${name} is ${formatBytes(value)}, but bcache only has powers of two from 512 bytes up`,
  );
}

/** The nearest size that a run can have. */
function takeWithin(
  draft: Draft,
  path: string,
  fact: Fact<number>,
  least: number,
  most: number,
  how?: string,
): number {
  const bytes = clamp(fact.value, least, most);
  if (bytes === fact.value) draft.take(path, bytes, fact.line, how);
  else {
    draft.leaveOut(
      `${path} is ${formatBytes(fact.value)}, which a run of this machine cannot have.`,
      fact.line,
    );
    draft.assume(path, bytes, 'It is the nearest size that the simulator can have here.');
  }
  return bytes;
}

function takeBuckets(draft: Draft, { cache, backings }: CacheSet, cacheBytes: number): number {
  const block = numberOf(cache, 'block_size') ?? numberOf(backings[0], 'block_size');
  let blockBytes = 512;
  if (block)
    blockBytes = takeWithin(
      draft,
      'cache.block_size',
      { ...block, value: powerOfTwo('block_size', block) },
      512,
      4 * KIB,
    );
  else draft.assume('cache.block_size', blockBytes, 'Most SSDs present blocks of this size.');
  const least = Math.max(4 * KIB, 4 * blockBytes, roundUpToPowerOfTwo(cacheBytes / LIMITS.mostBuckets));
  const bucket = numberOf(cache, 'bucket_size');
  if (bucket) {
    const exact = { ...bucket, value: powerOfTwo('bucket_size', bucket) };
    return takeWithin(draft, 'cache.bucket_size', exact, least, LIMITS.bucketBytes);
  }
  const usual = Math.max(least, Math.min(512 * KIB, roundUpToPowerOfTwo(cacheBytes / 1024)));
  const why = usual === 512 * KIB ? 'make-bcache usually chooses this.' : 'It suits a cache of this size.';
  draft.assume('cache.bucket_size', usual, why);
  return usual;
}

function takeCache(draft: Draft, set: CacheSet, diskBytes: number | undefined): number {
  const buckets = numberOf(set.cache, 'nbuckets');
  const size =
    cacheSizeOf(set) ??
    (buckets && { ...buckets, value: buckets.value * 512 * KIB, how: 'in buckets of the usual size' });
  const guess = clamp(roundUpToPowerOfTwo((diskBytes ?? 4 * TIB) / USUAL_RATIO), GIB, TIB);
  const bucketBytes = takeBuckets(draft, set, Math.min(size?.value ?? guess, LIMITS.cacheBytes));
  if (!size) {
    const bytes = Math.max(guess, 1024 * bucketBytes);
    draft.assume(
      'cache.size',
      bytes,
      'No line gives the size of the SSD. Its file nbuckets, in sysfs, would.',
    );
    return bytes;
  }
  const count = (size.isRounded ? Math.round : Math.floor)(size.value / bucketBytes);
  if (count < LIMITS.leastBuckets)
    throw new InputError(
      `line ${size.line.number}: a cache of ${formatBytes(size.value)} has only ${plural(count, 'bucket')} of ${formatBytes(bucketBytes)}, and it takes at least ${LIMITS.leastBuckets}`,
    );
  const value = count * bucketBytes;
  const rounding = value === size.value ? [] : [`rounded to ${plural(count, 'whole bucket')}`];
  const how = [size.how ?? [], rounding].flat().join(', ') || undefined;
  return takeWithin(draft, 'cache.size', { ...size, value }, 0, LIMITS.cacheBytes, how);
}

/** The largest, since all the disks of a run have one size, and every real address should exist. */
export function diskSizeOf({ backings }: CacheSet): Fact<number> | undefined {
  const sizes = backings.flatMap((disk) => numberOf(disk, 'size') ?? []);
  return sizes.toSorted((a, b) => b.value - a.value).at(0);
}

function takeDisks(draft: Draft, set: CacheSet, cacheBytes: number, zonedBytes: number | undefined): void {
  const { backings } = set;
  const last = backings.slice(0, MAX_VOLUMES).at(-1);
  if (last && backings.length > 1) {
    const names = backings.flatMap((disk) => nameOf(disk) ?? []).slice(0, MAX_VOLUMES);
    const how = names.length > 1 ? names.join(', ') : undefined;
    draft.take('disk.count', Math.min(backings.length, MAX_VOLUMES), [...last.facts.values()][0].line, how);
  } else if (!last) draft.assume('disk.count', 1, 'No line is about a disk behind the cache.');
  if (backings.length > MAX_VOLUMES)
    draft.leaveOut(`The cache has ${backings.length} disks, and a run can have only ${MAX_VOLUMES}.`);

  const size = diskSizeOf(set);
  if (!size && zonedBytes)
    return draft.assume('volume.size', zonedBytes - HEADER_BYTES, 'It fills the zoned disk.');
  if (!size) {
    const bytes = Math.min(USUAL_RATIO * cacheBytes, MAX_VOLUME_BYTES);
    const why = `No line gives the size of the disk, so it is ${Math.round(bytes / cacheBytes)} times that of the cache. The output of lsblk would give it.`;
    return draft.assume('volume.size', bytes, why);
  }
  const value = Math.round(size.value / (4 * KIB)) * 4 * KIB;
  const how = value === size.value ? undefined : 'rounded to whole blocks of 4 KiB';
  takeWithin(draft, 'volume.size', { ...size, value }, MIB, MAX_VOLUME_BYTES, how);
  for (const disk of backings) {
    const own = numberOf(disk, 'size');
    if (own && own.value < 0.98 * size.value)
      draft.leaveOut(
        `${nameOf(disk) ?? 'One disk'} has only ${formatBytes(own.value)}. All the disks of a run have one size, which is that of the largest.`,
        own.line,
      );
  }
}

/** `zonedBytes` is the size of a zoned disk that is taken to lie behind the cache. */
export function takeSizes(draft: Draft, set: CacheSet, zonedBytes?: number): void {
  takeDisks(draft, set, takeCache(draft, set, diskSizeOf(set)?.value ?? zonedBytes), zonedBytes);
}
