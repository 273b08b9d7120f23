// A guide tells the trip of a request through one kind of system. It watches a copy of the run, and adds stops to a tale.

import type { Detail } from '../../core/base/details.ts';
import type { SentRequest } from '../../core/base/events.ts';
import type { Stack } from '../../core/system/stack.ts';
import type { Scenario, SimEvent } from '../../core/systems.ts';
import type { StationId, Stop, TripMap } from './trip.ts';

export interface Tale {
  readonly request: SentRequest;
  /** The number that is stamped on a write's data. */
  readonly write: number;
  readonly scenario: Scenario;
  /** `endsWait` is for a stop that is reached only as the host's wait ends. */
  add(stop: Omit<Stop, 'timeUs' | 'moment' | 'isLater'>, endsWait?: boolean): void;
}

export interface Telling {
  map: TripMap;
  /** What a wait is called in which no device works for this request. */
  otherWait?: string;
  /** Whether background work does the request's own reading and writing, so that its time counts. */
  waitsForBackground?: boolean;
  /** Adds the stops after the host's and before its answer. Returns the way that it came, as far as the station that answers. */
  tell(events: SimEvent[], details: Detail[]): StationId[];
  /** Is given each move's events after the answer, and adds any stops. Returns whether there may be more. */
  goOn?(events: SimEvent[]): boolean;
}

/** It is called just after the request has been issued. */
export type Guide<Built extends Stack> = { begin(stack: Built, tale: Tale): Telling };
