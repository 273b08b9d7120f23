// Marking a class: where the hand-ins go in, the progress, and the results.

import { useEffect, type ReactElement } from 'react';
import { gradebookOf } from '../../../classroom/assignments/gradebook.ts';
import { quote } from '../../../core/base/errors.ts';
import { formatCount, plural } from '../../../core/base/units.ts';
import { download } from '../../shared/download.ts';
import { FileButton } from '../../shared/FileButton.tsx';
import { Icon } from '../../shared/Icon.tsx';
import { Modal } from '../../shared/Modal.tsx';
import { openFiles } from '../../store/runs.ts';
import { showDialog } from '../state.ts';
import { drafts, newestFirst, titleOf } from '../teacher/drafts.ts';
import { clearHandIns, goOnMarking, markWith, stopMarking, useMarking } from './marking.ts';
import { MarksTable } from './MarksTable.tsx';
import { Overview } from './Overview.tsx';

const open = (files: File[]): void => void openFiles(files);

function Pickers(): ReactElement {
  return (
    <>
      <FileButton label="Add files or a zip" onFiles={open} />
      <FileButton label="Add a folder" takesFolder onFiles={open} />
    </>
  );
}

function Progress(): ReactElement {
  const { found, marks, isRunning } = useMarking();
  return (
    <div className="row">
      <progress className="grow" aria-label="Marked so far" max={found.length} value={marks.length} />
      <span data-testid="marking-progress">
        {isRunning ? 'Marking' : 'Stopped'}: {formatCount(marks.length)} of {plural(found.length, 'file')}
      </span>
      <button onClick={() => (isRunning ? stopMarking() : void goOnMarking())}>
        {isRunning ? 'Stop' : 'Go on'}
      </button>
    </div>
  );
}

function Invitation(): ReactElement {
  const found = useMarking((state) => state.found);
  const title = found.find(({ handIn }) => handIn)?.handIn?.assignment.title;
  return found.length === 0 ? (
    <div className="invitation">
      <strong>Drop the hand-ins here</strong>
      <p className="muted">
        Give a folder, or the zip file from your learning platform as it is. Each hand-in is played again on
        this computer, and nothing is sent anywhere.
      </p>
      <div className="row">
        <Pickers />
      </div>
    </div>
  ) : (
    <div className="invitation">
      <strong>Now drop the teacher’s file{title && ` of ${quote(title)}`}</strong>
      <p className="muted">
        It holds the marking seeds and the answers, without which {plural(found.length, 'file')} cannot be
        marked.
      </p>
      <FileButton label="Open a teacher’s file" onFiles={open} />
      <p className="muted">
        If this is your own hand-in, open the assignment, and press “Go on from a hand-in” at the foot of its
        panel.
      </p>
    </div>
  );
}

export function MarkingDialog(): ReactElement {
  const { draft, assignment, found, marks, problem } = useMarking();
  const all = newestFirst(drafts.use((state) => state.all));
  const latest = drafts.get(draft)?.assignment;
  // Marks that an earlier state of the assignment gave must not be shown as this one's.
  useEffect(
    () => void (latest !== (useMarking.getState().assignment ?? undefined) && goOnMarking()),
    [latest],
  );
  const isDone = marks.length === found.length;
  return (
    <Modal title="Marking" size="wide" isOpen onOpenChange={() => showDialog(null)}>
      <div className="marking">
        <div className="row">
          {all.length > 0 && (
            <select
              aria-label="The assignment"
              value={latest ? (draft ?? '') : ''}
              onChange={({ target }) => markWith(target.value)}
            >
              <option value="" hidden>
                Choose the assignment
              </option>
              {all.map((each) => (
                <option key={each.key} value={each.key}>
                  {titleOf(each)}
                </option>
              ))}
            </select>
          )}
          {found.length > 0 && (
            <>
              <Pickers />
              <button
                title="Takes the hand-ins off the page. Their files stay as they are."
                onClick={clearHandIns}
              >
                Clear
              </button>
            </>
          )}
          <span className="grow" />
          {assignment && found.length > 0 && (
            <button
              className="primary"
              disabled={!isDone}
              onClick={() => download(gradebookOf(assignment, marks), `${assignment.title} marks`, 'csv')}
            >
              <Icon name="download" /> Save the marks as CSV
            </button>
          )}
        </div>
        {problem && (
          <p className="callout error" role="alert">
            {problem}
          </p>
        )}
        {assignment && found.length > 0 ? (
          <>
            {!isDone && <Progress />}
            <Overview assignment={assignment} marks={marks} />
            <MarksTable assignment={assignment} marks={marks} />
          </>
        ) : (
          <Invitation />
        )}
      </div>
    </Modal>
  );
}
