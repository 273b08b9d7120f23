// A pool's events in plain sentences.

import { formatCount, formatSectors, plural } from '../../core/base/units.ts';
import type { PoolEvent, PoolJournalReason, PoolPass } from '../../core/pool/events.ts';
import { pointName } from '../../core/pool/member.ts';
import { memberName } from '../../core/pool/settings.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { Colour } from '../shared/palette.ts';

export const PASS_TITLES: Record<PoolPass, [title: string, purpose: string]> = {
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

export function poolSentenceOf(event: PoolEvent): [Colour, string] {
  const bucket = 'band' in event ? `${event.band} of ${memberName(event.disk)}` : '';
  switch (event.type) {
    case 'pool-bucket-opened':
      return ['free', `Bucket ${bucket} is opened for ${pointName(event.point)}.`];
    case 'cache-dropped':
      return [
        'incoming',
        `Bucket ${bucket} goes to generation ${event.gen}, so ${formatSectors(event.sectors)} of cached copies went stale.`,
      ];
    case 'bad-copy':
      return ['destroyed', `A copy in bucket ${bucket} has a wrong checksum.`];
    case 'data-lost':
      return [
        'destroyed',
        `No sound copy is left of ${formatSectors(event.sectors)}, from sector ${formatCount(event.sector)}.`,
      ];
    case 'repaired':
      return [
        'clean',
        `${formatSectors(event.sectors)} got a new replica on ${event.members.map(memberName).join(' and ')}.`,
      ];
    case 'rebalanced':
      return [
        'clean',
        `The rebalancer ${event.from === null ? 'added replicas of' : `found new places for ${memberName(event.from)}’s`} ${formatSectors(event.sectors)}.`,
      ];
    case 'scrubbed':
      return [
        'sweep',
        `The scrub checked ${formatSectors(event.sectors)}, and found ${plural(event.badCopies, 'bad copy', 'bad copies')}.`,
      ];
    case 'pool-split':
      return [
        'btree',
        `${event.level === 0 ? 'A leaf' : 'An interior node'} of the ${event.tree} btree split.`,
      ];
    case 'pool-journal-written':
      return [
        'journal',
        `Journal entry ${formatCount(event.seq)} was written with ${plural(event.keys, 'key')}: ${REASONS[event.reason]}.`,
      ];
    case 'checkpoint':
      return [
        'btree',
        `A checkpoint wrote ${event.isWhole ? 'all ' : ''}${plural(event.nodes, 'btree node')}, which empties the journal.`,
      ];
    case 'member-changed':
      return [
        event.status === 'failed' ? 'destroyed' : 'ink',
        `${memberName(event.member)} ${CHANGES[event.status]}.`,
      ];
    case 'pool-failed':
      return ['destroyed', `The pool has stopped: ${event.reason}.`];
  }
}
