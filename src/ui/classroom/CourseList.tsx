// The lessons or the cases, each with how far the student has come.

import { useState, type ReactElement } from 'react';
import type { Listed } from '../../classroom/catalogue.ts';
import { download } from '../shared/download.ts';
import { Icon } from '../shared/Icon.tsx';
import { nextInCourse } from './lessons.ts';
import { forgetProgress, progressOf, useProgress } from './progress.ts';

interface Props {
  lessons: Listed[];
  onOpen: (name: string, step: number) => void;
}

function Entry({
  lesson,
  number,
  onOpen,
}: { lesson: Listed; number: number } & Pick<Props, 'onOpen'>): ReactElement {
  const { name, title, summary, source } = lesson;
  const { at, isDone } = useProgress((progress) => progressOf(name, progress));
  return (
    <li className="row">
      <button className="grow" data-done={isDone} onClick={() => onOpen(name, at)}>
        <strong>
          {number}. {title}
          {(isDone || at > 0) && <small>{isDone ? ' ✓ done' : ` at step ${at + 1}`}</small>}
        </strong>
        <span className="muted">{summary}</span>
      </button>
      <button
        className="icon small"
        aria-label={`Download the file of ${name}`}
        title="Download its file, to start a lesson of your own from it"
        onClick={() => download(source, name, 'json')}
      >
        <Icon name="download" />
      </button>
    </li>
  );
}

function StartAgain(): ReactElement {
  const [isAsking, setAsking] = useState(false);
  if (!isAsking) return <button onClick={() => setAsking(true)}>Start again</button>;
  return (
    <>
      <button onClick={forgetProgress}>Yes, forget my progress</button>
      <button onClick={() => setAsking(false)}>Keep it</button>
    </>
  );
}

export function CourseList({ lessons, onOpen }: Props): ReactElement {
  const hasBegun = useProgress((progress) => lessons.some(({ name }) => name in progress.lessons));
  const done = useProgress(
    (progress) => lessons.filter(({ name }) => progressOf(name, progress).isDone).length,
  );
  const next = nextInCourse(lessons);
  const parts = [...new Set(lessons.map(({ part }) => part))];
  return (
    <div className="course">
      <div className="row course-state">
        {next && (
          <button className="primary" onClick={() => onOpen(next.name, progressOf(next.name).at)}>
            {hasBegun ? 'Continue' : 'Start'} with number {lessons.indexOf(next) + 1}
          </button>
        )}
        <p className="grow muted wrapping">
          {hasBegun
            ? `You have done ${done} of ${lessons.length}. This browser remembers your progress.`
            : 'Each takes five to ten minutes, and builds on those before it.'}
        </p>
        {hasBegun && <StartAgain />}
      </div>
      <div className="course-parts">
        {parts.map((part) => (
          <section key={part}>
            <h3>{part}</h3>
            <ol className="lesson-list">
              {lessons.map(
                (each, i) =>
                  each.part === part && (
                    <Entry key={each.name} lesson={each} number={i + 1} onOpen={onOpen} />
                  ),
              )}
            </ol>
          </section>
        ))}
      </div>
    </div>
  );
}
