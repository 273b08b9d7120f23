// The end of a lesson: what it has shown, its new words, how the student did, and the way on.

import type { ReactElement } from 'react';
import { markedTerms } from '../../classroom/marks.ts';
import { plural } from '../../core/base/units.ts';
import { usePage } from '../store/store.ts';
import { Prose, useTerms } from './Glossed.tsx';
import { forwards, goTo, type OpenLesson } from './lessons.ts';
import type { LessonProgress } from './progress.ts';
import { markOf } from './step-marks.ts';

function Score({
  lesson: { steps },
  progress,
}: {
  lesson: OpenLesson;
  progress: LessonProgress;
}): ReactElement {
  const marked = steps.map((step, index) => ({ step, index, mark: markOf(step, index, progress) }));
  const guesses = marked.filter(({ step, mark }) => step.choices.length > 0 && mark !== 'open');
  const right = guesses.filter(({ mark }) => mark === 'right').length;
  return (
    <>
      {guesses.length > 0 && (
        <p>
          You made {plural(guesses.length, 'prediction')}, and got {right} right at the first try.
        </p>
      )}
      {marked
        .filter(({ step }) => step.experiment)
        .map(({ index, mark }) => (
          <p key={index}>
            {mark === 'right' ? 'You have reached the goal of ' : 'You have not yet reached the goal of '}
            <button className="link" onClick={() => goTo(index)}>
              step {index + 1}
            </button>
            .
          </p>
        ))}
    </>
  );
}

export function Ending({ lesson, progress }: { lesson: OpenLesson; progress: LessonProgress }): ReactElement {
  const { name, next } = lesson;
  const isEmbedded = usePage((page) => page.embed !== null);
  return (
    <>
      <h3>This is the end of the lesson</h3>
      <Score lesson={lesson} progress={progress} />
      {next && !isEmbedded && (
        <div className="aim prose">
          <b>
            {next.isCase ? 'Next, a case from the field' : 'Next'}: {next.title}
          </b>
          <p>{next.summary}</p>
        </div>
      )}
      {name !== null && !next && !isEmbedded && (
        <p>
          It is also the end of the course. To test yourself, try the exercises. To try ideas of your own,
          leave the lesson with the cross above, which opens the full lab.
        </p>
      )}
    </>
  );
}

export function EndingButtons({ lesson: { name, next } }: { lesson: OpenLesson }): ReactElement | null {
  if (usePage((page) => page.embed !== null)) return null;
  const open = (classroom: string) => () => usePage.setState({ classroom });
  return (
    <>
      <button onClick={open('Lessons')}>All lessons</button>
      {next && (
        <button className="primary grow" onClick={forwards}>
          {next.isCase ? 'Next case' : 'Next lesson'}
        </button>
      )}
      {name !== null && !next && (
        <button className="primary grow" onClick={open('Exercises')}>
          Exercises
        </button>
      )}
    </>
  );
}

/** It takes the pictures' place. */
export function Recap({ lesson: { steps, recap } }: { lesson: OpenLesson }): ReactElement {
  const terms = useTerms();
  const words = steps.flatMap(({ text, then }) => markedTerms(`${text} ${then}`));
  const learnt = [...new Set(words.flatMap((word) => terms.find(word) ?? []))];
  return (
    <section className="panel recap" aria-label="Recap" tabIndex={0}>
      <h2>What you have seen</h2>
      <ol>
        {recap.map((text, i) => (
          <li key={i}>
            <Prose text={text} />
          </li>
        ))}
      </ol>
      {learnt.length > 0 && (
        <>
          <h2>New words</h2>
          <dl className="definitions">
            {learnt.map(({ name, meaning }) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{meaning}</dd>
              </div>
            ))}
          </dl>
        </>
      )}
    </section>
  );
}
