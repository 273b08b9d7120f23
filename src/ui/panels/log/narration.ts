// What a panel says while playback has stopped to explain.

import type { CleaningPhase } from '../../../core/base/events.ts';
import type { Narration } from '../../../worker/frame.ts';
import { sentenceOf } from './sentences.ts';

const PHASES: Record<CleaningPhase, string> = {
  read: '1 of 4: read it from the first changed track on, because those tracks must all be written again.',
  merge: '2 of 4: fetch its new data and merge that in.',
  backup: '3 of 4: save a safety copy, in case the power fails.',
  rewrite: '4 of 4: write it back in order. The wide head covers the next tracks as it goes.',
};

export function gcNarration(narration: Narration | null): string | null {
  if (narration?.event.type === 'gc-started')
    return 'Garbage collection (GC) forgets which buckets are needed, and walks the btree to find out again.';
  return narration?.event.type.startsWith('gc-') ? sentenceOf(narration.event).text : null;
}

export function cleaningNarration(narration: Narration | null): string | null {
  return narration?.event.type === 'cleaning'
    ? `Cleaning band ${narration.event.band}, step ${PHASES[narration.event.phase]}`
    : null;
}
