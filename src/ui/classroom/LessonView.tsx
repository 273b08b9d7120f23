// A lesson: its step on the left, and only the panels that the step needs.

import { useEffect, useRef, useState, type ReactElement } from 'react';
import type { PlayedStep } from '../../classroom/play-lesson.ts';
import { StepStart } from '../panels/charts/named-period.ts';
import { Icon } from '../shared/Icon.tsx';
import { ChosenPanels } from '../shell/ChosenPanels.tsx';
import { execute } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { AmplificationPlot } from './AmplificationPlot.tsx';
import { Choices } from './Choices.tsx';
import './classroom.css';
import { Glossed } from './Glossed.tsx';
import {
  backwards,
  forwards,
  goTo,
  hasTwoMoments,
  leaveLesson,
  reveal,
  useLesson,
  type OpenLesson,
} from './lessons.ts';

const HEADINGS: Record<PlayedStep['kind'], string> = {
  read: 'Read',
  predict: 'Predict',
  watch: 'Watch',
  try: 'Try it yourself',
};

function Said({ said }: { said: PlayedStep['said'] }): ReactElement {
  return (
    <ul className="said" aria-label="Commands" aria-live="polite">
      {said.map(({ line, answer }, i) => (
        <li key={i}>
          <code>{line}</code>{' '}
          <span className={/^(error|STALE|MISMATCH)/.test(answer) ? 'error' : 'muted'}>
            {answer.replace(/^ok:? ?/, '')}
          </span>
        </li>
      ))}
    </ul>
  );
}

function Playground({ buttons = [] }: Pick<PlayedStep, 'buttons'>): ReactElement {
  const [said, setSaid] = useState<PlayedStep['said']>([]);
  const [typed, setTyped] = useState('');
  async function run(lines: string[]): Promise<void> {
    const answers: PlayedStep['said'] = [];
    for (const line of lines) answers.push({ line, answer: (await execute(line)).join('\n') });
    setSaid(answers);
  }
  return (
    <>
      <div className="commands">
        {buttons.map(({ label, do: lines }, i) => (
          <button key={i} title={lines.join('; ')} onClick={() => void run(lines)}>
            {label}
          </button>
        ))}
      </div>
      <form className="row" onSubmit={(event) => (event.preventDefault(), void run([typed]), setTyped(''))}>
        <input
          type="text"
          className="grow"
          aria-label="Console command"
          placeholder="or type a command, such as help"
          spellCheck={false}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </form>
      <Said said={said} />
    </>
  );
}

function Claims({ claims }: Pick<PlayedStep, 'claims'>): ReactElement | null {
  const holds = claims.every((claim) => claim.holds);
  const short = (value: number): number => Number(value.toPrecision(4));
  if (claims.length === 0) return null;
  return (
    <details className="claims" open={!holds}>
      <summary className={holds ? 'muted' : 'error'}>
        {holds ? 'Checked in this run' : 'This run does not show what the lesson claims'}
      </summary>
      {claims.map(({ claim, left, comparison, right }, i) => (
        <p key={i} data-claim={JSON.stringify([left, comparison, right])}>
          <code>{claim}</code>: {short(left)} {comparison} {short(right)}
        </p>
      ))}
    </details>
  );
}

function StepCard({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { title, steps, index, isRevealed, hasArrived, guess } = lesson;
  const step = steps[index];
  const isMoving = useLesson((state) => state.isMoving);
  const next = !isRevealed ? (step.kind === 'watch' ? 'Watch' : 'Reveal') : hasArrived ? 'Next' : 'Skip';
  const resultRef = useRef<HTMLDivElement>(null);
  const hasResult = hasArrived && hasTwoMoments(step);
  // Where the text is longer than its place, the result would come out of sight.
  useEffect(() => {
    if (hasResult) resultRef.current?.scrollIntoView({ block: 'nearest' });
  }, [hasResult, index]);
  return (
    <section className="panel lesson" aria-label="Lesson" aria-busy={isMoving}>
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
      <nav className="row steps" aria-label="Steps">
        {steps.map((each, i) => (
          <button
            key={i}
            className="small"
            aria-label={`Step ${i + 1}`}
            aria-pressed={i === index}
            title={each.heading ?? HEADINGS[each.kind]}
            onClick={() => goTo(i)}
          >
            {i + 1}
          </button>
        ))}
      </nav>
      <div className="scroll" tabIndex={0} key={index}>
        <h3>{step.heading ?? HEADINGS[step.kind]}</h3>
        <p>
          <Glossed text={step.text} />
        </p>
        {step.choices.length > 0 && (
          <Choices
            choices={step.choices}
            guess={guess}
            isOpen={!isRevealed}
            isRevealed={hasArrived}
            onGuess={reveal}
          />
        )}
        {hasArrived && step.said.length > 0 && <Said said={step.said} />}
        <div aria-live="polite" ref={resultRef}>
          {hasArrived && step.then && (
            <p className="then">
              <Glossed text={step.then} />
            </p>
          )}
        </div>
        {step.kind === 'try' && <Playground buttons={step.buttons} />}
        {hasArrived && <Claims claims={step.claims} />}
      </div>
      <footer className="row">
        <button disabled={index === 0 && (!isRevealed || step.kind === 'read')} onClick={backwards}>
          Back
        </button>
        {hasArrived && index === steps.length - 1 ? (
          <button className="grow" onClick={leaveLesson}>
            Finish
          </button>
        ) : (
          <button className="primary grow" onClick={forwards}>
            {next}
          </button>
        )}
      </footer>
    </section>
  );
}

export default function LessonView({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { steps, index, hasArrived } = lesson;
  const embed = usePage((page) => page.embed);
  const points = (hasArrived ? steps[index] : steps[index - 1])?.points ?? [];
  const last = steps.at(-1)?.points.at(0);
  const { start, startSample } = steps[index];
  const hasBegun = usePage(({ frame }) => frame?.run === lesson.run && frame.timeline.moment > start);
  const names = embed?.length ? embed : steps[index].panels;
  const [leading] = names;
  // Where the panels scroll, each step begins at the one that it names first. Most have their name as a class.
  useEffect(() => {
    const panel = document.querySelector(`.chosen .${leading}`) ?? document.querySelector('.chosen .panel');
    panel?.scrollIntoView();
  }, [lesson.title, index, leading]);
  return (
    <StepStart value={hasBegun ? startSample : null}>
      <StepCard lesson={lesson} />
      <ChosenPanels names={names}>
        {last && <AmplificationPlot points={points} blocksPerBand={last.blocksPerBand} />}
      </ChosenPanels>
    </StepStart>
  );
}
