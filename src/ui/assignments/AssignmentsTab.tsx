// The classroom's tab of assignments: a student's work, a teacher's own assignments, and those that come with SMR Lab.

import type { ReactElement } from 'react';
import { draftOfRun } from '../../classroom/assignments/drafts.ts';
import { SHIPPED, shippedForPractice, shippedForTeacher } from '../../classroom/assignments/shipped.ts';
import { plural } from '../../core/base/units.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { report } from '../store/actions.ts';
import { openFiles } from '../store/runs.ts';
import { Confirmed } from './Confirmed.tsx';
import { markWith } from './marking/marking.ts';
import { homework, showDialog } from './state.ts';
import { openHomework } from './student/homework.ts';
import { drafts, edit, forgetDraft, keepNew, newestFirst, titleOf } from './teacher/drafts.ts';
import { scenarioOfOpenRun } from './teacher/open-run.ts';

async function makeFromRun(): Promise<void> {
  edit(keepNew(draftOfRun(await scenarioOfOpenRun())));
}

function StudentsWork(): ReactElement {
  const all = homework.use((state) => state.all).filter(({ trialOf }) => trialOf === null);
  return (
    <section aria-label="For students">
      <h3>For students</h3>
      <p className="muted">
        Open the link or the file that your teacher gave you. Your work is kept in this browser.
      </p>
      <div className="row">
        <FileButton label="Open an assignment" onFiles={(files) => void openFiles(files)} />
      </div>
      <ul className="items">
        {all.map(({ key, assignment }) => (
          <li key={key} className="row">
            <strong className="grow wrapping">{assignment.title}</strong>
            <button
              className="small"
              aria-label={`Go on with ${assignment.title}`}
              onClick={() => void openHomework(assignment).catch(report)}
            >
              Go on
            </button>
            <Confirmed
              label="Remove"
              warning="Your name and answers go. The project stays."
              onConfirm={() => homework.forget(key)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

function TeachersWork(): ReactElement {
  const all = newestFirst(drafts.use((state) => state.all));
  return (
    <section aria-label="For teachers">
      <h3>For teachers</h3>
      <p className="muted">
        Set a task with goals, and give students a link. They each hand in one small file. SMR Lab marks those
        files by playing each student’s run again.
      </p>
      <div className="row">
        <button onClick={() => void makeFromRun().catch(report)}>Make one from the open run</button>
        <FileButton label="Open a teacher’s file" onFiles={(files) => void openFiles(files)} />
        <button onClick={() => showDialog('marking')}>Mark hand-ins</button>
      </div>
      <ul className="items">
        {all.map((draft) => (
          <li key={draft.key} className="row">
            <span className="grow wrapping">
              <strong>{titleOf(draft)}</strong>
              <span className="muted changed">
                {new Date(draft.changedAt).toLocaleString(undefined, {
                  dateStyle: 'medium',
                  timeStyle: 'short',
                })}
              </span>
            </span>
            <button className="small" aria-label={`Edit ${titleOf(draft)}`} onClick={() => edit(draft.key)}>
              Edit
            </button>
            <button
              className="small"
              aria-label={`Mark ${titleOf(draft)}`}
              onClick={() => markWith(draft.key)}
            >
              Mark
            </button>
            <Confirmed
              label="Remove"
              warning={
                draft.isInFile
                  ? 'You will need its file to mark it.'
                  : 'It is in no file, so it could never be marked.'
              }
              onConfirm={() => forgetDraft(draft.key)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

export function AssignmentsTab(): ReactElement {
  return (
    <div className="assignments">
      <StudentsWork />
      <TeachersWork />
      <section aria-label="Ready-made assignments">
        <h3>Ready-made assignments</h3>
        <ol>
          {SHIPPED.map(({ name, title, summary, settings }, i) => (
            <li key={name}>
              <strong>
                {i + 1}. {title}
              </strong>
              <p className="muted">{summary}</p>
              <div className="row">
                <span className="grow">
                  <span className="tag">{settings ? plural(settings.length, 'setting') : 'a policy'}</span>
                </span>
                <button
                  className="small"
                  aria-label={`Practise: ${title}`}
                  onClick={() => void openHomework(shippedForPractice(name)).catch(report)}
                >
                  Practise
                </button>
                <button
                  className="small"
                  aria-label={`Set it for a class: ${title}`}
                  title="Makes your own copy, with fresh marking seeds"
                  onClick={() => edit(keepNew(shippedForTeacher(name)))}
                >
                  Set it for a class
                </button>
              </div>
            </li>
          ))}
        </ol>
      </section>
    </div>
  );
}
