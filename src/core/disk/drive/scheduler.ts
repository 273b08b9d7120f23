// Which of the commands in a drive's queue is served next.
//
//   arrival    the one that came first
//   elevator   the next one towards the hub; after the last, the arm goes back to the outermost
//   nearest    the one that the head can reach first, counting both the seek and the turn of the platter.
//              A command that waits grows more urgent, so that a distant one is not passed over for ever.

import type { Ticket } from '../../media/completion.ts';
import type { Payload } from '../../media/payload.ts';
import type { Medium } from './medium.ts';

export const SCHEDULERS = ['arrival', 'elevator', 'nearest'] as const;

export interface QueueSettings {
  queue_depth: number;
  scheduler: (typeof SCHEDULERS)[number];
  /** The microseconds of positioning that a command is forgiven for each one that it has waited. */
  queue_ageing: number;
}

export interface Command {
  operation: 'read' | 'write';
  sector: number;
  end: number;
  /** A write's. A read got its data when it was issued. */
  data: Payload;
  /** A write that may wait in the write cache. */
  isCacheable: boolean;
  /** When the drive has understood it. */
  arrivalUs: number;
  ticket: Ticket;
}

/** Among how many places the firmware looks for the nearest, in its own work as in the host's. */
export function choicesOf({ scheduler, queue_depth }: QueueSettings): number {
  return scheduler === 'nearest' ? queue_depth : 1;
}

export function sectorsAheadOf(command: Command, medium: Medium): number {
  const { head, sizeSectors } = medium.platter;
  const place = medium.placeOf(command.operation, command.sector);
  return place < 0 ? 0 : (place - head.state.nextSector + sizeSectors) % sizeSectors;
}

export function reachUsOf(command: Command, atUs: number, medium: Medium): number {
  const { head } = medium.platter;
  const place = medium.placeOf(command.operation, command.sector);
  return place < 0 ? head.rotationUs / 2 : head.positioningUs(atUs, place);
}

/** The lowest goes first. It is a short cut for the schedulers of `policy/drive-order.ts`. */
export function rankOf(command: Command, atUs: number, medium: Medium, settings: QueueSettings): number {
  if (settings.scheduler === 'arrival') return 0;
  if (settings.scheduler === 'elevator') return sectorsAheadOf(command, medium);
  return reachUsOf(command, atUs, medium) - settings.queue_ageing * (atUs - command.arrivalUs);
}

/**
 * The first command of the queue that must be served before the one at `index`, or −1. Two that share a sector
 * keep their order unless both are reads. So do a write and the one that continues it, which a zone insists on.
 */
export function blockerOf(queue: Command[], index: number, command: Command = queue[index]): number {
  for (let i = 0; i < index; i++) {
    const { operation, sector, end } = queue[i];
    if (operation === 'read' && command.operation === 'read') continue;
    if (sector < command.end && end >= command.sector) return i;
  }
  return -1;
}
