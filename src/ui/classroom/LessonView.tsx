// A lesson: its step on the left, and only the pictures that the step needs.

import { lazy, useEffect, type ReactElement } from 'react';
import { StepStart } from '../panels/charts/named-period.ts';
import { WishedPicture } from '../shared/wished-picture.ts';
import { ChosenPanels } from '../shell/ChosenPanels.tsx';
import { Guard } from '../shell/Crash.tsx';
import { usePage } from '../store/store.ts';
import { AmplificationPlot } from './AmplificationPlot.tsx';
import type { OpenLesson } from './lessons.ts';
import { Recap } from './Recap.tsx';
import { StepCard } from './StepCard.tsx';

const LessonTrip = lazy(async () => ({ default: (await import('../follow/FollowDock.tsx')).LessonTrip }));

function Pictures({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { steps, index, isRevealed, hasArrived, experiment } = lesson;
  const step = steps[index];
  const embed = usePage((page) => page.embed);
  const points = (hasArrived ? step : steps[index - 1])?.points ?? [];
  const plotted = step.plot ? step.points.at(0) : undefined;
  // The formula's curve would answer a prediction that is still to come.
  const showsFormula = !steps
    .slice(hasArrived ? index + 1 : index)
    .some(({ kind, plot }) => kind === 'predict' && plot);
  const { start, startSample } = experiment ?? step;
  const hasBegun = usePage(({ frame }) => frame?.run === lesson.run && frame.timeline.moment > start);
  const names = embed?.length ? embed : step.panels;
  const [leading] = names;
  // Where the panels scroll, each step begins at the one that it names first. Most have their name as a class.
  useEffect(() => {
    const panel = document.querySelector(`.chosen .${leading}`) ?? document.querySelector('.chosen .panel');
    panel?.scrollIntoView();
  }, [lesson.title, index, leading]);
  return (
    <div
      className="lesson-pictures"
      data-asking={step.kind === 'predict' && !isRevealed}
      data-captions={step.picture.captions ?? true}
    >
      <StepStart value={hasBegun ? startSample : null}>
        <WishedPicture value={step.picture}>
          <ChosenPanels names={names}>
            {plotted && (
              <AmplificationPlot
                points={points}
                blocksPerBand={plotted.blocksPerBand}
                showsFormula={showsFormula}
              />
            )}
          </ChosenPanels>
        </WishedPicture>
      </StepStart>
    </div>
  );
}

export default function LessonView({ lesson }: { lesson: OpenLesson }): ReactElement {
  const { steps, index, isAtRecap, hasArrived, recap, run } = lesson;
  const { follow } = steps[index];
  return (
    <>
      <StepCard lesson={lesson} />
      {isAtRecap && recap.length > 0 ? (
        <Recap lesson={lesson} />
      ) : follow !== null && hasArrived ? (
        <Guard>
          <LessonTrip key={`${run} ${index}`} request={follow} />
        </Guard>
      ) : (
        <Pictures lesson={lesson} />
      )}
    </>
  );
}
