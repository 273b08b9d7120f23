// A pool's events in plain sentences.

import type { SharedEvent } from '../../core/base/events.ts';
import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type { PoolEvent, PoolJournalReason, PoolPass } from '../../core/pool/events.ts';
import { pointName } from '../../core/pool/member.ts';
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
  'read-btrees': ['Read the btrees', 'They are as the last checkpoint left them.'],
  'replay-journal': ['Replay', 'The updates since then go into all the btrees again.'],
  'check-allocation': [
    'Check the allocation',
    'What each bucket holds is worked out again from the extents.',
  ],
  resume: ['Resume', 'A checkpoint makes all that safe.'],
};

const REASONS: Record<PoolJournalReason, string> = {
  delay: 'its time was up',
  full: 'it was full',
  flush: 'the host asked for a flush',
  fua: 'a FUA write had to be safe before it completed',
  allocator: 'emptied buckets were needed',
  checkpoint: 'it has the new roots',
};

const CHANGES: Record<EventOf<'member-changed'>['status'], string> = {
  added: 'has joined the pool',
  working: 'is in use again',
  evacuating: 'is being evacuated',
  failed: 'has failed',
  removed: 'has been removed',
};

export function poolSentenceOf(event: SharedEvent | PoolEvent): Sentence {
  const { band, sector } = placesOf(event);
  const about = band ?? sector;
  const bucket = 'band' in event ? `${event.band} of ${memberName(event.disk)}` : '';
  switch (event.type) {
    case 'pool-bucket-opened':
      return say('free', about, `Bucket ${bucket} is opened for ${pointName(event.point)}.`);
    case 'cache-dropped':
      return say(
        'incoming',
        about,
        `Bucket ${bucket} goes to generation ${event.gen}, so ${formatSectors(event.sectors)} of cached copies went stale.`,
      );
    case 'bad-copy':
      return say('destroyed', about, `A copy in bucket ${bucket} has a wrong checksum.`);
    case 'data-lost':
      return say(
        'destroyed',
        about,
        `No sound copy is left of ${formatSectors(event.sectors)}, from sector ${formatCount(event.sector)}.`,
      );
    case 'repaired':
      return say(
        'clean',
        about,
        `${formatSectors(event.sectors)} got a new replica on ${event.members.map(memberName).join(' and ')}.`,
      );
    case 'rebalanced':
      return say(
        'clean',
        about,
        `The rebalancer ${event.from === null ? 'added replicas of' : `found new places for ${memberName(event.from)}’s`} ${formatSectors(event.sectors)}.`,
      );
    case 'scrubbed':
      return say(
        'sweep',
        about,
        `The scrub checked ${formatSectors(event.sectors)}, and found ${plural(event.badCopies, 'bad copy', 'bad copies')}.`,
      );
    case 'pool-split':
      return say(
        'btree',
        about,
        `${event.level === 0 ? 'A leaf' : 'An interior node'} of the ${event.tree} btree split.`,
      );
    case 'pool-journal-written':
      return say(
        'journal',
        about,
        `Journal entry ${formatCount(event.seq)} was written with ${plural(event.keys, 'key')}: ${REASONS[event.reason]}.`,
      );
    case 'checkpoint':
      return say(
        'btree',
        about,
        `A checkpoint wrote ${event.isWhole ? 'all ' : ''}${plural(event.nodes, 'btree node')}, which empties the journal.`,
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
        ? say('sweep', about, `Copygc emptied bucket ${bucket}: ${copyingText(event)}.`)
        : sharedSentenceOf(event);
    default:
      return sharedSentenceOf(event, POOL_RECOVERY);
  }
}
