// Events in plain sentences, each with the thing that it is about.

import type { Route } from '../../../core/base/events.ts';
import { formatBytes, formatCount, formatDuration, formatSectors, plural } from '../../../core/base/units.ts';
import type {
  BypassReason,
  GcReason,
  JournalReason,
  NodeChange,
  NodeWriteReason,
} from '../../../core/bcache/events.ts';
import { memberName } from '../../../core/pool/settings.ts';
import type { EventOf } from '../../../core/run/events.ts';
import type { SimEvent } from '../../../core/systems.ts';
import type { Selection } from '../../../worker/inspect/inspection.ts';
import { PASS_TITLES, poolSentenceOf } from '../../pool/sentences.ts';
import type { Colour } from '../../shared/palette.ts';

const ROUTES: Record<Route, string> = {
  direct: '',
  hit: ' was a hit and',
  miss: ' missed, went to the disk and',
  writeback: ' stayed in the cache and',
  writethrough: ' went to the cache and the disk, and',
  bypass: ' bypassed the cache and',
};

const BYPASSES: Record<BypassReason, string> = {
  detaching: 'its device is detaching',
  'cache-full': 'over 95% of the buckets are in use',
  discard: 'it is a discard',
  mode: 'the cache mode says so',
  'read-ahead': 'it is read-ahead, and readahead_cache_policy is meta-only',
  unaligned: 'it is not aligned to the cache’s blocks',
  sequential: 'it is part of a long sequential run',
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

/** Each step of a recovery, and what it is for. */
export const RECOVERY_TITLES: Record<string, [title: string, purpose: string]> = {
  ...PASS_TITLES,
  'find-journal': ['Find the journal', 'Its newest entry says where everything else is.'],
  'load-priorities': [
    'Load the priorities',
    'The table has each bucket’s generation, which tells live keys from stale ones.',
  ],
  'walk-btree': ['Walk the btree', 'Its keys say which buckets hold what.'],
  replay: ['Replay', 'Keys that reached only the journal go into the leaves again.'],
};

function where({ sector, sectors }: { sector: number; sectors: number }): string {
  return `${formatSectors(sectors)} at sector ${formatCount(sector)}`;
}

function bucketList(buckets: number[]): string {
  return `${buckets.length === 1 ? 'bucket' : 'buckets'} ${buckets.join(', ')}`;
}

export function requestSentence(event: EventOf<'request-done'>): string {
  const what =
    event.operation === 'flush' ? 'A flush' : `A ${event.operation} of ${where(event)}${ROUTES[event.route]}`;
  return `${what} took ${formatDuration(event.latencyUs)}.`;
}

export interface Sentence {
  text: string;
  colour: Colour;
  about: Selection | null;
}

function say(colour: Colour, about: Selection | null, text: string): Sentence {
  return { text, colour, about };
}

export function sentenceOf(event: SimEvent): Sentence {
  const bucket: Selection | null = 'bucket' in event ? { kind: 'bucket', bucket: event.bucket } : null;
  const sector: Selection | null =
    'sector' in event ? { kind: 'sector', volume: event.volume, sector: event.sector } : null;
  const band: Selection | null =
    'band' in event ? { kind: 'band', disk: event.disk, band: event.band } : null;
  switch (event.type) {
    case 'request-done':
      return say('ink', sector, requestSentence(event));
    case 'bypass':
      return say('ink', sector, `${where(event)} bypasses the cache: ${BYPASSES[event.reason]}.`);
    case 'mismatch':
      return say('destroyed', sector, `A read of ${where(event)} did not return the latest write.`);
    case 'bucket-opened':
      return say('free', bucket, `Bucket ${event.bucket} is opened for new data.`);
    case 'bucket-invalidated': {
      const bump = `generation ${event.fromGen} to ${event.toGen}`;
      if (event.staleSectors === 0)
        return say('incoming', bucket, `Empty bucket ${event.bucket} taken: ${bump}.`);
      return say(
        'incoming',
        bucket,
        `Bucket ${event.bucket} reused: ${bump}, so ${formatSectors(event.staleSectors)} of clean data went stale.`,
      );
    }
    case 'priorities-written':
      return say(
        'journal',
        bucket,
        `Generations and priorities were saved in bucket ${event.bucket}, which frees ${plural(event.releasedBuckets, 'bucket')}.`,
      );
    case 'allocator-stall':
      return say('destroyed', null, 'A write waits, because no bucket is free.');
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
    case 'refused':
      return say(
        'destroyed',
        sector,
        `A ${event.operation}${event.sectors > 0 ? ` of ${where(event)}` : ''} failed. ${event.message}.`,
      );
    case 'power-cut':
      return say('destroyed', null, 'The power was cut.');
    case 'recovery-step':
      return say('journal', null, `${RECOVERY_TITLES[event.phase][0]}. ${event.found}`);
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
    case 'band-reclaimed':
      return say(
        'sweep',
        band,
        `${event.isCopygc ? `Copygc emptied bucket ${event.band} of ${memberName(event.disk)}` : `Band ${event.band} cleaned`}: ${event.liveBlocks} of its ${plural(event.blocks, 'block')} were live, and were copied in ${formatDuration(event.durationUs)}.`,
      );
    case 'file-loaded':
    case 'file-stored':
    case 'file-evicted':
      return say(
        event.type === 'file-evicted' ? 'dead' : event.type === 'file-stored' ? 'clean' : 'incoming',
        { kind: 'file', path: event.path },
        `${event.path}, ${formatBytes(event.bytes)}, was ${event.type.slice('file-'.length)}.`,
      );
    case 'stale-read':
      return say(
        'destroyed',
        { kind: 'file', path: event.path },
        `A stale read of ${event.path}: ${event.isCached ? 'the page cache had missed a write to the lower file' : 'a write was still only in the page cache'}.`,
      );
    case 'tracks-destroyed':
      return say(
        'destroyed',
        band,
        `A write to band ${event.band} destroyed ${formatSectors(event.sectors)} on the tracks after it.`,
      );
    case 'zone-changed':
      return say(
        'ink',
        band,
        `Zone ${event.zone} went from ${event.from} to ${event.to}${event.isForced ? ', to stay within the open limit' : ''}.`,
      );
    case 'cleaning':
      return say('sweep', band, `Cleaning band ${event.band}: ${event.phase}.`);
    case 'band-cleaned':
      return say(
        'sweep',
        band,
        `Band ${event.band} cleaned ${event.reason === 'idle' ? 'while idle' : 'by force'}: ${formatSectors(event.rewrittenSectors)} rewritten for ${formatSectors(event.mergedSectors)} of new data, in ${formatDuration(event.durationUs)}.`,
      );
    default: {
      const [colour, text] = poolSentenceOf(event);
      return say(colour, band ?? sector, text);
    }
  }
}
