// Finds the decision that a question is about. Nothing is recorded, so the run is played again, one stretch between
// two snapshots at a time, from the question's moment outwards.

import type { Detail } from '../../../core/base/details.ts';
import { DecisionCounter, hookOf } from '../../../core/debug/decisions.ts';
import type { Playhead } from '../../../core/debug/story.ts';
import type { Timeline } from '../../../core/debug/timeline.ts';
import type { SimEvent } from '../../../core/systems.ts';
import type { DecisionPlace, DecisionQuestion } from '../question.ts';
import { playUntil, toMoment } from '../replay.ts';

/** The next decision is looked for up to so many moves on. */
const MOST_MOVES_AHEAD = 500_000;

export type Finding = Generator<number, DecisionPlace | null>;

/** Calls `onDecision` for each decision of a hook that the copy makes. */
function watch(
  head: Playhead,
  hook: string,
  onDecision: (place: DecisionPlace, detail: Detail) => void,
): void {
  const counter = new DecisionCounter();
  head.simulation.world.detailListener = {
    wantsReasons: false,
    note(detail): void {
      const index = counter.count(detail, head.moment);
      if (hookOf(detail) === hook) onDecision({ moment: head.moment, index }, detail);
    },
  };
}

function orderOf(a: DecisionPlace, b: DecisionPlace): number {
  return a.moment - b.moment || a.index - b.index;
}

/** Whether an event can be what a decision led to. */
function ledTo(detail: Detail, event: SimEvent): boolean {
  if (detail.type !== 'decided') return true;
  if ('disk' in event && event.disk !== detail.disk) return false;
  if (event.type === 'band-cleaned') return detail.answer === `band ${event.band}`;
  if (!('sector' in event)) return true;
  const isSameVolume = !('volume' in event) || event.volume === detail.volume;
  return (
    isSameVolume &&
    detail.ranges.some(({ sector, sectors }) => sector <= event.sector && event.sector < sector + sectors)
  );
}

function* findBefore(timeline: Timeline<unknown>, { hook, moment, index, event }: DecisionQuestion): Finding {
  // Only a merge or a writeback shows its effect in a later move.
  const first = event && hook !== 'merge' && hook !== 'writeback' ? moment : 0;
  const wanted = JSON.stringify(event);
  for (let end = moment + 1; end > first;) {
    const head = timeline.copyBefore({ moment: end - 1 });
    const start = head.moment;
    if (start >= end) break;
    const seen: { place: DecisionPlace | null; isPast: boolean } = { place: null, isPast: false };
    if (event)
      head.simulation.listen((timed) => {
        seen.isPast ||= head.moment === moment && JSON.stringify(timed.event) === wanted;
      });
    watch(head, hook, (place, detail) => {
      const isBefore = event ? !seen.isPast && ledTo(detail, event) : orderOf(place, { moment, index }) < 0;
      if (isBefore && place.moment >= first) seen.place = place;
    });
    // The run's own present may be a move that fails.
    yield* playUntil(head, toMoment(head, event || index > 0 ? end : Math.min(end, moment)));
    if (seen.place) return seen.place;
    end = start;
  }
  return null;
}

function* findAfter(timeline: Timeline<unknown>, question: DecisionQuestion): Finding {
  const head = timeline.copyBefore({ moment: question.moment });
  const seen: { place: DecisionPlace | null } = { place: null };
  watch(head, question.hook, (place) => void (orderOf(place, question) > 0 && (seen.place ??= place)));
  yield* playUntil(head, toMoment(head, question.moment + MOST_MOVES_AHEAD), () => seen.place !== null);
  return seen.place;
}

export function* findDecision(timeline: Timeline<unknown>, question: DecisionQuestion): Finding {
  if (question.which === 'before') return yield* findBefore(timeline, question);
  return question.which === 'after' ? yield* findAfter(timeline, question) : question;
}
