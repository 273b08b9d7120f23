// Starts the search that answers a question, with what the running system adds to it.

import { InputError } from '../../core/base/errors.ts';
import type { Timeline } from '../../core/debug/timeline.ts';
import { workerSystemOf } from '../systems.ts';
import { followRequest } from './journey.ts';
import { bandLife, sectorLife } from './lives.ts';
import type { Question, Search } from './question.ts';
import { explainVictim } from './victim.ts';

export function answer(timeline: Timeline<unknown>, question: Question): Search {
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
