// The latest requests, for the workload panel.

import { ROUTES } from '../../core/base/events.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { EventLog } from '../playback/event-log.ts';

const RECENT_REQUESTS = 200;

/** Oldest first: the volume and sector of each, and its place in ROUTES. */
export interface RecentRequests {
  volumes: Uint8Array;
  sectors: Float64Array;
  routes: Uint8Array;
  last: EventOf<'request-done'> | null;
}

export function recentRequests(log: EventLog): RecentRequests {
  const requests = log
    .of('requests', RECENT_REQUESTS)
    .flatMap(({ event }) => (event.type === 'request-done' && event.operation !== 'flush' ? event : []));
  return {
    volumes: Uint8Array.from(requests, (request) => request.volume),
    sectors: Float64Array.from(requests, (request) => request.sector),
    routes: Uint8Array.from(requests, (request) => ROUTES.indexOf(request.route)),
    last: requests.at(-1) ?? null,
  };
}
