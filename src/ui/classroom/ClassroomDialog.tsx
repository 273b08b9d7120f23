// Lessons, cases, exercises, the glossary and the keys.

import { useEffect, useState, type ReactElement } from 'react';
import type { Listed } from '../../classroom/catalogue.ts';
import { AssignmentsTab } from '../assignments/entry.tsx';
import { download } from '../shared/download.ts';
import { FileButton } from '../shared/FileButton.tsx';
import { Icon } from '../shared/Icon.tsx';
import { Modal } from '../shared/Modal.tsx';
import { Tabs } from '../shared/Tabs.tsx';
import { SHORTCUTS } from '../shell/shortcuts.ts';
import { engine, report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import './classroom.css';
import { Exercises } from './Exercises.tsx';
import { GLOSSARY } from './glossary.ts';
import { openLesson } from './lessons.ts';
import { PresenterButton } from '../shell/PresenterButton.tsx';

const close = (): void => usePage.setState({ classroom: null });
const open = (source: string | File): void => (close(), void openLesson(source));

function LessonList({ lessons }: { lessons: Listed[] }): ReactElement {
  return (
    <ol className="lesson-list">
      {lessons.map(({ name, title, summary, source }, i) => (
        <li key={name} className="row">
          <button className="grow" onClick={() => open(name)}>
            <strong>
              {i + 1}. {title}
            </strong>
            <span className="muted">{summary}</span>
          </button>
          <button
            className="icon"
            aria-label={`Download the file of ${name}`}
            title="Its file, to start your own from"
            onClick={() => download(source, name, 'json')}
          >
            <Icon name="download" />
          </button>
        </li>
      ))}
    </ol>
  );
}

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
      <LessonList lessons={all.filter((each) => each.isCase === isCase)} />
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
          Glossary: <Definitions entries={GLOSSARY} />,
          Keys: <Definitions entries={SHORTCUTS} />,
        }}
      />
    </Modal>
  );
}
