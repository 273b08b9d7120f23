// bcache's events in plain sentences.

import type { SharedEvent } from '../../core/base/events.ts';
import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type {
  BcacheEvent,
  BypassReason,
  GcReason,
  JournalReason,
  NodeChange,
  NodeWriteReason,
  RecoveryPhase,
} from '../../core/bcache/events.ts';
import type { Narration } from '../../worker/playback/narrator.ts';
import {
  placesOf,
  say,
  sharedSentenceOf,
  where,
  type RecoverySteps,
  type Sentence,
} from '../panels/log/sentences.ts';

const BYPASSES: Record<BypassReason, string> = {
  detaching: 'its device is detaching',
  'cache-full': 'over 95% of the buckets are in use',
  discard: 'it is a discard',
  mode: 'the cache mode says so',
  'read-ahead': 'it is read-ahead, and readahead_cache_policy is meta-only',
  unaligned: 'it is not aligned to the cache’s blocks',
  sequential: 'it is part of a long sequential run',
  policy: 'your policy says so',
  congested: 'the SSD is congested',
};

const WRITE_REASONS: Record<JournalReason | NodeWriteReason, string> = {
  delay: 'its time was up',
  full: 'it was full',
  flush: 'the host asked for a flush',
  fua: 'a FUA write had to be safe before it completed',
  metadata: 'other metadata had to wait for it',
  'bset-full': 'the open bset was full',
  'journal-full': 'the journal needed its pin',
  gc: 'GC passed it',
  'no-journal': 'the journal is off',
  detach: 'a device was detached',
};

const CHANGES: Record<NodeChange, string> = {
  split: 'was full, and split into',
  compact: 'was full; its live keys moved to',
  rewrite: 'had many stale keys; GC copied the rest to',
  coalesce: 'were sparse; GC repacked them into',
};

const GC_REASONS: Record<GcReason, string> = {
  allocator: 'the allocator found too few victims',
  'data-written': 'a sixteenth of the cache has been written',
  user: 'it was asked for',
  writeback: 'writeback has finished',
};

export const BCACHE_RECOVERY: RecoverySteps<RecoveryPhase> = {
  'find-journal': ['Find the journal', 'Its newest entry says where everything else is.'],
  'load-priorities': [
    'Load the priorities',
    'The table has each bucket’s generation, which tells live keys from stale ones.',
  ],
  'walk-btree': ['Walk the btree', 'Its keys say which buckets hold what.'],
  replay: ['Replay', 'Keys that reached only the journal go into the leaves again.'],
};

function bucketList(buckets: number[]): string {
  return `${buckets.length === 1 ? 'bucket' : 'buckets'} ${buckets.join(', ')}`;
}

export function bcacheSentenceOf(event: SharedEvent | BcacheEvent): Sentence {
  const { bucket, sector } = placesOf(event);
  switch (event.type) {
    case 'bypass':
      return say('ink', sector, `${where(event)} bypasses the cache: ${BYPASSES[event.reason]}.`);
    case 'bucket-opened':
      return say('free', bucket, `Bucket ${event.bucket} is opened for new data.`);
    case 'priorities-written':
      return say(
        'journal',
        bucket,
        `Generations and priorities were saved in bucket ${event.bucket}, which frees ${plural(event.releasedBuckets, 'bucket')}.`,
      );
    case 'journal-written':
      return say(
        'journal',
        null,
        `Journal entry ${formatCount(event.seq)} was written with ${plural(event.keys, 'key')}: ${WRITE_REASONS[event.reason]}.`,
      );
    case 'node-written':
      return say(
        'btree',
        bucket,
        `The leaf in bucket ${event.bucket} got a bset of ${plural(event.keys, 'key')}: ${WRITE_REASONS[event.reason]}.`,
      );
    case 'nodes-replaced': {
      const isMany = event.from.length > 1;
      const nodes = event.level === 0 ? (isMany ? 'leaves' : 'leaf') : isMany ? 'nodes' : 'node';
      return say(
        'btree',
        { kind: 'bucket', bucket: event.to[0] },
        `The ${nodes} in ${bucketList(event.from)} ${CHANGES[event.change]} ${bucketList(event.to)}.`,
      );
    }
    case 'root-grown':
      return say('btree', bucket, `The root split, so the tree now has ${event.level + 1} levels.`);
    case 'gc-started':
      return say('sweep', null, `GC ${event.run} starts: ${GC_REASONS[event.reason]}.`);
    case 'gc-visited':
      return say(
        'sweep',
        bucket,
        `GC marks the buckets of ${plural(event.keys - event.uselessKeys, 'live key')}, from the ${event.level === 0 ? 'leaf' : 'node'} in bucket ${event.bucket}.`,
      );
    case 'gc-finished':
      return say(
        'sweep',
        null,
        `GC ${event.run} walked ${plural(event.nodes, 'node')}. ${plural(event.availableBuckets, 'bucket')} can be reused, ${Math.abs(event.gainedBuckets)} ${event.gainedBuckets < 0 ? 'fewer' : 'more'} than before.`,
      );
    case 'written-back':
      return say(
        'clean',
        sector,
        `${where(event)} was written back${event.collided ? ', but a newer write had overtaken it' : ', and is now clean'}.`,
      );
    case 'read-raced':
      return say(
        'incoming',
        bucket,
        `Bucket ${event.bucket} was reused while ${formatSectors(event.sectors)} was being read from it, so that data is read from the disk instead.`,
      );
    case 'writeback-chosen':
      return say(
        'dirty',
        null,
        `Writeback took ${formatSectors(event.sectors)}, from band ${event.firstBand} on.`,
      );
    case 'evicted':
      return say('clean', null, `Your policy dropped ${formatSectors(event.sectors)} from the cache.`);
    case 'fill-collided':
      return say(
        'clean',
        null,
        `A write overtook a read miss, so the ${formatSectors(event.sectors)} that it fetched were not cached.`,
      );
    case 'moving-gc-started':
      return say(
        'sweep',
        null,
        `Moving GC gathers ${formatSectors(event.sectors)} from ${plural(event.buckets, 'nearly empty bucket')}.`,
      );
    case 'data-moved':
      return say(
        'sweep',
        bucket,
        `${formatSectors(event.sectors)} moved from bucket ${event.fromBucket} to ${event.bucket}.`,
      );
    case 'device-changed':
      return say('ink', null, `backing${event.volume} is now ${event.status}.`);
    case 'io-error':
      return say(
        'destroyed',
        null,
        `I/O error ${event.count} of at most ${event.limit} on ${event.device === 'cache' ? 'the SSD' : `backing${event.device}`}. ${event.message}.`,
      );
    case 'set-failed':
      return say('destroyed', null, `The cache set has failed: ${event.reason}.`);
    default:
      return sharedSentenceOf(event, BCACHE_RECOVERY);
  }
}

/** What the buckets' panel says while playback has stopped to explain a GC. */
export function gcNarration(narration: Narration | null): string | null {
  const event = narration?.event;
  if (event?.type === 'gc-started')
    return 'Garbage collection (GC) walks the btree to see which buckets are still needed.';
  return event?.type === 'gc-visited' || event?.type === 'gc-finished' ? bcacheSentenceOf(event).text : null;
}
