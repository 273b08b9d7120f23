// Whether a replay meets the goals, and the goals in words.

import type { Assignment, Condition, Goal } from './format.ts';
import { figureNamed, RESULTS, type Values } from './goal-figures.ts';
import type { Replayed } from './replay.ts';

/** A figure that the run lacks meets no condition. */
export function holds({ figure, is, value }: Condition, values: Values | null): boolean {
  const [found, limit] = [values?.[figure] ?? NaN, figureNamed(figure).parse(value)];
  return { under: found < limit, 'at most': found <= limit, 'at least': found >= limit, over: found > limit }[
    is
  ];
}

export function isMet({ conditions }: Goal, { values, fault }: Replayed): boolean {
  return fault === null && conditions.every((condition) => holds(condition, values));
}

export function describeCondition({ figure, is, value }: Condition): string {
  const named = figureNamed(figure);
  return `${named.title} ${is} ${named.format(named.parse(value))}`;
}

/** Without the dust that adding fractions leaves. */
export function sumOfPoints(items: { points: number }[]): number {
  return Number(items.reduce((sum, { points }) => sum + points, 0).toFixed(6));
}

export function pointsMet({ goals }: Assignment, replayed: Replayed): number {
  return sumOfPoints(goals.filter((goal) => isMet(goal, replayed)));
}

export function fullPoints({ goals, questions }: Assignment): number {
  return sumOfPoints([...goals, ...questions]);
}

/** The figure that orders students with equal points: the teacher's choice, or else the first result that a goal names. */
export function rankingFigure({ rankBy, goals }: Assignment): string | undefined {
  return (
    rankBy ?? goals.flatMap(({ conditions }) => conditions).find(({ figure }) => figure in RESULTS)?.figure
  );
}

/** Each figure that the goals or the ranking name, once. */
export function figuresNamedIn({ goals, rankBy }: Assignment): string[] {
  const named = goals.flatMap(({ conditions }) => conditions.map(({ figure }) => figure));
  return [...new Set(rankBy ? [...named, rankBy] : named)];
}
