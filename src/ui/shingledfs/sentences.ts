// ShingledFS's events in plain sentences.

import type { SharedEvent } from '../../core/base/events.ts';
import { formatBytes } from '../../core/base/units.ts';
import type { FsEvent } from '../../core/shingledfs/events.ts';
import { say, sharedSentenceOf, type Sentence } from '../panels/log/sentences.ts';

const MOVES = {
  'file-loaded': 'was loaded from the disk into the buffer cache, because it was opened',
  'file-stored': 'had changed, and was stored from the buffer cache to the disk',
  'file-evicted': 'was evicted from the buffer cache to make room. The disk still has it',
};

export function fsSentenceOf(event: SharedEvent | (FsEvent & { disk: number })): Sentence {
  switch (event.type) {
    case 'file-loaded':
    case 'file-stored':
    case 'file-evicted':
      return say(
        event.type === 'file-evicted' ? 'dead' : event.type === 'file-stored' ? 'clean' : 'incoming',
        { kind: 'file', path: event.path },
        `${event.path} (${formatBytes(event.bytes)}) ${MOVES[event.type]}.`,
      );
    case 'stale-read':
      return say(
        'destroyed',
        { kind: 'file', path: event.path },
        `A stale read of ${event.path} returned old data, because ${event.isCached ? 'the page cache did not know of a write made in the file system below it' : 'the newest write was still only in the page cache'}.`,
      );
    default:
      return sharedSentenceOf(event);
  }
}
