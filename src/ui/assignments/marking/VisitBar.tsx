// Says whose run is on the screen, and leads back.

import type { ReactElement } from 'react';
import { fullPoints } from '../../../classroom/assignments/goals.ts';
import { openLastProject } from '../../store/runs.ts';
import { useRun } from '../../store/store.ts';
import { showDialog } from '../state.ts';
import { useMarking, visit } from './marking.ts';

export function VisitBar(): ReactElement {
  const { assignment, visited } = useMarking();
  const name = useRun(({ info }) => info.name);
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
      <span className="grow one-line muted">
        This run is not saved. Setup and Export show your marking seed, so keep them from students.
      </span>
      <button className="small" onClick={() => showDialog('marking')}>
        Back to the marks
      </button>
      <button className="small" onClick={() => void openLastProject()}>
        Back to my project
      </button>
    </section>
  );
}
