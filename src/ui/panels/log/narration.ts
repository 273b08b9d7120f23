// What a panel says while playback has stopped to explain.

import type { CleaningPhase } from '../../../core/base/events.ts';
import type { EventOf } from '../../../core/run/events.ts';
import type { Narration } from '../../../worker/playback/narrator.ts';

const PHASES: Record<CleaningPhase, string> = {
  read: '1 of 4: read its tracks, which must all be written again.',
  merge: '2 of 4: fetch its waiting writes, and merge them in.',
  backup: '3 of 4: save a safety copy, in case the power fails.',
  rewrite: '4 of 4: write it back in order, track over track.',
  gather: '1 of 2: read the blocks that are still needed.',
  move: '2 of 2: append them to another band, which frees this one.',
};

export function cleaningSentence({ band, phase }: EventOf<'cleaning'>): string {
  return `Cleaning band ${band}, step ${PHASES[phase]}`;
}

export function cleaningNarration(narration: Narration | null): string | null {
  return narration?.event.type === 'cleaning' ? `Slow motion. ${cleaningSentence(narration.event)}` : null;
}
