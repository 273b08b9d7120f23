// The teacher's editor. While it is open, the start and the model solution are replayed on the marking seeds.

import { useEffect, useMemo, type ReactElement } from 'react';
import { areWithin, limitsFor, NO_LIMITS } from '../../../classroom/assignments/drafts.ts';
import { MOST, NO_WORK } from '../../../classroom/assignments/format.ts';
import { problemsOf } from '../../../classroom/assignments/problems.ts';
import { Modal } from '../../shared/Modal.tsx';
import { useCheck } from '../replaying.ts';
import { showDialog, useAssignments } from '../state.ts';
import { AllowedSection } from './AllowedSection.tsx';
import { changeDraft, drafts, type Change, type Draft } from './drafts.ts';
import { GoalsSection } from './GoalsSection.tsx';
import { Section } from './parts.tsx';
import { PoliciesSection } from './PoliciesSection.tsx';
import { Publishing } from './Publishing.tsx';
import { QuestionsSection } from './QuestionsSection.tsx';
import { RunSection } from './RunSection.tsx';

function Editor({ draft }: { draft: Draft }): ReactElement {
  const { key, assignment, isInFile } = draft;
  const { seeds, solution } = assignment.teacher;
  const problems = useMemo(() => problemsOf(assignment), [assignment]);
  const hasSoundRules = !problems.some(({ place }) => assignment.settings.some(({ path }) => path === place));
  const unlimited = { ...assignment, limits: NO_LIMITS };
  const start = useCheck('start', {
    assignment: { ...unlimited, settings: [], hooks: [] },
    work: NO_WORK,
    seeds,
  });
  const solved = useCheck(
    'solution',
    solution && hasSoundRules ? { assignment: unlimited, work: solution, seeds } : null,
  );
  useEffect(() => {
    const replays = [start.replayed, solved.replayed];
    // Merely opening a file must not change it, or the page and the command line would mark by different limits.
    if (isInFile && areWithin(assignment.limits, replays)) return;
    const limits = limitsFor(assignment.limits, replays);
    if (limits !== assignment.limits) changeDraft(key, () => ({ limits }));
  }, [key, isInFile, assignment.limits, start.replayed, solved.replayed]);

  const change = (changeOf: Change): void => changeDraft(key, changeOf);
  const shared = { assignment, problems, change };
  return (
    <div className="assignment-editor">
      <div className="form">
        <Section title="The task">
          <input
            type="text"
            className="title"
            aria-label="Title"
            placeholder="A title"
            dir="auto"
            maxLength={MOST.title}
            value={assignment.title}
            onChange={({ target }) => change(() => ({ title: target.value }))}
          />
          <textarea
            aria-label="Task"
            dir="auto"
            rows={4}
            maxLength={MOST.task}
            placeholder="Say what the problem is, and what students are to do about it. An empty line starts a new paragraph."
            value={assignment.task}
            onChange={({ target }) => change(() => ({ task: target.value }))}
          />
        </Section>
        <RunSection {...shared} start={start.replayed} />
        <AllowedSection {...shared} />
        <PoliciesSection {...shared} />
        <GoalsSection {...shared} start={start.replayed} solved={solution && solved.replayed} />
        <QuestionsSection {...shared} />
      </div>
      <Publishing draft={draft} problems={problems} start={start} solved={solution ? solved : null} />
    </div>
  );
}

export function EditorDialog(): ReactElement {
  const key = useAssignments((state) => state.edited);
  const draft = drafts.use(({ all }) => all.find((each) => each.key === key));
  return (
    <Modal title="Your assignment" size="wide" isOpen onOpenChange={() => showDialog(null)}>
      {draft ? (
        <Editor key={draft.key} draft={draft} />
      ) : (
        <p>This assignment has been removed in another tab.</p>
      )}
    </Modal>
  );
}
