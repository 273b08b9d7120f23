// The foot of the lab while a request is followed: a strip of one line, or the whole picture.

import { useState, type ReactElement } from 'react';
import { ROUTES, type Route } from '../../core/base/events.ts';
import { formatCount } from '../../core/base/units.ts';
import { Problem } from '../debug/Problem.tsx';
import { Icon } from '../shared/Icon.tsx';
import { follow, stopFollowing, useFollowing } from '../store/following.ts';
import { useRun } from '../store/store.ts';
import './follow.css';
import './map.css';
import './strip.css';
import { TripStrip } from './TripStrip.tsx';
import { TripView } from './TripView.tsx';
import { useTrip } from './use-trip.ts';

// A lesson's trip comes in the same file, so that it is there whenever this is.
export { LessonTrip } from './LessonTrip.tsx';

const KINDS: Record<Route, string> = {
  direct: '',
  hit: ' that hit',
  miss: ' that missed',
  writeback: ' kept on the SSD',
  writethrough: ' to SSD and disk',
  bypass: ' that bypassed',
};

/** By its number, or the latest of a kind. */
function Chooser({ request }: { request: number }): ReactElement {
  const { numbers, routes, writes } = useRun(({ frame }) => frame.recent);
  const [typed, setTyped] = useState<string | null>(null);
  const digits = (typed ?? String(request)).replace(/[,\s]/g, '');
  const isValid = /^\d{1,15}$/.test(digits);
  const latest = new Map<string, number>();
  numbers.forEach(
    (number, i) =>
      number > 0 && latest.set(`${writes[i] ? 'write' : 'read'}${KINDS[ROUTES[routes[i]]]}`, number),
  );
  return (
    <form
      className="row"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isValid) return;
        follow(Number(digits), 'picture');
        setTyped(null);
      }}
    >
      <input
        type="text"
        inputMode="numeric"
        aria-label="Number of the request to follow"
        title="Type a request’s number, and press Enter"
        aria-invalid={!isValid}
        value={typed ?? formatCount(request)}
        onChange={({ target }) => setTyped(target.value)}
      />
      <select
        className="small"
        aria-label="Follow the latest of a kind"
        value=""
        onChange={({ target }) => follow(Number(target.value), 'picture')}
      >
        <option value="" disabled>
          Another…
        </option>
        {[...latest].sort().map(([kind, number]) => (
          <option key={kind} value={number}>
            The latest {kind}
          </option>
        ))}
      </select>
    </form>
  );
}

function Picture(): ReactElement {
  const { request, trip, problem } = useTrip(true);
  function close(): void {
    stopFollowing();
    document.querySelector<HTMLElement>('.follow-control')?.focus({ preventScroll: true });
  }
  return (
    <section
      className="follow picture"
      aria-busy={!problem && trip?.request !== request}
      aria-label="Follow a request"
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <header className="row">
        <h2>Request</h2>
        <Chooser request={request} />
        <p className="grow one-line">
          {trip?.request === request
            ? trip.title
            : !problem && 'A copy of the run is being played, to find it…'}
        </p>
        <button className="icon small" aria-label="Stop following" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      {problem && <Problem text={problem} />}
      {trip && <TripView key={trip.request} trip={trip} />}
    </section>
  );
}

function Strip(): ReactElement | null {
  const { request, trip, problem } = useTrip(false);
  if (request === 0) return null;
  return (
    <section
      className="follow strip row"
      aria-busy={!problem && trip?.request !== request}
      aria-label="This request’s way"
    >
      <b>Request {formatCount(trip?.request ?? request)}</b>
      {trip ? <TripStrip key={trip.request} trip={trip} /> : <p className="grow muted">{problem}</p>}
      <button className="small" onClick={() => follow(request, 'picture')}>
        Follow it
      </button>
      <button
        className="icon small"
        aria-label="Hide the request’s way"
        onClick={() => useFollowing.setState({ form: 'closed', request: null, isStripRefused: true })}
      >
        <Icon name="close" />
      </button>
    </section>
  );
}

export default function FollowDock(): ReactElement {
  return useFollowing(({ form }) => form) === 'picture' ? <Picture /> : <Strip />;
}
