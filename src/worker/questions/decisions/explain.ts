// Why a decision went as it did, and what that cost.

import type { Decided, DecidingHook, Detail } from '../../../core/base/details.ts';
import { InputError } from '../../../core/base/errors.ts';
import { plural } from '../../../core/base/units.ts';
import { DecisionCounter, DecisionReader, hookOf } from '../../../core/debug/decisions.ts';
import type { Playhead } from '../../../core/debug/story.ts';
import type { Timeline } from '../../../core/debug/timeline.ts';
import { OWN_POLICY } from '../../../core/policy/reasons.ts';
import type { Stack } from '../../../core/system/stack.ts';
import type { SystemQuestions } from '../../system/questions.ts';
import {
  causeOf,
  chapterAt,
  DECISION_NAMES,
  type Chapter,
  type DecisionPlace,
  type DecisionQuestion,
  type Happening,
  type LineQuestion,
  type Question,
  type Search,
} from '../question.ts';
import { playUntil, toMoment, toRequest } from '../replay.ts';
import { choiceView, explainVictim } from '../victim.ts';
import { DRIVE_METERS } from './drive-costs.ts';
import { findDecision } from './find.ts';
import type { CostMeter, CostMeters } from './meter.ts';

/** A cost is watched for in so many requests after the decision, played or not. */
const HORIZON = 30_000;
const MOST_CHAPTERS = 60;

function notFound({ hook, which, event }: DecisionQuestion): InputError {
  const name = DECISION_NAMES[hook];
  if (event) return new InputError(causeOf(event)?.unasked ?? `No ${name} that led to this can be found.`);
  return new InputError(
    which === 'after' ? `No later ${name} was found.` : `There is no ${name} before this point of the run.`,
  );
}

/** A copy of the run that stands just before a move. */
function* copyAt(timeline: Timeline<unknown>, moment: number): Generator<number, Playhead> {
  const head = timeline.copyBefore({ moment });
  yield* playUntil(head, toMoment(head, moment));
  return head;
}

function* measure(head: Playhead, hook: DecidingHook, place: DecisionPlace, meters: CostMeters): Search {
  const { simulation } = head;
  const [counter, reader, chapters] = [
    new DecisionCounter(),
    new DecisionReader(simulation),
    [] as Chapter[],
  ];
  const found: { text?: string; decided?: Decided; meter?: CostMeter } = {};
  // It is told in the middle of a move, and the run is taken to the end of that.
  const tell = (happening: Happening): void =>
    void (
      chapters.length < MOST_CHAPTERS && chapters.push({ ...chapterAt(head, happening), moment: current + 1 })
    );
  let current = head.moment;
  function note(detail: Detail): void {
    if (found.meter) return found.meter.note?.(detail);
    if (counter.count(detail, head.moment) === place.index && hookOf(detail) === hook)
      found.text = reader.ofDetail(detail)?.text;
    if (!found.text || detail.type !== 'decided') return;
    tell({ text: `${detail.policy === OWN_POLICY ? OWN_POLICY : 'The built-in policy'} ${found.text}.` });
    found.decided = detail;
    found.meter = meters[hook]?.({ head, decided: detail, disk: detail.disk ?? 0, tell });
  }
  simulation.world.detailListener = { wantsReasons: true, note };
  simulation.listen((timed) => found.meter?.hear?.(timed));
  const afterMove = (): boolean => (
    found.meter?.look?.(),
    (current = head.moment),
    found.meter?.isDone() ?? true
  );
  yield* playUntil(head, toMoment(head, place.moment + 1), afterMove);
  const { decided, meter } = found;
  if (!decided || !meter) throw new InputError('On this branch of the run, that decision was not made.');

  simulation.world.detailListener = meter.note && { wantsReasons: false, note };
  const first = head.played;
  if (!meter.isDone()) yield* playUntil(head, toRequest(head, first + HORIZON), afterMove);
  const span = head.isAtEnd
    ? 'before the run ended'
    : `in the next ${plural(head.played - first, 'request')}`;
  return {
    title: `Why this ${DECISION_NAMES[hook]}?`,
    summary: meter.summary(span),
    figures: meter.figures(),
    leavesOut: `This leaves out ${meter.leavesOut}.`,
    choice: choiceView(decided),
    decision: { hook, moment: place.moment, index: place.index },
    chapters,
  };
}

/** The question about the decision that the hook was making when it said a line. */
function* questionOfLine(
  timeline: Timeline<unknown>,
  { moment, index }: LineQuestion,
): Generator<number, Question | null> {
  const head = yield* copyAt(timeline, moment);
  const counter = new DecisionCounter();
  const seen: { lines: number; hook?: string; question?: Question } = { lines: 0 };
  head.simulation.listen(
    ({ event }) => void ('hook' in event && seen.lines++ === index && (seen.hook = event.hook)),
  );
  head.simulation.world.detailListener = {
    wantsReasons: true,
    note(detail): void {
      const [hook, count] = [hookOf(detail), counter.count(detail, moment)];
      if (hook && hook === seen.hook)
        seen.question ??= { kind: 'decision', hook, moment, index: count, which: 'this' };
      if (
        detail.type === 'choice' &&
        seen.hook === (detail.kind === 'band' ? 'clean' : 'replace') &&
        detail.victims.length > 0
      )
        seen.question ??= {
          kind: 'victim',
          of: detail.kind,
          id: detail.victims[0],
          disk: detail.disk ?? 0,
          moment,
        };
    },
  };
  yield* playUntil(head, toMoment(head, moment + 1));
  return seen.question ?? null;
}

export function* explainDecision(
  timeline: Timeline<unknown>,
  questions: SystemQuestions<Stack>,
  ofSystem: CostMeters,
  asked: DecisionQuestion | LineQuestion,
): Search {
  const question = asked.kind === 'line' ? yield* questionOfLine(timeline, asked) : asked;
  if (question?.kind === 'victim') return yield* explainVictim(timeline, questions, question);
  if (question?.kind !== 'decision')
    throw new InputError('That call of your policy took nothing, or it failed.');
  const place = yield* findDecision(timeline, question);
  if (!place) throw notFound(question);
  const head = yield* copyAt(timeline, place.moment);
  return yield* measure(head, question.hook, place, { ...DRIVE_METERS, ...ofSystem });
}
