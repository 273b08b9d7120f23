// When a command completes. A drive with a queue cannot say at once, because a command that arrives later may
// be served first. It hands out a ticket instead, and writes the time on it when it starts the command.
// A ticket is plain data that the drive and the waiter both hold, so it is saved and rewound with them.

import { NEVER } from '../base/world.ts';

export interface Ticket {
  /** NEVER until it is known. */
  doneUs: number;
}

/** A time in simulated microseconds, or the latest of some tickets. */
export type Completion = number | Ticket[];

export function createTicket(): Ticket {
  return { doneUs: NEVER };
}

/** NEVER while it is not known. */
export function timeOf(completion: Completion): number {
  if (typeof completion === 'number') return completion;
  let timeUs = 0;
  for (const { doneUs } of completion) if (doneUs > timeUs) timeUs = doneUs;
  return timeUs;
}

export function ticketsOf(completion: Completion): Ticket[] {
  return typeof completion === 'number' ? [{ doneUs: completion }] : completion;
}

export function later(a: Completion, b: Completion): Completion {
  return typeof a === 'number' && typeof b === 'number' ? Math.max(a, b) : [...ticketsOf(a), ...ticketsOf(b)];
}

export function latestOf(completions: Completion[]): Completion {
  return completions.every((each) => typeof each === 'number')
    ? completions.reduce((a, b) => Math.max(a, b), 0)
    : completions.flatMap(ticketsOf);
}
