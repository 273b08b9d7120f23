// What blktrace's records, blkparse's lines and tables of them have in common: an event of Linux's block layer.

import type { Operation } from '../../base/events.ts';
import type { Row } from './format.ts';
import { SKIPPED_COMMAND, type Reading } from './reading.ts';

export interface BlockEvent extends Omit<Row, 'operation'> {
  operation: Exclude<Operation, 'flush'> | null;
  /** The device's cache is flushed before the data, if there is any. */
  flushesFirst: boolean;
  isFua: boolean;
}

type EventFlags = Pick<BlockEvent, 'operation' | 'flushesFirst' | 'isFua'>;

const OPERATIONS: Partial<Record<string, BlockEvent['operation']>> = { R: 'read', W: 'write', D: 'discard' };
const ACTION_WORDS = /^(?:block_(?:rq|bio)_)?(?:(queued?)|(issued?|dispatch(?:ed)?)|completed?)$/i;

/** blkparse's letter for an event, which a table may spell out. */
export function actionOf(text: string): string {
  const word = ACTION_WORDS.exec(text);
  return word ? (word[1] ? 'Q' : word[2] ? 'D' : 'C') : text.toUpperCase();
}

export function isRwbs(text: string): boolean {
  return /^(F?[RWDN][FASMEB]*|FF?S?)$/i.test(text);
}

/** An F before the op is a flush, and an F after it is FUA. */
export function flagsOfRwbs(rwbs: string): EventFlags {
  const [, before, letter = '', after = ''] = /^(F?)([RWDN]?)([A-Z]*)$/.exec(rwbs.toUpperCase()) ?? [];
  return {
    operation: OPERATIONS[letter] ?? null,
    // Kernels before 2.6.37 have barriers, B, in place of flushes.
    flushesFirst: before === 'F' || after.includes('B'),
    isFua: after.includes('F'),
  };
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
