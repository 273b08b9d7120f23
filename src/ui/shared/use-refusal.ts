// A refused request changes nothing on a disk, so its pictures have to be told of it.

import type { EventOf } from '../../core/run/events.ts';
import { usePage, useRun } from '../store/store.ts';

/** The request to the disk on show that was refused in the last move of a paused run. */
export function useRefusal(): EventOf<'refused'> | null {
  const disk = usePage((page) => page.view.disk);
  const { log, playing, timeline, requestsDone } = useRun(({ frame }) => frame);
  const event = log.find(
    ({ event: { type }, moment, played }) =>
      type === 'refused' && moment === timeline.moment - 1 && played >= requestsDone - 1,
  )?.event;
  return !playing && event?.type === 'refused' && event.volume === disk ? event : null;
}
