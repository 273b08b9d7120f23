// One event as blkparse prints it. By default that is MAJOR,MINOR CPU SEQUENCE SECONDS PID ACTION RWBS SECTOR + SECTORS [PROCESS].
// With -f, people leave fields out or move them, and the kernel's own `blk` tracer has layouts of the same family.

import { InputError, quote } from '../../../base/errors.ts';
import { hintOfEmpty, readRwbs, type BlockEvent } from '../block-events.ts';
import { wholeNumber } from '../fields.ts';
import type { AddressUnits, RawRequest } from '../plausible-units.ts';

export interface BlkLine {
  device: string;
  /** Empty if the line has none. */
  time: string;
  process: number | null;
  letter: string;
  rwbs: string;
  /** What follows the RWBS. */
  rest: string;
  /** If it stands before the action. */
  processName?: string;
}

const DEFAULT_LINE =
  /^\s*(\d+)\s*,\s*(\d+)\s+\d+\s+\d+\s+(\d+[.,]\d+|\d+)\s+(\d+)\s+([a-z]{1,2})\s+([a-z]+)(?:\s+(.*))?$/i;
const CORE = /(?:^|\s)([QDCIGMFSPUXABRTm]|UT)\s+((?:F?(?:[RWDN]|Z[ARFOC])|F)[A-Z]{0,5})(?:\s+(.*))?$/;
const DEVICE = /^(\d{1,4})[,:](\d{1,7})$/;
const TIME = /^(\d\d:\d\d:)?\d+[.,]\d{3,9}:?$/;
const RANGE = /^(\S+)\s*\+\s*(\S*)(?:\s+\(\s*\d+\))?\s*(.*)$/;
/** With -f, the length may follow the sector without a plus. A completion's error would stand in brackets. */
const BARE_RANGE = /^(\d+)\s+(\d+)(?:\s+(.*))?$/;
/** An event without a range has a process or an error. A number before that is a SCSI command's length, or a completion's sector. */
const NO_RANGE = /^(\d+)?\s*(\(\s*\d+\)\s*\[|[[(])/;
const LONGEST_HEAD = 200;

export function defaultLineOf(text: string): BlkLine | null {
  const match = DEFAULT_LINE.exec(text);
  if (!match) return null;
  const [, major, minor, time, pid, action, rwbs, rest = ''] = match;
  // A lower-case m is a scheduler's message; it is passed over like M, a merge.
  return {
    device: `${major}:${minor}`,
    time,
    process: Number(pid),
    letter: action.toUpperCase(),
    rwbs,
    rest,
  };
}

/** The device and the time are known by their looks. A number just before the action is the process, if it follows the time. */
export function customLineOf(text: string): BlkLine | null {
  const core = CORE.exec(text);
  if (!core || core.index > LONGEST_HEAD) return null;
  const words = text.slice(0, core.index).trim().split(/\s+/);
  const timeAt = words.findIndex((word) => TIME.test(word) && !DEVICE.test(word));
  const device = DEVICE.exec(words.find((word) => DEVICE.test(word)) ?? '');
  if (timeAt < 0 && !device) return null;
  const after = timeAt < 0 ? [] : words.slice(timeAt + 1).filter((word) => !DEVICE.test(word));
  const numbers = after.filter((word) => /^\d+$/.test(word));
  return {
    device: device ? `${device[1]}:${device[2]}` : '',
    time: timeAt < 0 ? '' : words[timeAt].replace(/:$/, ''),
    process: numbers.length > 0 ? Number(numbers.at(-1)) : null,
    processName: after.filter((word) => !numbers.includes(word)).join(' '),
    letter: core[1].toUpperCase(),
    rwbs: core[2],
    rest: core[3] ?? '',
  };
}

function rangeOf(rest: string): RegExpExecArray | null {
  return NO_RANGE.test(rest) ? null : (RANGE.exec(rest) ?? BARE_RANGE.exec(rest));
}

/** For judging the units. None unless it is a read or a write of the kinds that can be counted. */
export function rawRequestOf({ letter, rwbs, rest }: BlkLine): RawRequest[] {
  const range = 'QDC'.includes(letter) && /^F?[RW]/i.test(rwbs) ? rangeOf(rest) : null;
  return range ? [{ offset: Number(range[1]), size: Number(range[2]) }] : [];
}

/** All that the line itself says of its request. */
export function detailsOf(
  { letter, rwbs, rest, processName }: BlkLine,
  { offsetUnit, sizeUnit }: AddressUnits,
): Omit<BlockEvent, 'timeUs' | 'device' | 'process' | 'place'> {
  const [range, bare] = [rangeOf(rest), NO_RANGE.exec(rest)];
  if (!range && !bare) throw new InputError(`${quote(rest)} is not SECTOR + SECTORS [PROCESS]`);
  const kind = readRwbs(rwbs);
  const sector = range?.[1] ?? (letter === 'C' ? bare?.[1] : undefined);
  const lengthBytes = range ? wholeNumber(range[2], 'length') * sizeUnit : 0;
  const isScsiCommand = bare !== null && (bare[2] === '(' || (letter === 'C') !== Boolean(bare[1]));
  // A command that is passed through to the drive completes at sector −1.
  const hasPlace = sector !== undefined && (lengthBytes > 0 || sector.length < 20);
  const tail = range?.[3] ?? rest;
  return {
    operation: kind.operation,
    zoneCommand: kind.zoneCommand,
    flushesFirst: kind.flushesFirst,
    flags: kind.flags,
    unnamed: isScsiCommand ? undefined : hintOfEmpty(kind, lengthBytes),
    offsetBytes: hasPlace ? wholeNumber(sector, 'sector') * offsetUnit : NaN,
    lengthBytes,
    processName: tail.endsWith(']')
      ? tail.slice(tail.indexOf('[') + 1, -1)
      : processName || (/^[\d\s-]*$/.test(tail) ? '' : tail),
  };
}
