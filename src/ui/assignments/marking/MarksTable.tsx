// The ranking, with a row for each file. A student's name opens the details of the mark.

import { Fragment, useState, type ReactElement } from 'react';
import { needsALook } from '../../../classroom/assignments/class-list.ts';
import type { TeachersAssignment } from '../../../classroom/assignments/format.ts';
import { figureNamed, formatFigure } from '../../../classroom/assignments/goal-figures.ts';
import { rankingFigure } from '../../../classroom/assignments/goals.ts';
import type { Mark } from '../../../classroom/assignments/mark.ts';
import { formatCount } from '../../../core/base/units.ts';
import { Verdict } from '../Verdict.tsx';
import { describeWork, MarkDetails } from './MarkDetails.tsx';
import { hasRun, useMarking, visit } from './marking.ts';

const ROWS_AT_ONCE = 200;

/** What is odd about a file, or else what the student did. */
function Remarks({ mark }: { mark: Mark }): ReactElement {
  const { status, reason, notes, work } = mark;
  return (
    <td className="remarks">
      {needsALook(mark) ? (
        <>
          <span className="tag" data-status={status}>
            {status === 'marked' ? 'note' : status}
          </span>{' '}
          {[reason, ...notes].join(' ')}
        </>
      ) : (
        <span className="muted">{work && describeWork(work)}</span>
      )}
    </td>
  );
}

export function MarksTable({
  assignment,
  marks,
}: {
  assignment: TeachersAssignment;
  marks: Mark[];
}): ReactElement {
  const { search, showsOdd } = useMarking((state) => state.filter);
  const [most, setMost] = useState(ROWS_AT_ONCE);
  const [opened, setOpened] = useState<string | null>(null);
  const figure = rankingFigure(assignment);
  const matches = ({ student, file }: Mark): boolean =>
    [student?.name, student?.id, file].join('\n').toLowerCase().includes(search.trim().toLowerCase());
  const odd = marks.filter(needsALook);
  const shown = (showsOdd ? odd : marks).filter(matches);
  const setFilter = (changes: { search?: string; showsOdd?: boolean }): void =>
    useMarking.setState({ filter: { search, showsOdd, ...changes } });
  const heads = [
    'Rank',
    'Student',
    'Id',
    'Points',
    'Goals',
    'Questions',
    ...(figure ? [figureNamed(figure).title] : []),
    'Remarks',
    'Run',
  ];

  function rowOf(mark: Mark, i: number): ReactElement {
    const { rank, student, file, counts, points, goals, questions, figures, savedAt } = mark;
    const [name, key] = [student?.name ?? file.split('/').slice(-2).join('/'), `${file} ${savedAt}`];
    return (
      <Fragment key={`${key} ${i}`}>
        <tr data-counts={counts}>
          <td className="number">{rank}</td>
          <th scope="row">
            <button
              className="link"
              aria-expanded={opened === key}
              onClick={() => setOpened(opened === key ? null : key)}
            >
              <bdi>{name}</bdi>
            </button>
          </th>
          <td className="id">
            <bdi>{student?.id}</bdi>
          </td>
          <td className="number points">{counts && points}</td>
          <td>
            {goals.map(({ isMet }, j) => (
              <Verdict key={j} isMet={isMet} />
            ))}
          </td>
          <td>
            {questions.map(({ isRight }, j) => (
              <Verdict key={j} isMet={isRight} words={['right', 'wrong']} />
            ))}
          </td>
          {figure && <td>{typeof figures[figure] === 'number' && formatFigure(figure, figures[figure])}</td>}
          <Remarks mark={mark} />
          <td>
            {hasRun(mark) && (
              <button
                className="small"
                aria-label={`Open the run of ${name}`}
                onClick={() => void visit(mark)}
              >
                Open
              </button>
            )}
          </td>
        </tr>
        {opened === key && (
          <tr className="details">
            <td colSpan={heads.length}>
              <MarkDetails assignment={assignment} mark={mark} />
            </td>
          </tr>
        )}
      </Fragment>
    );
  }
  return (
    <>
      <div className="row">
        <button aria-pressed={!showsOdd} onClick={() => setFilter({ showsOdd: false })}>
          All files ({formatCount(marks.length)})
        </button>
        <button aria-pressed={showsOdd} onClick={() => setFilter({ showsOdd: true })}>
          Need a look ({formatCount(odd.length)})
        </button>
        <span className="grow" />
        <input
          type="text"
          aria-label="Find a student"
          placeholder="Find a name or an id"
          value={search}
          onChange={({ target }) => setFilter({ search: target.value })}
        />
      </div>
      <div className="marks" tabIndex={0} role="region" aria-label="Marks">
        <table>
          <thead>
            <tr>
              {heads.map((head) => (
                <th
                  key={head}
                  scope="col"
                  className={head === 'Rank' || head === 'Points' ? 'number' : undefined}
                >
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{shown.slice(0, most).map(rowOf)}</tbody>
        </table>
        {shown.length > most && (
          <button onClick={() => setMost(Infinity)}>Show the other {formatCount(shown.length - most)}</button>
        )}
      </div>
    </>
  );
}
