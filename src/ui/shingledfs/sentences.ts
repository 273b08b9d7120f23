// ShingledFS's events in plain sentences.

import type { SharedEvent } from '../../core/base/events.ts';
import { formatBytes } from '../../core/base/units.ts';
import type { FsEvent } from '../../core/shingledfs/events.ts';
import { say, sharedSentenceOf, type Sentence } from '../panels/log/sentences.ts';

export function fsSentenceOf(event: SharedEvent | (FsEvent & { disk: number })): Sentence {
  switch (event.type) {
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
    default:
      return sharedSentenceOf(event);
  }
}
