// Says whose run is on the screen, and leads back, or on to the next student.

import type { ReactElement } from 'react';
import { fullPoints } from '../../../classroom/assignments/goals.ts';
import { openLastProject } from '../../store/runs.ts';
import { useRun } from '../../store/store.ts';
import { showDialog } from '../state.ts';
import { describeWork } from './MarkDetails.tsx';
import { hasRun, useMarking, visit } from './marking.ts';

const CAUTION = 'This run is not saved. Setup and Export show your secret seed.';

export function VisitBar(): ReactElement {
  const { assignment, visited, marks } = useMarking();
  const name = useRun(({ info }) => info.name);
  const runs = marks.filter(hasRun);
  const work = visited?.mark.work;
  // Marks are made anew as more come in, but each keeps its work.
  const next = runs.at(runs.findIndex((mark) => mark.work === work) + 1);
  return (
    <section className="assignment-bar row" aria-label="A student’s run">
      <span className="tag">Hand-in</span>
      <strong className="one-line">
        <bdi>{name}</bdi>
      </strong>
      {assignment && visited && (
        <>
          <span>
            {visited.mark.points} of {fullPoints(assignment)} points
          </span>
          {work && (
            <span className="one-line work" title={describeWork(work)}>
              {describeWork(work)}
            </span>
          )}
          <select
            className="small"
            aria-label="Marking seed"
            value={visited.seed}
            onChange={({ target }) => void visit(visited.mark, Number(target.value))}
          >
            {assignment.teacher.seeds.map((_, i) => (
              <option key={i} value={i}>
                Marking seed {i + 1}
              </option>
            ))}
          </select>
        </>
      )}
      <span className="grow one-line muted" title={CAUTION}>
        {CAUTION}
      </span>
      <button className="small" disabled={!next} onClick={() => next && void visit(next, visited?.seed)}>
        Next student
      </button>
      <button className="small" onClick={() => showDialog('marking')}>
        Back to the marks
      </button>
      <button className="small" onClick={() => void openLastProject()}>
        Back to my project
      </button>
    </section>
  );
}
