// The latest requests, for the workload panel.

import { ROUTES } from '../../core/base/events.ts';
import { isManagement, ZONE_COMMANDS } from '../../core/base/zone-commands.ts';
import type { EventOf } from '../../core/run/events.ts';
import type { EventLog } from '../playback/event-log.ts';

const RECENT_REQUESTS = 200;

/** Oldest first: the volume and sector of each, and its place in ROUTES. */
export interface RecentRequests {
  volumes: Uint8Array;
  sectors: Float64Array;
  routes: Uint8Array;
  /** Which of the workload's requests each is. 0 for one that cannot be followed. */
  numbers: Float64Array;
  writes: Uint8Array;
  /** For one that manages a zone, its place in ZONE_COMMANDS. Else 0. */
  zoneCommands: Uint8Array;
  last: EventOf<'request-done'> | null;
}

export function recentRequests(log: EventLog): RecentRequests {
  const requests = log.of('requests', RECENT_REQUESTS).flatMap(({ event, request, played }) => {
    if (event.type !== 'request-done' || event.operation === 'flush') return [];
    const isNumbered = request > 0 && event.operation !== 'discard';
    return { ...event, number: event.earlier?.played ?? (isNumbered ? played + 1 : 0) };
  });
  return {
    volumes: Uint8Array.from(requests, (request) => request.volume),
    sectors: Float64Array.from(requests, (request) => request.sector),
    routes: Uint8Array.from(requests, (request) => ROUTES.indexOf(request.route)),
    numbers: Float64Array.from(requests, (request) => request.number),
    writes: Uint8Array.from(requests, (request) => Number(request.operation === 'write')),
    zoneCommands: Uint8Array.from(requests, ({ zoneCommand }) =>
      isManagement(zoneCommand) ? ZONE_COMMANDS.indexOf(zoneCommand) : 0,
    ),
    last: requests.at(-1) ?? null,
  };
}
