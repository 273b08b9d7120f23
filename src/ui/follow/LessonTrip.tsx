// One request's trip, as the picture of a lesson's step.

import { useEffect, useState, type ReactElement } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { Problem } from '../debug/Problem.tsx';
import { engine } from '../store/actions.ts';
import './follow.css';
import './map.css';
import { TripView } from './TripView.tsx';
import type { Found } from './use-trip.ts';

export function LessonTrip({ request }: { request: number }): ReactElement {
  const [{ trip, problem }, setFound] = useState<Omit<Found, 'request'>>({});
  useEffect(() => {
    engine.follow.trip(request, true).then(
      (found) => found && setFound({ trip: found }),
      (error) => setFound({ problem: messageOf(error) }),
    );
    return () => void engine.follow.giveUp();
  }, [request]);
  return (
    <section className="follow picture in-lesson" aria-busy={!trip && !problem} aria-label="Follow a request">
      <h2>{trip?.title}</h2>
      {problem && <Problem text={problem} />}
      {trip && <TripView trip={trip} isInLesson />}
    </section>
  );
}
