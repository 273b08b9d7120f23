// Lessons, cases, exercises, the glossary and the keys.

import { useEffect, useState, type ReactElement } from 'react';
import type { Listed } from '../../classroom/catalogue.ts';
import { AssignmentsTab } from '../assignments/entry.tsx';
import { FileButton } from '../shared/FileButton.tsx';
import { Modal } from '../shared/Modal.tsx';
import { Tabs } from '../shared/Tabs.tsx';
import { SHORTCUTS } from '../shell/shortcuts.ts';
import { engine, report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { CourseList } from './CourseList.tsx';
import { Exercises } from './Exercises.tsx';
import { GLOSSARY } from './glossary.ts';
import { openLesson } from './lessons.ts';
import { PresenterButton } from '../shell/PresenterButton.tsx';

const close = (): void => usePage.setState({ classroom: null });
const open = (source: string | File, step?: number): void => (close(), void openLesson(source, step));

function Definitions({ entries }: { entries: Record<string, string> }): ReactElement {
  return (
    <dl className="definitions">
      {Object.entries(entries).map(([term, meaning]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

function Glossary(): ReactElement {
  const [typed, setTyped] = useState('');
  const wanted = typed.trim().toLowerCase();
  const found = Object.entries(GLOSSARY).filter(([term]) => term.toLowerCase().includes(wanted));
  return (
    <>
      <input
        type="text"
        className="find-term"
        aria-label="Find a word"
        placeholder="Find a word"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      {found.length === 0 && <p className="muted">The glossary has no such word.</p>}
      <Definitions entries={Object.fromEntries(found)} />
    </>
  );
}

export default function ClassroomDialog({ tab }: { tab: string }): ReactElement {
  const [all, setAll] = useState<Listed[]>([]);
  useEffect(() => void engine.classroom.catalogue().then(setAll, report), []);
  const footer = (
    <div className="row">
      <FileButton label="Open a lesson of your own" onFiles={([file]) => open(file)} />
      <PresenterButton />
    </div>
  );
  const listOf = (isCase: boolean): ReactElement => (
    <>
      <CourseList lessons={all.filter((each) => each.isCase === isCase)} onOpen={open} />
      {footer}
    </>
  );
  return (
    <Modal title="Classroom" size="wide" isOpen onOpenChange={close}>
      <Tabs
        first={tab}
        tabs={{
          Lessons: listOf(false),
          'Cases from the field': listOf(true),
          Exercises: <Exercises />,
          Assignments: <AssignmentsTab />,
          Glossary: <Glossary />,
          Keys: <Definitions entries={SHORTCUTS} />,
        }}
      />
    </Modal>
  );
}
