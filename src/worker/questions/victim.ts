// Why a victim was taken, and what that cost.

import type { Choice, Decided } from '../../core/base/details.ts';
import { InputError } from '../../core/base/errors.ts';
import { formatCount, formatDuration, plural } from '../../core/base/units.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { CostSearch, SystemQuestions } from '../system/questions.ts';
import { chapterAt, victimOf, type ChoiceView, type Search, type VictimQuestion } from './question.ts';
import { playUntil, toMoment } from './replay.ts';

const MOST_RIVALS = 30;
const MOST_VICTIMS = 100;
const NO_GROUNDS = { victims: [], candidates: [], excluded: [], facts: {}, parts: {} };

function wholeView(round: Choice | Decided): Omit<ChoiceView, 'candidateCount' | 'victimCount'> {
  if (!('hook' in round))
    return { ...NO_GROUNDS, ...round, hook: round.kind === 'band' ? 'clean' : 'replace' };
  const { hook, policy, answer, grounds = NO_GROUNDS } = round;
  const hasCandidates = hook === 'writeback' || hook === 'merge' || hook === 'schedule';
  return {
    ...grounds,
    hook,
    policy,
    kind: hook === 'schedule' ? 'command' : 'band',
    ...(!hasCandidates && { answer }),
  };
}

/** The victims, and then the rivals from the side of the scores on which the victims lie. */
export function choiceView(round: Choice | Decided): ChoiceView {
  const choice = wholeView(round);
  const [{ candidates }, victims] = [choice, new Set(choice.victims)];
  const [taken, rivals] = [true, false].map((isVictim) =>
    candidates.filter(({ id }) => victims.has(id) === isVictim),
  );
  const first = taken.at(0)?.score ?? NaN;
  const sign =
    rivals.filter(({ score }) => score < first).length > rivals.filter(({ score }) => score > first).length
      ? -1
      : 1;
  const rankOf = (score: number): number => (Number.isNaN(score) ? Number.MAX_VALUE : sign * score);
  const [shown, nearest] = [taken, rivals].map((list) =>
    list.toSorted((a, b) => rankOf(a.score) - rankOf(b.score)),
  );
  return {
    ...choice,
    candidates: [...shown.slice(0, MOST_VICTIMS), ...nearest.slice(0, MOST_RIVALS)],
    victimCount: victims.size,
    candidateCount: candidates.length,
  };
}

function copyingCost(
  { liveBlocks, blocks, durationUs }: EventOf<'band-reclaimed'>,
  { candidates }: Choice,
): string[] {
  const least = candidates.reduce((min, { facts }) => Math.min(min, facts.live), Infinity);
  const other =
    least < liveBlocks ? ` The emptiest candidate had ${formatCount(least)}.` : ' No candidate had fewer.';
  return [
    `Cost: ${plural(liveBlocks, 'live block was', 'live blocks were')} copied, in ${formatDuration(durationUs)}, to free ${formatCount(blocks - liveBlocks)}.${other}`,
  ];
}

export function* explainVictim(
  timeline: Timeline<unknown>,
  questions: SystemQuestions<Stack>,
  question: VictimQuestion,
): Search {
  const { of, id, disk, moment } = question;
  const head = timeline.copyBefore({ moment });
  const { simulation } = head;
  yield* playUntil(head, toMoment(head, moment));
  const found: {
    choice?: Choice;
    event?: EventOf<'bucket-invalidated' | 'band-reclaimed'>;
    costSearch?: CostSearch;
  } = {};
  simulation.world.detailListener = {
    wantsReasons: true,
    note: (detail) =>
      void (
        detail.type === 'choice' &&
        detail.kind === of &&
        (detail.disk ?? 0) === disk &&
        detail.victims.includes(id) &&
        (found.choice ??= detail)
      ),
  };
  simulation.listen(({ event }) => {
    const victim = victimOf(event, moment);
    if (found.event || victim?.of !== of || victim.id !== id || victim.disk !== disk) return;
    if (event.type === 'band-reclaimed') found.event = event;
    if (event.type === 'bucket-invalidated')
      [found.event, found.costSearch] = [event, questions.bucketCost?.(head, event)];
  });
  yield* playUntil(head, toMoment(head, moment + 1));
  simulation.world.detailListener = undefined;
  const { choice, event, costSearch } = found;
  if (!event) throw new InputError(`On this branch of the run, ${of} ${id} was not taken then.`);
  const title = `Why ${questions.victimName?.(question) ?? `${of} ${id}`}?`;
  const taken = chapterAt(head, { event });
  if (!choice)
    return {
      title,
      summary: [`No policy chose it. ${questions.unchosenVictim ?? ''}`.trim()],
      chapters: [taken],
    };
  const cost = costSearch && (yield* costSearch);
  return {
    title,
    summary: event.type === 'band-reclaimed' ? copyingCost(event, choice) : (cost?.summary ?? []),
    choice: choiceView(choice),
    chapters: [taken, ...(cost?.chapters ?? [])],
  };
}
