// Finds the latest happening of a kind and records it, on copies of the run. The run itself is not touched,
// and after a rewind "the latest" is an earlier one.

import type { Playhead } from '../../core/debug/story.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import type { Stack } from '../../core/system/stack.ts';
import { playUntil, toMoment } from '../questions/replay.ts';
import type { Scene, Script } from './script.ts';

const MOST_MOVES_AHEAD = 100_000;
const MOST_MOVES_IN_A_SCENE = 50_000;

export interface Recorded {
  scene: Scene;
  /** How many requests had ended when it began. */
  played: number;
  /** None had happened yet, so this is the first that will. */
  isAhead: boolean;
}

/** The move in which a scene begins, and how many others begin before it in that move. */
interface Cue {
  moment: number;
  skipped: number;
}

type Steps<Result> = Generator<number, Result>;

/** Plays to `end`, and gives the last cue on the way, or stops at the first. */
function* cueIn(
  head: Playhead,
  script: Script<Stack>,
  end: number,
  which: 'first' | 'last',
): Steps<Cue | null> {
  let cue = null as Cue | null;
  let last = { moment: -1, played: 0, count: 0 };
  const isFound = (): boolean => which === 'first' && cue !== null;
  head.simulation.listen(({ event }) => {
    if (isFound() || !script.begins(event)) return;
    const { moment, played } = head;
    const skipped = moment === last.moment ? last.count : 0;
    // Of several that come in one batch, the first is taken.
    if (skipped === 0 || played !== last.played) cue = { moment, skipped };
    last = { moment, played, count: skipped + 1 };
  });
  yield* playUntil(head, toMoment(head, end), isFound);
  return cue;
}

/** Goes back from snapshot to snapshot. */
function* latestCue(timeline: Timeline<unknown>, script: Script<Stack>): Steps<Cue | null> {
  let [end, countAtEnd] = [timeline.head.moment, script.count(timeline.simulation)];
  while (end > 0 && countAtEnd > 0) {
    const head = timeline.copyBefore({ moment: end - 1 });
    const [start, count] = [head.moment, script.count(head.simulation)];
    if (start >= end) break;
    const cue = count !== countAtEnd ? yield* cueIn(head, script, end, 'last') : null;
    if (cue) return cue;
    [end, countAtEnd] = [start, count];
    yield 0;
  }
  return null;
}

function* copyAt(timeline: Timeline<unknown>, moment: number): Steps<Playhead> {
  const head = timeline.copyBefore({ moment });
  yield* playUntil(head, toMoment(head, moment));
  return head;
}

/** Null if there is no such happening. */
export function* recordScene(timeline: Timeline<unknown>, script: Script<Stack>): Steps<Recorded | null> {
  const now = timeline.head.moment;
  let cue = yield* latestCue(timeline, script);
  if (!cue && script.looksAhead)
    cue = yield* cueIn(yield* copyAt(timeline, now), script, now + MOST_MOVES_AHEAD, 'first');
  if (!cue) return null;

  const head = yield* copyAt(timeline, cue.moment);
  const recording = script.record(head.simulation.stack);
  let [toBegin, played, isDone] = [cue.skipped + 1, head.played, false];
  head.simulation.listen(({ event }) => {
    if (toBegin > 0 && script.begins(event) && --toBegin === 0) played = head.played;
    if (toBegin === 0 && !isDone) isDone = recording.hear(event, head.simulation.stack);
  });
  yield* playUntil(head, toMoment(head, cue.moment + MOST_MOVES_IN_A_SCENE), () => isDone);
  return recording.scene && { scene: recording.scene, played, isAhead: cue.moment >= now };
}
