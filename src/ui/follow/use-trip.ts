// Fetches the trip of the followed request, and keeps it in step with the run.

import { useEffect, useState } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { Trip } from '../../worker/follow/trip.ts';
import { engine } from '../store/actions.ts';
import { seek } from '../store/debugging.ts';
import { stopFollowing, useFollowing } from '../store/following.ts';
import { usePage, useRun } from '../store/store.ts';

/** Presses of Step that come faster than this ask for no trip. */
const SETTLE_MS = 90;

/** The moment of a stop to which the user has taken the run. That is no reason to follow another request. */
let visited: number | null = null;

export function visit(request: number, moment: number): void {
  visited = moment;
  useFollowing.setState({ request });
  seek({ moment });
}

/** When the run comes to rest at another request, that one is followed. Play ends the strip, and another run ends both forms. */
function watchRun(): () => void {
  const first = usePage.getState().frame;
  let restedAt = first?.playing ? null : first?.requestsDone;
  return usePage.subscribe(({ frame }, { frame: before }) => {
    if (!frame || !before || frame === before) return;
    const starts = frame.playing && !before.playing;
    if (frame.run !== before.run || (starts && useFollowing.getState().form === 'strip'))
      return stopFollowing();
    if (frame.playing || frame.isSeeking) return;
    const hasMoved = restedAt !== null && frame.requestsDone !== restedAt;
    if (hasMoved && frame.timeline.moment !== visited) useFollowing.setState({ request: null });
    restedAt = frame.requestsDone;
  });
}

export interface Found {
  request: number;
  /** The last one that was found. It stays until the next has come. */
  trip?: Trip;
  problem?: string;
}

/** The part up to the host's answer comes first, because the rest can take seconds. */
export function useTrip(isWhole: boolean): Found {
  const chosen = useFollowing((following) => following.request);
  const latest = useRun(({ frame }) => (frame.playing || frame.isSeeking ? null : frame.requestsDone));
  const story = useRun(({ frame: { timeline } }) => `${timeline.branch} ${timeline.acts.length}`);
  const [rested, setRested] = useState(latest ?? 0);
  if (latest !== null && latest !== rested) setRested(latest);
  const request = chosen ?? Math.max(rested, isWhole ? 1 : 0);
  const [found, setFound] = useState<Omit<Found, 'request'>>({});
  useEffect(watchRun, []);
  useEffect(() => () => void engine.follow.giveUp(), []);
  useEffect(() => {
    if (request === 0 && !isWhole) return undefined;
    let isWanted = true;
    async function fetchTrip(): Promise<void> {
      for (const goesOn of isWhole ? [false, true] : [false]) {
        const trip = await engine.follow.trip(request, goesOn);
        if (!trip || !isWanted) return;
        setFound({ trip });
      }
    }
    const fail = (error: unknown): void => void (isWanted && setFound({ problem: messageOf(error) }));
    const timer = setTimeout(() => void fetchTrip().catch(fail), SETTLE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [request, isWhole, story]);
  return { request, ...found };
}
