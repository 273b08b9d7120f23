// What the readers of blktrace, blkparse, ftrace, perf and tables of them have in common: an event of Linux's block layer.

import { InputError } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';
import type { ZoneCommand } from '../../base/zone-commands.ts';
import { IoFlag } from '../workload.ts';
import type { Row } from './format.ts';
import { SKIPPED_COMMAND, type Reading } from './reading.ts';
import type { ZonedRow } from './zones/zoned-row.ts';

export interface BlockEvent
  extends Required<Omit<Row, 'operation' | 'file'>>, Pick<ZonedRow, 'zoneCommand' | 'unnamed'> {
  operation: Exclude<Operation, 'flush'> | null;
  /** The device's cache is flushed before the data, if there is any. */
  flushesFirst: boolean;
}

export type Rwbs = Pick<BlockEvent, 'operation' | 'flushesFirst' | 'flags' | 'zoneCommand'>;

const OPERATIONS: Partial<Record<string, BlockEvent['operation']>> = { R: 'read', W: 'write', D: 'discard' };
const ZONE_LETTERS: Partial<Record<string, ZoneCommand>> = {
  ZA: 'append',
  ZR: 'reset',
  ZRA: 'reset-all',
  ZF: 'finish',
  ZO: 'open',
  ZC: 'close',
};
const ECHOES: Partial<Record<string, ZonedRow['echo']>> = { D: 'dispatched', R: 'requeued', C: 'completed' };
const ACTION_WORDS = /^(?:block_(?:rq|bio)_)?(?:(queued?)|(issued?|dispatch(?:ed)?)|completed?)$/i;

/** blkparse's letter for an event, which a table may spell out. */
export function actionOf(text: string): string {
  const word = ACTION_WORDS.exec(text);
  return word ? (word[1] ? 'Q' : word[2] ? 'D' : 'C') : text.toUpperCase();
}

export function isRwbs(text: string): boolean {
  return /^(F?([RWDN]|Z[ARFOC])[FASMEB]*|FF?S?)$/i.test(text);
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

export function operationOfCommand(zoneCommand: ZoneCommand): 'write' | 'discard' {
  return zoneCommand === 'append' ? 'write' : 'discard';
}

/** An F before the op is a flush, and an F after it is FUA. */
export function readRwbs(rwbs: string): Rwbs {
  const [, before, letter = '', after = ''] =
    /^(F?)(ZRA|Z[ARFOC]|[RWDN]?)([A-Z]*)$/.exec(rwbs.toUpperCase()) ?? [];
  const zoneCommand = ZONE_LETTERS[letter];
  return {
    operation: zoneCommand ? operationOfCommand(zoneCommand) : (OPERATIONS[letter] ?? null),
    // Kernels before 2.6.37 have barriers, B, in place of flushes.
    flushesFirst: before === 'F' || after.includes('B'),
    flags: flagsOfLetters(after),
    zoneCommand,
  };
}

/** What has been sent to a disk without data, though not as a flush, may be a zone command. */
export function hintOfEmpty(event: Rwbs, lengthBytes: number): 'empty' | undefined {
  const isPlain = !event.flushesFirst && !event.zoneCommand && event.operation !== 'discard';
  return isPlain && lengthBytes === 0 && !(event.flags & IoFlag.Fua) ? 'empty' : undefined;
}

/** Returns false if the event is none that a disk is sent. */
function addRows(event: BlockEvent, rows: ZonedRow[], echo?: ZonedRow['echo']): boolean {
  const { offsetBytes, lengthBytes, timeUs, device, process, processName, place, zoneCommand, unnamed } =
    event;
  const add = (row: ZonedRow): void => void rows.push(echo ? Object.assign(row, { echo }) : row);
  if (event.flushesFirst)
    add({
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
  const operation = unnamed ? (unnamed === 'data' ? 'write' : 'discard') : event.operation;
  const mayBeEmpty = operation === 'discard' && Boolean(zoneCommand ?? unnamed);
  if (!operation || (lengthBytes === 0 && !mayBeEmpty)) return event.flushesFirst;
  const flags = settleFlags(event.flags, operation, event.flushesFirst);
  const row: ZonedRow = {
    operation,
    offsetBytes,
    lengthBytes,
    timeUs,
    device,
    process,
    processName,
    flags,
    place,
  };
  if (zoneCommand) row.zoneCommand = zoneCommand;
  if (zoneCommand === 'reset-all') row.offsetBytes = row.lengthBytes = 0;
  if (unnamed) row.unnamed = unnamed;
  add(row);
  return true;
}

export function addBlockEvent(event: BlockEvent, reading: Reading, rows: Row[]): void {
  if (!addRows(event, rows)) reading.tally(SKIPPED_COMMAND, event.place);
}

/** An event whose details have not been read yet. `letter` is its action. */
export interface Sighting {
  letter: string;
  device: string;
  place: number;
  isRead: boolean;
}

/**
 * Adds the event if it is of the kind that stands for a request. Of the other kinds, those that can tell more of a request
 * become echoes. `parse` is told whether the event's process is the sender.
 */
export function takeEvent(
  { letter, device, place, isRead }: Sighting,
  parse: (namesSender: boolean) => BlockEvent,
  reading: Reading,
  rows: Row[],
): void {
  if (reading.counts(letter, place, device)) {
    const event = parse(reading.namesSender(letter));
    // A flush, and a write that needed one, complete a second time as an empty write.
    if (letter === 'C' && event.unnamed === 'empty') event.unnamed = undefined;
    return addBlockEvent(event, reading, rows);
  }
  const counted = reading.counted.others.get(device) ?? reading.counted.action;
  const echo = ECHOES[letter];
  if (!echo || counted === 'C' || (echo === 'requeued' ? counted !== 'D' : isRead)) return;
  try {
    addRows(parse(false), rows, echo);
  } catch (error) {
    // No request depends on this line.
    if (!(error instanceof InputError)) throw error;
  }
}

/** Only a write can ask for FUA. Linux takes that, or a flush before the data, to mean that the sender waits. */
export function settleFlags(flags: number, operation: Operation, flushesFirst: boolean): number {
  const own = operation === 'write' ? flags : flags & ~IoFlag.Fua;
  return flushesFirst || own & (IoFlag.Fua | IoFlag.Sync) ? (own & ~IoFlag.Async) | IoFlag.Sync : own;
}
