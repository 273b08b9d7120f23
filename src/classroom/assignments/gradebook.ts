// The marks as a CSV file, with a row for each file that was handed in.

import { csvOf, type Cell } from '../../core/base/csv.ts';
import { idOf } from './class-list.ts';
import type { Assignment } from './format.ts';
import { figuresNamedIn, fullPoints } from './goals.ts';
import type { Mark } from './mark.ts';

/** Without it, Excel reads a name such as 李娜 in the computer's own code page. */
const BYTE_ORDER_MARK = '\ufeff';

function rowOf(assignment: Assignment, mark: Mark, hasId: boolean): Record<string, Cell> {
  const { student, counts } = mark;
  const pointsOf = (title: string, items: unknown[], earned: { points: number }[]): Record<string, Cell> =>
    Object.fromEntries(items.map((_, i) => [`${title} ${i + 1}`, earned.at(i)?.points ?? null]));
  const figures = figuresNamedIn(assignment).map((name): [string, Cell] => [
    name,
    mark.figures[name] ?? null,
  ]);
  return {
    id: hasId && student ? student.id : null,
    name: student?.name ?? null,
    points: counts ? mark.points : null,
    'out of': fullPoints(assignment),
    rank: mark.rank,
    status: mark.status,
    reason: mark.reason,
    notes: mark.notes.join(' '),
    ...pointsOf('goal', assignment.goals, mark.goals),
    ...pointsOf('question', assignment.questions, mark.questions),
    ...Object.fromEntries(figures),
    saved: mark.savedAt,
    file: mark.file,
  };
}

/** A gradebook lets a later row overwrite an earlier one. So each id stands only once, in its best row that counts. */
export function gradebookOf(assignment: Assignment, marks: Mark[]): string {
  const owners = new Map(
    marks
      .filter(({ counts }) => counts)
      .map((mark): [string, Mark] => [idOf(mark), mark])
      .reverse(),
  );
  return (
    BYTE_ORDER_MARK + csvOf(marks.map((mark) => rowOf(assignment, mark, owners.get(idOf(mark)) === mark)))
  );
}
