// What a shipped assignment is written as.

import type { Assignment, Condition, Goal, Work } from '../format.ts';
import type { QUESTION_BANK } from '../question-bank.ts';

export interface Shipped
  extends Pick<Assignment, 'title' | 'goals' | 'scenario'>, Partial<Pick<Assignment, 'settings' | 'hooks'>> {
  /** Links hold it. */
  name: string;
  summary: string;
  /** Its paragraphs. */
  task: string[];
  question: keyof typeof QUESTION_BANK;
  solution: Work;
}

export function goal(points: number, ...conditions: [string, Condition['is'], string][]): Goal {
  return { points, conditions: conditions.map(([figure, is, value]) => ({ figure, is, value })) };
}

/** A log small enough to be replayed in a moment. The warm-up lets its cleaner settle before anything is counted. */
export function smallLog(disk: object, workload: object = {}, source: string = ''): Assignment['scenario'] {
  return {
    version: 2,
    preset: 'smr-log',
    volume: { size: '16M' },
    disk: { band_size: '128k', ...disk },
    workload: { requests: 24000, ...workload },
    run: { warmup: 12096 },
    policy: { source },
  };
}
