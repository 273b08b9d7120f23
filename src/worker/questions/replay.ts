import { InputError } from '../../core/base/errors.ts';
import type { Playhead } from '../../core/debug/story.ts';

const MOVES_IN_A_SLICE = 64;

/**
 * Plays a copy until `share` reaches 1, and yields that now and then. `afterMove` may return true to stop.
 * Beyond the present it may meet what the run has not met yet, such as a policy's error; it then just stops.
 */
export function* playUntil(
  head: Playhead,
  share: () => number,
  afterMove?: () => boolean | void,
): Generator<number, void> {
  for (let moves = 1; share() < 1 && !head.isAtEnd; moves++) {
    try {
      head.move();
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    if (afterMove?.()) return;
    if (moves % MOVES_IN_A_SLICE === 0) yield share();
  }
}

export function toMoment(head: Playhead, moment: number): () => number {
  const first = head.moment;
  return () => (head.moment >= moment ? 1 : (head.moment - first) / (moment - first));
}

export function toRequest(head: Playhead, request: number): () => number {
  const first = head.played;
  return () => (head.played >= request ? 1 : (head.played - first) / (request - first));
}
