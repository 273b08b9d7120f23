// A pool's events in plain sentences.

import type { SharedEvent } from '../../core/base/events.ts';
import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type { PoolEvent, PoolJournalReason, PoolPass } from '../../core/pool/events.ts';
import { pointPurpose } from '../../core/pool/member.ts';
import { memberName } from '../../core/pool/settings.ts';
import type { EventOf } from '../../core/run/events.ts';
import {
  copyingText,
  placesOf,
  say,
  sharedSentenceOf,
  type RecoverySteps,
  type Sentence,
} from '../panels/log/sentences.ts';

export const POOL_RECOVERY: RecoverySteps<PoolPass> = {
  'read-superblocks': [
    'Read the superblocks',
    'Each says which pool its member belongs to, and where its journal is.',
  ],
  'read-journal': ['Read the journal', 'Its newest entry has the members and the roots of the btrees.'],
  'read-btrees': ['Read the btrees', 'They are as they were last saved, at a checkpoint.'],
  'replay-journal': [
    'Replay',
    'The changes that were saved only in the journal are put into the btrees again.',
  ],
  'check-allocation': [
    'Check the allocation',
    'What each bucket holds is worked out again from the extents.',
  ],
  resume: ['Resume', 'The btrees are saved in a new checkpoint, and requests can go on.'],
};

const REASONS: Record<PoolJournalReason, string> = {
  delay: 'the time for collecting keys was up',
  full: 'the entry was full',
  flush: 'the host asked for a flush',
  fua: 'a write was marked to be made safe at once (FUA)',
  allocator: 'emptied buckets cannot be reused until the journal says that they are empty',
  checkpoint: 'it records where the newly saved btrees start',
};

const CHANGES: Record<EventOf<'member-changed'>['status'], string> = {
  added: 'has joined the pool',
  working: 'is in use again',
  evacuating: 'is being evacuated: its data is moved to the other members',
  failed: 'has failed, so the copies on it are lost',
  removed: 'has been removed from the pool',
};

export function poolSentenceOf(event: SharedEvent | PoolEvent): Sentence {
  const { band, sector } = placesOf(event);
  const about = band ?? sector;
  const bucket = 'band' in event ? `${event.band} of ${memberName(event.disk)}` : '';
  switch (event.type) {
    case 'pool-bucket-opened':
      return say('free', about, `Bucket ${bucket} was opened for ${pointPurpose(event.point)}.`);
    case 'cache-dropped':
      return say(
        'incoming',
        about,
        `Bucket ${bucket} was reused. Its generation went up to ${event.gen}, which drops ${formatSectors(event.sectors)} of cached copies.`,
      );
    case 'bad-copy':
      return say(
        'destroyed',
        about,
        `A copy in bucket ${bucket} is damaged: it does not match its checksum.`,
      );
    case 'data-lost':
      return say(
        'destroyed',
        about,
        `${formatSectors(event.sectors)} at sector ${formatCount(event.sector)} is lost, because no undamaged copy of it is left.`,
      );
    case 'repaired':
      return say(
        'clean',
        about,
        `The pool repaired ${formatSectors(event.sectors)}, by writing a new replica to ${event.members.map(memberName).join(' and ')}.`,
      );
    case 'replicas-missing':
      return say(
        'destroyed',
        about,
        `${formatSectors(event.sectors)} has too few replicas, because no other member has room for one. Add a member, or discard some data.`,
      );
    case 'rebalanced':
      return say(
        'clean',
        about,
        event.from === null
          ? `The rebalancer made new replicas of ${formatSectors(event.sectors)} that had too few.`
          : `The rebalancer copied ${formatSectors(event.sectors)} from ${memberName(event.from)} to where it should be kept.`,
      );
    case 'scrubbed':
      return say(
        'sweep',
        about,
        `The scrub read ${formatSectors(event.sectors)} to test it against its checksums, and found ${plural(event.badCopies, 'bad copy', 'bad copies')}.`,
      );
    case 'pool-split':
      return say(
        'btree',
        about,
        `${event.level === 0 ? 'A leaf' : 'An interior node'} of the ${event.tree} btree was full, and split in two.`,
      );
    case 'pool-journal-written':
      return say(
        'journal',
        about,
        `Journal entry ${formatCount(event.seq)} was written with ${plural(event.keys, 'key')}, because ${REASONS[event.reason]}.`,
      );
    case 'checkpoint':
      return say(
        'btree',
        about,
        `A checkpoint saved ${event.isWhole ? 'all' : 'the changes to'} ${plural(event.nodes, 'btree node')}, so the journal’s older entries are no longer needed.`,
      );
    case 'member-changed':
      return say(
        event.status === 'failed' ? 'destroyed' : 'ink',
        about,
        `${memberName(event.member)} ${CHANGES[event.status]}.`,
      );
    case 'pool-failed':
      return say('destroyed', about, `The pool has stopped: ${event.reason}.`);
    case 'band-reclaimed':
      return event.isCopygc
        ? say('sweep', about, `Copygc, the pool’s cleaner, emptied bucket ${bucket}. ${copyingText(event)}`)
        : sharedSentenceOf(event);
    default:
      return sharedSentenceOf(event, POOL_RECOVERY);
  }
}
