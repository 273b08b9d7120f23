// bcache's events in plain sentences.

import type { SharedEvent } from '../../core/base/events.ts';
import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type {
  BcacheEvent,
  BypassReason,
  DeviceStatus,
  GcReason,
  JournalReason,
  NodeChange,
  NodeWriteReason,
  RecoveryPhase,
  StatusCause,
} from '../../core/bcache/events.ts';
import type { Narration } from '../../worker/playback/narrator.ts';
import {
  causeIn,
  placesOf,
  say,
  sharedSentenceOf,
  where,
  type RecoverySteps,
  type Sentence,
} from '../panels/log/sentences.ts';
import type { Colour } from '../shared/palette.ts';

const BYPASSES: Record<BypassReason, string> = {
  detaching: 'its disk is being detached from the cache',
  'cache-full': 'over 95% of the buckets are in use',
  discard: 'it is a discard, which has no data to keep',
  mode: 'the cache mode does not cache such requests',
  'read-ahead': 'no program has asked for it yet (read-ahead), and readahead_cache_policy is meta-only',
  unaligned: 'it is not made of whole blocks of the cache',
  sequential: 'it is part of a long sequential run, which a disk handles well',
  congested: 'the SSD has been answering too slowly',
  policy: 'your policy says so',
};

const WRITE_REASONS: Record<JournalReason | NodeWriteReason, string> = {
  delay: 'the time for collecting keys was up',
  full: 'the entry was full',
  flush: 'the host asked for a flush',
  fua: 'a write was marked to be made safe at once (FUA)',
  metadata: 'a change to bcache’s own records had to be made safe',
  'bset-full': 'enough keys had gathered in memory',
  'journal-full': 'the journal was full, and had to drop its own copy',
  gc: 'garbage collection visited the leaf',
  'no-journal': 'there is no journal to keep keys safe',
  detach: 'a disk was detached from the cache',
};

const CHANGES: Record<NodeChange, string> = {
  split: 'was full, so its keys were split between',
  compact: 'was full, so the keys that are still needed were moved to',
  rewrite: 'had many stale keys, so garbage collection copied the others to',
  coalesce: 'held few keys, so garbage collection packed them into',
};

const GC_REASONS: Record<GcReason, string> = {
  allocator: 'too few buckets could be reused',
  'data-written': 'a sixteenth of the cache has been written since the last one',
  user: 'you asked for it',
  writeback: 'all dirty data has been written back',
};

const STATUSES: Record<DeviceStatus, string> = {
  cached: 'attached to the cache',
  detaching: 'being detached, so its dirty data is written back first',
  uncached: 'running without the cache',
  waiting: 'waiting for its cache, which may hold its newest data',
  stopped: 'stopped, and takes no requests',
};

const STATUS_CAUSES: Record<StatusCause, [Colour, string]> = {
  forced: ['destroyed', 'was forced to start without its cache, so some of its data may be out of date'],
  detached: [
    'clean',
    'is now detached. All its dirty data has been copied to it, so it no longer needs the SSD',
  ],
  outdated: [
    'destroyed',
    'is attached again. It has run without the cache, so bcache has thrown away all that the SSD held of it',
  ],
  whole: ['clean', 'has started without a cache. It needs none, because it holds all its data itself'],
};

export const BCACHE_RECOVERY: RecoverySteps<RecoveryPhase> = {
  'find-journal': ['Find the journal', 'Its newest entry says where everything else is.'],
  'load-priorities': [
    'Load the priorities',
    'This table also has each bucket’s generation, which shows whether a key is still valid.',
  ],
  'walk-btree': ['Walk the btree', 'Its keys say which buckets hold what.'],
  replay: ['Replay', 'Keys that were saved only in the journal are put into the btree again.'],
};

function bucketList(buckets: number[]): string {
  return `${buckets.length === 1 ? 'bucket' : 'buckets'} ${buckets.join(', ')}`;
}

export function bcacheSentenceOf(event: SharedEvent | BcacheEvent): Sentence {
  const { bucket, sector } = placesOf(event);
  switch (event.type) {
    case 'bypass':
      return say(
        'ink',
        sector,
        `A request for ${where(event)} bypassed the cache, because ${BYPASSES[event.reason]}.`,
      );
    case 'bucket-opened':
      return say(
        'free',
        bucket,
        `Bucket ${event.bucket} was opened: new data now goes there, from its start to its end.`,
      );
    case 'priorities-written':
      return say(
        'journal',
        bucket,
        `bcache saved every bucket’s generation and priority in bucket ${event.bucket}. Only now is it safe to write to ${plural(event.releasedBuckets, 'emptied bucket')}.`,
      );
    case 'journal-written':
      return say(
        'journal',
        null,
        `Journal entry ${formatCount(event.seq)} was written to the SSD with ${plural(event.keys, 'key')}, because ${WRITE_REASONS[event.reason]}.`,
      );
    case 'node-written':
      return say(
        'btree',
        bucket,
        `The btree leaf in bucket ${event.bucket} saved ${plural(event.keys, 'new key')} to the SSD as a bset, because ${WRITE_REASONS[event.reason]}.`,
      );
    case 'nodes-replaced': {
      const isMany = event.from.length > 1;
      const nodes = event.level === 0 ? (isMany ? 'leaves' : 'leaf') : isMany ? 'nodes' : 'node';
      return say(
        'btree',
        { kind: 'bucket', bucket: event.to[0] },
        `The btree ${nodes} in ${bucketList(event.from)} ${CHANGES[event.change]} ${bucketList(event.to)}.`,
      );
    }
    case 'root-grown':
      return say(
        'btree',
        bucket,
        `The btree’s top node (its root) was full and split, so the tree now has ${event.level + 1} levels.`,
      );
    case 'gc-started':
      return say(
        'sweep',
        null,
        `Garbage collection ${event.run} began, because ${GC_REASONS[event.reason]}.`,
      );
    case 'gc-visited':
      return say(
        'sweep',
        bucket,
        `GC finds ${plural(event.keys - event.uselessKeys, 'valid key')} in the ${event.level === 0 ? 'leaf' : 'node'} in bucket ${event.bucket}, and marks their buckets as needed.`,
      );
    case 'gc-finished':
      return say(
        'sweep',
        null,
        `Garbage collection ${event.run} checked ${plural(event.nodes, 'btree node')}. Now ${plural(event.availableBuckets, 'bucket')} can be reused, ${Math.abs(event.gainedBuckets)} ${event.gainedBuckets < 0 ? 'fewer' : 'more'} than before.`,
      );
    case 'written-back':
      return say(
        'clean',
        sector,
        `${where(event)} was written back from the SSD to the disk${event.collided ? ', but a newer write had replaced it meanwhile' : ', so it is now clean'}.`,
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
        `A read fetched ${formatSectors(event.sectors)} from the disk, but that was not cached, because a write may have changed it meanwhile.`,
      );
    case 'moving-gc-started':
      return say(
        'sweep',
        null,
        `Garbage collection is moving the last ${formatSectors(event.sectors)} out of ${plural(event.buckets, 'nearly empty bucket')}, to make room.`,
      );
    case 'data-moved':
      return say(
        'sweep',
        bucket,
        `Garbage collection moved ${formatSectors(event.sectors)} from bucket ${event.fromBucket} to bucket ${event.bucket}.`,
      );
    case 'allocator-stall':
      return say(
        'incoming',
        null,
        'A write waits, because the few buckets that bcache keeps free are used up. Even an empty bucket must be made free before it is written.',
      );
    case 'device-changed': {
      const [colour, news] = event.cause
        ? STATUS_CAUSES[event.cause]
        : (['ink', `is now ${STATUSES[event.status]}`] as const);
      return say(colour, null, `The disk backing${event.volume} ${news}.`);
    }
    case 'io-error':
      if (event.isFatal)
        return say(
          'destroyed',
          null,
          `bcache could not reach its own records on the SSD, because ${causeIn(event.message)}.`,
        );
      return say(
        'destroyed',
        null,
        `${event.device === 'cache' ? 'The SSD' : `The disk backing${event.device}`} reported an error, because ${causeIn(event.message)}. bcache has counted ${plural(event.count, 'error')}, and gives up on a device after ${event.limit}.`,
      );
    case 'set-failed':
      return say(
        'destroyed',
        null,
        `The cache has failed, and is no longer used, because ${event.reason.replace('metadata', 'records')}.`,
      );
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
