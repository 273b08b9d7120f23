import { Fragment, useState, type ReactElement } from 'react';
import { formatCount, formatDuration, SECOND } from '../../core/base/units.ts';
import { hooksCalledIn } from '../../core/scenario/idle-policy-parts.ts';
import { DECISION_NAMES, whyOf, type Answer } from '../../worker/questions/question.ts';
import { Icon } from '../shared/Icon.tsx';
import { Meter } from '../shared/Meter.tsx';
import { select } from '../store/actions.ts';
import { ask, dismissAnswer, seek } from '../store/debugging.ts';
import { useRun } from '../store/store.ts';
import { useSystem } from '../systems.ts';
import { ChoiceTable } from './ChoiceTable.tsx';
import { Cost } from './Cost.tsx';
import { Problem } from './Problem.tsx';

function Times({ times }: { times: NonNullable<Answer['times']> }): ReactElement {
  const total = times.reduce((sum, { us }) => sum + us, 0);
  return (
    <section aria-label="Its time">
      <h3>It took {formatDuration(total)}</h3>
      {times.map(({ label, us }) => (
        <Meter key={label} label={label} text={formatDuration(us)} share={us / total} colour="ink" />
      ))}
    </section>
  );
}

/** A click takes the run to a chapter, and lights up what it is about. */
function Chapters({ answer: { chapters, choice } }: { answer: Answer }): ReactElement {
  const [current, setCurrent] = useState(-1);
  const system = useSystem();
  const hooks = hooksCalledIn(useRun(({ info }) => info.scenario));
  // The first lines tell of the choice that is being explained, and need no link to it.
  const ownChapters = !choice ? 0 : choice.hook === 'merge' || choice.hook === 'schedule' ? 2 : 1;
  const told = chapters.map((chapter) => ({
    ...chapter,
    ...('event' in chapter ? system.sentenceOf(chapter.event) : chapter),
  }));
  function visit(index: number): void {
    setCurrent(index);
    seek({ moment: told[index].moment });
    select(told[index].about ?? null);
  }
  return (
    <section aria-label="What happened">
      <h3 className="row">
        <span className="grow">Step by step</span>
        <button className="small" disabled={current <= 0} onClick={() => visit(current - 1)}>
          Earlier
        </button>
        <button className="small" disabled={current + 1 === told.length} onClick={() => visit(current + 1)}>
          Later
        </button>
      </h3>
      <ol className="chapters">
        {told.map((chapter, i) => {
          const why =
            'event' in chapter && i >= ownChapters ? whyOf(chapter.event, chapter.moment - 1, hooks) : null;
          return (
            <Fragment key={i}>
              {chapter.heading && <li className="heading">{chapter.heading}</li>}
              <li
                className="row"
                aria-current={i === current}
                ref={(item) => void (i === current && item?.scrollIntoView({ block: 'nearest' }))}
              >
                <button
                  className="grow"
                  title={`Go to it, at request ${formatCount(chapter.request)}`}
                  onClick={() => visit(i)}
                >
                  <time className="muted">{(chapter.timeUs / SECOND).toFixed(3)} s</time>
                  <span>{chapter.text}</span>
                </button>
                {why && (
                  <button className="link" onClick={() => ask(why)}>
                    Why?
                  </button>
                )}
              </li>
            </Fragment>
          );
        })}
      </ol>
    </section>
  );
}

export function AnswerView({
  share,
  answer,
  problem,
}: {
  share: number;
  answer?: Answer;
  problem?: string;
}): ReactElement {
  const system = useSystem();
  const before = answer?.choice && answer.chapters[0].moment - 1;
  const decision = answer?.decision;
  const neighbour = (which: 'before' | 'after', text: string): ReactElement | undefined =>
    decision && (
      <button
        className="small"
        title={`The ${DECISION_NAMES[decision.hook]} ${which} this one`}
        onClick={() => ask({ ...decision, kind: 'decision', which })}
      >
        {text}
      </button>
    );
  return (
    <div className="debug">
      <header className="row">
        <h2 className="grow">{answer?.title ?? (problem ? 'No answer' : 'Replaying…')}</h2>
        <button className="icon small" aria-label="Close the answer" onClick={dismissAnswer}>
          <Icon name="close" />
        </button>
      </header>
      {before !== undefined && (
        <div className="row">
          {neighbour('before', 'Previous')}
          <button className="small grow" onClick={() => seek({ moment: before })}>
            Go to just before it
          </button>
          {neighbour('after', 'Next')}
        </div>
      )}
      {problem && <Problem text={problem} />}
      {!answer && !problem && <progress aria-label="Replaying" value={share} style={{ width: '100%' }} />}
      {answer && (
        <div className="scroll" tabIndex={0}>
          {answer.choice && <ChoiceTable choice={answer.choice} system={system} />}
          {answer.choice
            ? answer.summary.length > 0 && <Cost answer={answer} />
            : answer.summary.map((text) => <p key={text}>{text}</p>)}
          {answer.times && <Times times={answer.times} />}
          {answer.chapters.length > 0 && <Chapters answer={answer} />}
        </div>
      )}
    </div>
  );
}
