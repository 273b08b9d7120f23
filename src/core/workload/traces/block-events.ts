// What blktrace's records, blkparse's lines and tables of them have in common: an event of Linux's block layer.

import type { Operation } from '../../base/events.ts';
import { IoFlag } from '../workload.ts';
import type { Row } from './format.ts';
import { SKIPPED_COMMAND, type Reading } from './reading.ts';

export interface BlockEvent extends Required<Omit<Row, 'operation' | 'file'>> {
  operation: Exclude<Operation, 'flush'> | null;
  /** The device's cache is flushed before the data, if there is any. */
  flushesFirst: boolean;
}

type Rwbs = Pick<BlockEvent, 'operation' | 'flushesFirst' | 'flags'>;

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

/** The IoFlags that RWBS's letters after the op stand for. */
export function flagsOfLetters(letters: string): number {
  return (
    (letters.includes('S') ? IoFlag.Sync : IoFlag.Async) |
    (letters.includes('M') ? IoFlag.Metadata : 0) |
    (letters.includes('A') ? IoFlag.ReadAhead : 0) |
    (letters.includes('F') ? IoFlag.Fua : 0)
  );
}

/** An F before the op is a flush, and an F after it is FUA. */
export function readRwbs(rwbs: string): Rwbs {
  const [, before, letter = '', after = ''] = /^(F?)([RWDN]?)([A-Z]*)$/.exec(rwbs.toUpperCase()) ?? [];
  return {
    operation: OPERATIONS[letter] ?? null,
    // Kernels before 2.6.37 have barriers, B, in place of flushes.
    flushesFirst: before === 'F' || after.includes('B'),
    flags: flagsOfLetters(after),
  };
}

export function addBlockEvent(event: BlockEvent, reading: Reading, rows: Row[]): void {
  const { operation, offsetBytes, lengthBytes, timeUs, device, process, processName, place } = event;
  if (event.flushesFirst)
    rows.push({
      operation: 'flush',
      offsetBytes: 0,
      lengthBytes: 0,
      timeUs,
      device,
      process,
      processName,
      flags: 0,
      place,
    });
  if (!operation || lengthBytes === 0)
    return event.flushesFirst ? undefined : reading.tally(SKIPPED_COMMAND, place);
  const flags = settleFlags(event.flags, operation, event.flushesFirst);
  rows.push({ operation, offsetBytes, lengthBytes, timeUs, device, process, processName, flags, place });
}

/** Only a write can ask for FUA. Linux takes that, or a flush before the data, to mean that the sender waits. */
export function settleFlags(flags: number, operation: Operation, flushesFirst: boolean): number {
  const own = operation === 'write' ? flags : flags & ~IoFlag.Fua;
  return flushesFirst || own & (IoFlag.Fua | IoFlag.Sync) ? (own & ~IoFlag.Async) | IoFlag.Sync : own;
}
