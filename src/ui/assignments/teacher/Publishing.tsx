// The side of the editor: whether the assignment works, and then the files and the link.

import type { ReactElement } from 'react';
import {
  encodeAssignment,
  encodeAssignmentLink,
  forStudents,
} from '../../../classroom/assignments/assignment-file.ts';
import { freshSeeds } from '../../../classroom/assignments/drafts.ts';
import { MOST, type TeachersAssignment } from '../../../classroom/assignments/format.ts';
import { fullPoints, isMet, pointsMet, sumOfPoints } from '../../../classroom/assignments/goals.ts';
import { loopholesOf } from '../../../classroom/assignments/loopholes.ts';
import type { AssignmentProblem } from '../../../classroom/assignments/problems.ts';
import { sentenceOf } from '../../../classroom/assignments/sentence.ts';
import { messageOf } from '../../../core/base/errors.ts';
import { plural } from '../../../core/base/units.ts';
import { Copyable } from '../../shared/Copyable.tsx';
import { download } from '../../shared/download.ts';
import { report } from '../../store/actions.ts';
import { markWith } from '../marking/marking.ts';
import type { Check } from '../replaying.ts';
import { openHomework } from '../student/homework.ts';
import { changeDraft, drafts, type Draft } from './drafts.ts';
import { Section } from './parts.tsx';

interface Props {
  draft: Draft;
  problems: AssignmentProblem[];
  start: Check;
  /** Null if there is no model solution. */
  solved: Check | null;
}

function Link({ assignment }: { assignment: TeachersAssignment }): ReactElement {
  let link;
  try {
    link = encodeAssignmentLink(assignment);
  } catch (error) {
    return <p className="muted">{messageOf(error)}</p>;
  }
  return (
    <>
      <Copyable label="The students’ link" text={new URL(`#assignment=${link}`, location.href).href} />
      {/^(localhost|127\.|\[::1])/.test(location.hostname) && (
        <p className="muted">
          This page’s address works only on your computer. Make the link on the site that students use, or
          give them the file.
        </p>
      )}
    </>
  );
}

function findingsOf({ draft: { assignment }, start, solved }: Props): string[] {
  const { replayed } = solved ?? {};
  const unmet = assignment.goals.flatMap((goal, i) =>
    replayed && !isMet(goal, replayed) ? `The model solution does not meet goal ${i + 1}.` : [],
  );
  return [
    ...(start.problem ? [start.problem] : []),
    ...(start.replayed?.fault ? [`With no change: ${start.replayed.fault.reason}`] : []),
    ...(replayed?.fault ? [`The model solution: ${replayed.fault.reason}`] : unmet),
    ...(start.replayed ? loopholesOf(assignment, start.replayed) : []),
    ...(solved === null && assignment.goals.length > 0
      ? ['There is no model solution, so nothing shows that the goals can be met.']
      : []),
  ];
}

export function Publishing(props: Props): ReactElement {
  const { draft, problems, start, solved } = props;
  const { key, assignment, isInFile } = draft;
  const { title, goals, teacher } = assignment;
  const isSafe = drafts.use((state) => state.isSafe);
  const isSound = problems.length === 0;
  // The replays set the assignment's budgets.
  const isReady = isSound && start.replayed !== null && solved?.replayed !== null;
  const findings = isSound
    ? findingsOf(props)
    : problems.map(({ place, message }) =>
        sentenceOf(/^(title|goals)$/.test(place) ? message : `${place}: ${message}`),
      );
  const score = (label: string, check: Check | null): ReactElement => (
    <div>
      <dt className="muted">{label}</dt>
      <dd data-fact={label}>
        {!check || !isSound
          ? '–'
          : check.replayed
            ? `${pointsMet(assignment, check.replayed)} of ${sumOfPoints(goals)}`
            : 'Playing…'}
      </dd>
    </div>
  );
  function setSeeds(count: number): void {
    changeDraft(key, () => ({
      teacher: { ...teacher, seeds: [...teacher.seeds, ...freshSeeds(count)].slice(0, count) },
    }));
  }
  function save(): void {
    download(encodeAssignment(assignment), `${title} (teacher only)`, 'json');
    drafts.change(key, { isInFile: true });
  }
  return (
    <aside className="publishing" aria-label="Check and publish">
      <Section
        title="1. Check it"
        help={`It is worth ${plural(fullPoints(assignment), 'point')} in all. Its goals give:`}
      >
        <dl className="figures">
          {score('With no change', start)}
          {score('With the model solution', solved)}
        </dl>
        {findings.length > 0 && (
          <ul className="callout" aria-label={isSound ? 'Advice' : 'Still to do'}>
            {findings.map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        )}
        <button disabled={!isReady} onClick={() => void openHomework(assignment, key).catch(report)}>
          Try it as a student
        </button>
      </Section>
      <Section
        title="2. Keep your file"
        help="Marking needs it, so keep it, and do not share it. It holds the answers and your secret seeds: the numbers that choose a run’s random requests."
      >
        <label className="row">
          Mark by the mean of
          <select
            aria-label="Marking seeds"
            value={teacher.seeds.length}
            onChange={({ target }) => setSeeds(Number(target.value))}
          >
            {Array.from({ length: MOST.seeds }, (_, i) => (
              <option key={i}>{i + 1}</option>
            ))}
          </select>
          secret seeds
        </label>
        <button className={isInFile ? undefined : 'primary'} disabled={!isReady} onClick={save}>
          Save the teacher’s file
        </button>
        {!isSafe && <p className="error">This browser cannot keep your draft, so a reload would lose it.</p>}
      </Section>
      <Section
        title="3. Give it out"
        help={
          isInFile
            ? 'Students need the link or the file. Neither holds an answer or a secret seed.'
            : 'Save your file first, and again after each change. The students’ link then appears here.'
        }
      >
        {isInFile && isSound && (
          <>
            <Link assignment={assignment} />
            <button
              onClick={() =>
                download(encodeAssignment(forStudents(assignment)), `${title} (for students)`, 'json')
              }
            >
              Save the students’ file
            </button>
          </>
        )}
      </Section>
      <Section title="4. Mark it">
        <button disabled={!isSound} onClick={() => markWith(key)}>
          Mark hand-ins
        </button>
      </Section>
    </aside>
  );
}
