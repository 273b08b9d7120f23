// The marks of a whole class: which of a student's files counts, what looks odd, and the ranking.
// The result does not depend on the order in which the files were marked.

import { compareNaturally } from '../../core/base/text.ts';
import { plural } from '../../core/base/units.ts';
import type { TeachersAssignment } from './format.ts';
import { figureNamed } from './goal-figures.ts';
import { rankingFigure } from './goals.ts';
import type { Mark } from './mark.ts';
import { plainId } from './questions.ts';
import { startOf } from './rules.ts';

/** Those with the same key. One with an empty key is in no group. */
function groupsOf(marks: Mark[], keyOf: (mark: Mark) => string): Mark[][] {
  const groups = new Map<string, Mark[]>();
  for (const mark of marks) {
    const key = keyOf(mark);
    if (key !== '' && !groups.get(key)?.push(mark)) groups.set(key, [mark]);
  }
  return [...groups.values()];
}

export const idOf = ({ student }: Mark): string => plainId(student?.id ?? '');
const nameOf = ({ student }: Mark): string => plainId(student?.name ?? '');

/** Of one student's files, the one that was saved last counts. A file with a mistyped or borrowed id replaces no one's. */
function settleDuplicates(marks: Mark[]): void {
  const timeOf = ({ savedAt }: Mark): number =>
    savedAt === null ? Number.MIN_SAFE_INTEGER : Date.parse(savedAt);
  for (const group of groupsOf(marks, (mark) => (mark.student ? `${idOf(mark)}\n${nameOf(mark)}` : ''))) {
    const [last, ...others] = group.toReversed().sort((a, b) => timeOf(b) - timeOf(a));
    for (const other of others) {
      other.counts = false;
      if (other.work)
        [other.status, other.reason] = [
          'duplicate',
          'The hand-in that this student saved last counts instead.',
        ];
    }
    const best = Math.max(0, ...others.map(({ points }) => points));
    if (best > last.points)
      last.notes.push(`An earlier hand-in of this student’s would have earned ${plural(best, 'point')}.`);
    if (last.work && others.some(({ status }) => status === 'unreadable'))
      last.notes.push('Another file of this student’s cannot be read, and may be the later one.');
  }
}

function noteOthers(groups: Mark[][], noteOf: (names: string, mark: Mark) => string): void {
  for (const group of groups.filter(({ length }) => length > 1))
    for (const mark of group) {
      const names = group
        .slice(0, 4)
        .filter((other) => other !== mark)
        .slice(0, 3)
        .map(({ student }) => student?.name);
      const more = group.length - 1 - names.length;
      mark.notes.push(noteOf(`${names.join(', ')}${more > 0 ? ` and ${more} more` : ''}`, mark));
    }
}

function noteOddities(assignment: TeachersAssignment, counted: Mark[]): void {
  const textOf = (policy: string = ''): string => policy.replace(/\s/g, '');
  const start = textOf(startOf(assignment).policy.source);
  const ownPolicy = ({ work }: Mark): string => (textOf(work?.policy) === start ? '' : textOf(work?.policy));
  noteOthers(
    groupsOf(counted, idOf),
    (names, mark) => `The id ${mark.student?.id} was also given by ${names}.`,
  );
  noteOthers(
    groupsOf(counted, ownPolicy),
    (names) => `The same policy, letter for letter, came from ${names}.`,
  );
  const model = textOf(assignment.teacher.solution?.policy);
  for (const mark of counted.filter((each) => model !== '' && ownPolicy(each) === model))
    mark.notes.push('The policy is the model solution, letter for letter.');
}

/** By points, and then by the ranking figure. The figure of a faulty run says nothing, so it goes last. */
function comparerFor(assignment: TeachersAssignment): (a: Mark, b: Mark) => number {
  const name = rankingFigure(assignment);
  const sign = name && figureNamed(name).better === 'higher' ? -1 : 1;
  const costOf = ({ status, figures }: Mark): number => {
    const value = name && status === 'marked' ? figures[name] : null;
    return typeof value === 'number' ? sign * value : Number.MAX_VALUE;
  };
  return (a, b) => b.points - a.points || costOf(a) - costOf(b);
}

/** In the order of the ranking, and then the files that have no rank. Students who are level share a rank. */
export function classList(assignment: TeachersAssignment, single: Mark[]): Mark[] {
  const marks = single
    .map((mark) => ({ ...mark, notes: [...mark.notes] }))
    .sort((a, b) => compareNaturally(a.file, b.file) || a.points - b.points);
  settleDuplicates(marks);
  noteOddities(
    assignment,
    marks.filter(({ counts }) => counts),
  );
  const compare = comparerFor(assignment);
  const ranked = marks
    .filter(({ counts, work }) => counts && work)
    .sort((a, b) => compare(a, b) || compareNaturally(idOf(a), idOf(b)));
  ranked.forEach(
    (mark, i) => (mark.rank = i > 0 && compare(ranked[i - 1], mark) === 0 ? ranked[i - 1].rank : i + 1),
  );
  return [...ranked, ...marks.filter(({ rank }) => rank === null)];
}

export function needsALook({ status, notes }: Mark): boolean {
  return status !== 'marked' || notes.length > 0;
}

export function summaryOf(marks: Mark[]): string {
  const [students, odd] = [marks.filter(({ counts }) => counts).length, marks.filter(needsALook).length];
  const looks = odd === 0 ? '' : ` ${plural(odd, 'file needs', 'files need')} a look.`;
  return `${plural(marks.length, 'file')} from ${plural(students, 'student')}.${looks}`;
}
