import type { Timeline } from '../../core/debug/timeline.ts';
import { followRequest } from './journey.ts';
import { bandLife, bucketLife, sectorLife } from './lives.ts';
import type { Question, Search } from './question.ts';
import { explainVictim } from './victim.ts';

export function answer(timeline: Timeline<unknown>, question: Question): Search {
  switch (question.kind) {
    case 'request':
      return followRequest(timeline, question.request);
    case 'sector':
      return sectorLife(timeline, question.volume, question.sector);
    case 'bucket':
      return bucketLife(timeline, question.bucket);
    case 'band':
      return bandLife(timeline, question.disk, question.band);
    case 'victim':
      return explainVictim(timeline, question);
  }
}
