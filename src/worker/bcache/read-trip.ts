// The trip of a read through bcache: the btree sends it to the SSD or to the disk, and a miss leaves a copy.

import type { SimEvent } from '../../core/systems.ts';
import type { StationId, Stop } from '../follow/trip.ts';
import { placeOnDisk } from '../questions/disk-locator.ts';
import { originOf } from './keys.ts';
import { bucketLink, bypassOf, inBucket, tellNoDisk, type Parts, type Told } from './trip-parts.ts';

export function tellRead({ stack, tale, hasDisk, leg, address, find }: Parts): Told {
  const { route, volume, sector } = tale.request;
  const { btree, hasTree } = stack.bcache.set;
  const origin = hasTree ? originOf(stack, volume) : null;
  const leaf = origin === null ? -1 : btree.leafAt(origin + sector).bucket;
  const [{ bucket, gen, isDirty }, onDisk] = [
    find(),
    hasDisk ? placeOnDisk(stack.disks[volume], address.sector) : null,
  ];
  const isHit = bucket >= 0 && route !== 'miss';
  const tell = (events: SimEvent[]): StationId[] => {
    const [cause, clause] = bypassOf(tale, events);
    const bypasses = route === 'bypass' || route === 'direct';
    if (!hasDisk) tellNoDisk(tale);
    else
      tale.add({
        way: ['host', 'decision'],
        cargo: 'question',
        cause: bypasses ? cause : undefined,
        text: bypasses
          ? `${clause}, so the read bypasses the cache: what it fetches from the disk will not be kept.`
          : 'Nothing makes this read bypass the cache, so anything that it fetches from the disk may be kept on the SSD.',
        marks: { decision: { note: bypasses ? 'yes' : 'no' } },
      });
    const found = isHit
      ? `a key that points to bucket ${bucket}: a hit`
      : `${bucket >= 0 ? 'keys for only some of' : 'no key for'} these sectors${hasDisk ? ': a miss' : ', so they read as zeros'}`;
    if (leaf >= 0)
      tale.add({
        way: ['decision', 'btree'],
        cargo: 'question',
        shuns: ['btree', isHit ? 'queue' : 'bucket'],
        text: `bcache searches the btree, its index of what the SSD holds, and finds ${found}.`,
        marks: {
          btree: {
            note: isHit ? 'a hit' : 'a miss',
            copy: isHit ? 'btree' : null,
          },
        },
        about: bucketLink(leaf),
      });
    const way: StationId[] = leaf >= 0 ? ['host', 'decision', 'btree'] : ['host', 'decision'];
    if (!isHit) {
      leg.hear(events);
      if (onDisk) leg.read(way.slice(-1), address, onDisk);
      return [...way, ...leg.way];
    }
    const text = `Bucket ${bucket} is still in generation ${gen}, as the key says, so the SSD reads the data${hasDisk ? ' and the disk is left alone' : ''}.`;
    const marks: Stop['marks'] = {
      bucket: { note: inBucket(bucket, gen), copy: isDirty ? 'dirty' : 'clean' },
    };
    tale.add({ way: ['btree', 'bucket'], cargo: 'question', text, marks, about: bucketLink(bucket) }, true);
    return [...way, 'bucket'];
  };
  const goOn = (): boolean => {
    const now = find();
    const { pending, queued } = stack.bcache.set.state.fills;
    if (now.bucket < 0) return pending.length + queued.length > 0;
    tale.add({
      way: ['queue', 'btree', 'bucket'],
      cargo: 'clean',
      cause: 'after a miss',
      text: `bcache puts a copy in bucket ${now.bucket} and a key for it in the btree, so the next read of these sectors can be a hit.`,
      marks: { bucket: { note: inBucket(now.bucket, now.gen), copy: 'clean' }, btree: { copy: 'btree' } },
      about: bucketLink(now.bucket),
    });
    return false;
  };
  return { tell, goOn: route === 'miss' && bucket < 0 ? goOn : undefined };
}
