// The trip of a write through bcache: the bypass decision, a bucket, the journal, the btree, and later writeback.

import type { Detail } from '../../core/base/details.ts';
import { formatCount } from '../../core/base/units.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Tale } from '../follow/guide.ts';
import type { StationId } from '../follow/trip.ts';
import { isInDrive } from '../questions/disk-locator.ts';
import { BCACHE_REQUEST_STEPS } from './request-steps.ts';
import { bucketLink, bypassOf, inBucket, tellNoDisk, type Parts, type Told } from './trip-parts.ts';

/** Why a write that is cached goes to the disk as well. */
function whyThrough({ stack, address }: Parts): string {
  const { devices, set } = stack.bcache;
  const { buckets, settings, world } = set.context;
  const mode = devices[address.disk].state.settings.cache_mode;
  if (mode === 'writethrough') return 'The cache mode is writethrough';
  const isCrowded = mode === 'writeback' && buckets.inUsePercent > settings.cutoff_writeback;
  return world.policy.admit && !isCrowded
    ? 'Your policy has chosen writethrough'
    : 'Too many of the SSD’s buckets are in use to let more data be dirty';
}

function tellDecision(parts: Parts, events: SimEvent[]): void {
  const { tale } = parts;
  const { route } = tale.request;
  const [cause, clause] = bypassOf(tale, events);
  const common = { way: ['host', 'decision'] as StationId[], cargo: 'dirty' } as const;
  if (route === 'writeback')
    return tale.add({
      ...common,
      shuns: ['decision', 'queue'],
      text: 'This write does not bypass the cache: bcache will put it on the fast SSD now, and on the slow disk later.',
      marks: { decision: { note: 'no: SSD only' } },
    });
  if (route === 'writethrough')
    return tale.add({
      ...common,
      cause: 'writethrough',
      text: `This write does not bypass the cache. ${whyThrough(parts)}, so the data goes both to the SSD and to the disk.`,
      marks: { decision: { note: 'no: both ways' } },
    });
  const text = `${clause}, so the write bypasses the cache and goes only to the disk.`;
  tale.add({
    ...common,
    cause,
    shuns: ['decision', 'bucket'],
    text,
    marks: { decision: { note: 'yes: disk only' } },
  });
}

function tellKey(tale: Tale, { bucket, gen, journalSeq, leaf }: Extract<Detail, { type: 'indexed' }>): void {
  const copy = tale.request.route === 'writeback' ? 'dirty' : 'clean';
  let from: StationId = 'decision';
  if (bucket >= 0) {
    tale.add({
      way: [from, (from = 'bucket')],
      cargo: copy,
      text: `The data is appended to bucket ${bucket} of the SSD, in generation ${gen}, and is ${copy === 'dirty' ? 'dirty: no disk has a copy of it' : 'clean, because the disk gets it too'}.`,
      marks: { bucket: { note: inBucket(bucket, gen), copy } },
      about: bucketLink(bucket),
    });
  }
  const key =
    bucket >= 0
      ? `A key, which says that these sectors are in bucket ${bucket},`
      : 'A key that hides any older copy on the SSD';
  if (journalSeq > 0)
    tale.add({
      way: [from, (from = 'journal')],
      cargo: 'key',
      text: `${key} joins journal entry ${formatCount(journalSeq)}, from which it can be recovered once that entry is written.`,
      marks: { journal: { note: `entry ${formatCount(journalSeq)}`, copy: 'unsaved' } },
    });
  tale.add({
    way: [from, 'btree'],
    cargo: 'key',
    text: `${journalSeq > 0 ? 'The same key' : key} goes into the btree, the index in which later reads will look. It joins the leaf in bucket ${leaf}.`,
    marks: { btree: { note: `in bucket ${formatCount(leaf)}`, copy: journalSeq > 0 ? 'unsaved' : 'btree' } },
    about: bucketLink(leaf),
  });
}

function tellSaving(tale: Tale, event: SimEvent): void {
  if (event.type === 'journal-written')
    return tale.add({
      way: ['journal'],
      cargo: null,
      cause: 'entry written',
      text: `Journal entry ${formatCount(event.seq)} is written to the SSD, so the key is no longer only in memory.`,
      marks: { journal: { copy: 'journal' } },
    });
  tale.add({
    way: ['btree'],
    cargo: null,
    cause: 'leaf written',
    text: 'The leaf’s keys are written to the SSD, so the journal’s copy of this key is no longer needed.',
    marks: { journal: { copy: 'dead' }, btree: { copy: 'btree' } },
  });
}

function tellLeaving(
  tale: Tale,
  from: number,
  { bucket, gen }: { bucket: number; gen: number },
  events: SimEvent[],
): void {
  const isMoved = bucket >= 0;
  const dropping = events.some((event) => event.type === 'bucket-invalidated' && event.bucket === from)
    ? `Later writes and reads need room on the SSD, so bcache reuses bucket ${from}, and gives up the clean copy in it`
    : events.some(({ type }) => type === 'evicted')
      ? `Your policy drops the clean copy in bucket ${from}`
      : `bcache can no longer use the copy in bucket ${from}`;
  tale.add({
    way: ['bucket'],
    cargo: null,
    cause: isMoved ? 'moving GC' : 'copy dropped',
    text: isMoved
      ? `Garbage collection moves the data from bucket ${from} to bucket ${bucket}, so that the old bucket can be reused.`
      : `${dropping}. Reads of these sectors must now go to the disk.`,
    marks: isMoved
      ? { bucket: { note: inBucket(bucket, gen) } }
      : { bucket: { copy: 'dead' }, btree: { copy: 'dead' } },
    about: bucketLink(isMoved ? bucket : from),
  });
}

export function tellWrite(parts: Parts): Told {
  const { tale, hasDisk, leg, address, find } = parts;
  let isDirty = tale.request.route === 'writeback';
  let { bucket } = find();
  let isLeafSaved = false;
  let followUp = BCACHE_REQUEST_STEPS.followUp([]);
  const from: StationId[] = [isDirty ? 'mover' : 'decision'];
  return {
    tell(events, details) {
      if (hasDisk) tellDecision(parts, events);
      else tellNoDisk(tale);
      const key = details.find((detail) => detail.type === 'indexed');
      if (key) tellKey(tale, key);
      followUp = BCACHE_REQUEST_STEPS.followUp(details);
      const sinceKey = events.filter((event) => event.type === 'journal-written');
      for (const event of sinceKey) if (followUp.hear(event)) tellSaving(tale, event);
      if (isDirty) return ['host', 'decision', 'bucket'];
      leg.hear(events);
      leg.write(from, address, find());
      return ['host', 'decision', ...leg.way];
    },
    goOn(events) {
      for (const event of events) {
        if (isLeafSaved || !followUp.hear(event)) continue;
        tellSaving(tale, event);
        isLeafSaved = event.type !== 'journal-written';
      }
      leg.hear(events);
      const now = find();
      const about = now.bucket >= 0 ? bucketLink(now.bucket) : undefined;
      if (isDirty && leg.way.length === 0 && isInDrive(now)) {
        const text =
          'Writeback, which copies dirty data to the disk in the order of its sectors, comes to this data and reads it from the SSD.';
        tale.add({
          way: ['bucket', 'mover'],
          cargo: 'dirty',
          cause: 'its turn',
          text,
          about,
          marks: { mover: { note: 'SSD to disk' } },
        });
      }
      leg.write(from, address, now);
      if (isDirty && !now.isDirty) {
        isDirty = false;
        const text =
          'The drive has taken the data, so bcache marks the SSD’s copy clean: it still serves reads, but may now be dropped.';
        tale.add({
          way: ['bucket'],
          cargo: null,
          cause: 'written back',
          text,
          about,
          marks: { bucket: { copy: 'clean' } },
        });
      }
      if (now.bucket !== bucket && bucket >= 0) tellLeaving(tale, bucket, now, events);
      bucket = now.bucket;
      return hasDisk ? isDirty || !leg.isHome : !followUp.isFinished();
    },
  };
}
