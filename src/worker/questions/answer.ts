// Starts the search that answers a question, with what the running system adds to it.

import { InputError } from '../../core/base/errors.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { workerSystemOf } from '../systems.ts';
import { followRequest } from './journey.ts';
import { bandLife, sectorLife } from './lives.ts';
import type { DecisionQuestion, LineQuestion, Question, Search } from './question.ts';
import { explainVictim } from './victim.ts';

export function answer(
  timeline: Timeline<unknown>,
  question: Exclude<Question, DecisionQuestion | LineQuestion>,
): Search {
  const { questions } = workerSystemOf(timeline.simulation.stack);
  switch (question.kind) {
    case 'request':
      return followRequest(timeline, questions, question.request);
    case 'sector':
      return sectorLife(timeline, questions, question);
    case 'bucket':
      if (!questions.bucketLife) throw new InputError('This run has no bucket.');
      return questions.bucketLife(timeline, question.bucket);
    case 'band':
      return (
        questions.bandLife?.(timeline, question.disk, question.band) ??
        bandLife(timeline, question.disk, question.band)
      );
    case 'victim':
      return explainVictim(timeline, questions, question);
  }
}

/** The same for any question. The code for those about decisions is fetched when it is first needed. */
export async function startSearch(timeline: Timeline<unknown>, question: Question): Promise<Search> {
  if (question.kind !== 'decision' && question.kind !== 'line') return answer(timeline, question);
  const { questions } = workerSystemOf(timeline.simulation.stack);
  const [{ explainDecision }, meters = {}] = await Promise.all([
    import('./decisions/explain.ts'),
    questions.loadMeters?.(),
  ]);
  return explainDecision(timeline, questions, meters, question);
}
