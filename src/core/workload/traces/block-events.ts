// What blktrace's records and blkparse's lines have in common: an event of Linux's block layer.

import type { Operation } from '../../base/events.ts';
import type { Row } from './format.ts';
import { SKIPPED_COMMAND, type Reading } from './reading.ts';

export interface BlockEvent extends Omit<Row, 'operation'> {
  operation: Exclude<Operation, 'flush'> | null;
  /** The device's cache is flushed before the data, if there is any. */
  flushesFirst: boolean;
  isFua: boolean;
}

export function addBlockEvent(event: BlockEvent, reading: Reading, rows: Row[]): void {
  const { operation, offsetBytes, lengthBytes, timeUs, device, place } = event;
  if (event.flushesFirst)
    rows.push({ operation: 'flush', offsetBytes: 0, lengthBytes: 0, timeUs, device, place });
  if (!operation || lengthBytes === 0)
    return event.flushesFirst ? undefined : reading.tally(SKIPPED_COMMAND, place);
  if (event.isFua) reading.tally('Played as plain writes though they ask for FUA', place);
  rows.push({ operation, offsetBytes, lengthBytes, timeUs, device, place });
}
