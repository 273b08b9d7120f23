// The text of a lesson's step, with the buttons that move through the lesson.

import { useEffect, useRef, type ReactElement } from 'react';
import type { PlayedStep } from '../../classroom/play-lesson.ts';
import { Icon } from '../shared/Icon.tsx';
import { Experiments } from './Experiments.tsx';
import { Prose } from './Glossed.tsx';
import {
  backwards,
  forwards,
  goTo,
  hasTwoMoments,
  leaveLesson,
  useLesson,
  type OpenLesson,
} from './lessons.ts';
import { Playground } from './Playground.tsx';
import { OtherChoices, Prediction, WhyNot } from './Prediction.tsx';
import { progressOf, useProgress, type LessonProgress } from './progress.ts';
import { Ending, EndingButtons } from './Recap.tsx';
import { markOf } from './step-marks.ts';
import { Workings } from './Workings.tsx';

const HEADINGS: Record<PlayedStep['kind'], string> = {
  read: 'Read',
  predict: 'Predict',
  watch: 'Watch',
  try: 'Try it yourself',
};

function StepButtons({ lesson, progress }: { lesson: OpenLesson; progress: LessonProgress }): ReactElement {
  const { steps, index, isAtRecap, hasArrived } = lesson;
  return (
    <nav className="row steps" aria-label="Steps">
      {steps.map((step, i) => (
        <button
          key={i}
          className="small"
          aria-label={`Step ${i + 1}`}
          aria-pressed={i === index && !isAtRecap}
          data-mark={i === index && !hasArrived ? null : markOf(step, i, progress)}
          title={step.title ?? step.heading ?? HEADINGS[step.kind]}
          onClick={() => goTo(i)}
        >
          {i + 1}
        </button>
      ))}
      <button className="small" aria-pressed={isAtRecap} onClick={() => goTo(steps.length)}>
        End
      </button>
    </nav>
  );
}

function StepText({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { version, aim, steps, index, hasArrived, experiment } = lesson;
  const step = steps[index];
  const resultRef = useRef<HTMLDivElement>(null);
  const hasResult = hasArrived && hasTwoMoments(step);
  // Where the text is longer than its place, the result would come out of sight.
  useEffect(() => {
    if (hasResult) resultRef.current?.scrollIntoView({ block: 'nearest' });
  }, [hasResult]);
  return (
    <>
      {index === 0 && aim && (
        <div className="aim prose">
          <Prose text={aim} />
        </div>
      )}
      <h3>
        <span className="kind">{step.heading ?? HEADINGS[step.kind]}</span> {step.title}
      </h3>
      <Prose text={step.text} />
      {step.choices.length > 0 && <Prediction lesson={lesson} />}
      <div className="outcome" aria-live="polite" ref={resultRef}>
        {hasArrived && <WhyNot lesson={lesson} />}
        {hasArrived && step.then && (
          <div className="then prose">
            <Prose text={step.then} />
          </div>
        )}
      </div>
      {step.experiment && <Experiments lesson={lesson} plan={step.experiment} />}
      {step.kind === 'try' && (!step.experiment || step.buttons) && <Playground buttons={step.buttons} />}
      {hasArrived && <OtherChoices lesson={lesson} />}
      {hasArrived && (
        <Workings said={(experiment ?? step).said} claims={step.claims} startsOpen={version === 1} />
      )}
    </>
  );
}

function NextButton({ lesson, progress }: { lesson: OpenLesson; progress: LessonProgress }): ReactElement {
  const { steps, index, isRevealed, hasArrived } = lesson;
  const step = steps[index];
  const hidden = step.kind === 'watch' ? 'Watch' : 'Reveal';
  const shown = index === steps.length - 1 ? 'Finish' : 'Next';
  // While the step asks for something, that is the thing to press.
  const isAsking = step.experiment
    ? markOf(step, index, progress) === 'open'
    : step.follow !== null || (step.kind === 'predict' && !isRevealed);
  return (
    <button className={isAsking ? 'grow' : 'primary grow'} onClick={forwards}>
      {!isRevealed ? hidden : hasArrived ? shown : 'Skip'}
    </button>
  );
}

export function StepCard({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { name, title, steps, index, isAtRecap, isRevealed } = lesson;
  const isMoving = useLesson((state) => state.isMoving);
  const progress = useProgress((all) => progressOf(name, all));
  const isAtStart = index === 0 && !isAtRecap && !(isRevealed && hasTwoMoments(steps[index]));
  return (
    <section
      className="panel lesson"
      aria-label="Lesson"
      aria-busy={isMoving}
      data-details={steps[index].picture.details ?? true}
    >
      <header className="row">
        <h2 className="grow">{title}</h2>
        <button
          className="icon small"
          aria-label="Leave the lesson"
          title="Leave the lesson"
          onClick={leaveLesson}
        >
          <Icon name="close" />
        </button>
      </header>
      <StepButtons lesson={lesson} progress={progress} />
      <div className="scroll" tabIndex={0} key={[title, index, isAtRecap].join()}>
        {isAtRecap ? <Ending lesson={lesson} progress={progress} /> : <StepText lesson={lesson} />}
      </div>
      <footer className="row">
        <button disabled={isAtStart} onClick={backwards}>
          Back
        </button>
        {isAtRecap ? <EndingButtons lesson={lesson} /> : <NextButton lesson={lesson} progress={progress} />}
      </footer>
    </section>
  );
}
