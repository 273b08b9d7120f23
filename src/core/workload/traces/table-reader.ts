// Reads the rows of a table, once its layout is known.

import { InputError, quote } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';
import type { Line } from '../../base/text.ts';
import { isManagement } from '../../base/zone-commands.ts';
import { actionOf, addBlockEvent, isRwbs, readRwbs, settleFlags, type BlockEvent } from './block-events.ts';
import { openClock } from './clock-times.ts';
import { normalName } from './column-names.ts';
import { processNameColumn } from './column-roles.ts';
import { bytesOf, wholeNumber } from './fields.ts';
import { END_OF_FILE } from './file-layout.ts';
import { flagReaderOf } from './flag-columns.ts';
import type { LineReader, Row } from './format.ts';
import { isOperationWord, NVME_OPCODES, operationOfWord, SCSI_OPCODES } from './operations.ts';
import { OPTIONAL_ROLES, ROLES, TIME_UNITS } from './options.ts';
import { processIdOf } from './processes.ts';
import { SKIPPED_COMMAND, type Reading } from './reading.ts';
import type { TablePlan } from './table-layout.ts';
import { joinFields, type Table } from './table.ts';
import { toolLineOf } from './tool-lines.ts';
import { zoneWordReader } from './zones/zone-words.ts';

const MOST_KNOWN_WORDS = 16;
/** RWBS with a flag after the op. */
const FLAGGED_OP = /^F?[RWD][FASM]+$/i;

/** Undefined for a command that is none of ours. */
function operationOf(text: string, { format, readFlag, hasNvmeOpcodes }: TablePlan): Operation | undefined {
  if (format.operationOf) return format.operationOf(text);
  if (hasNvmeOpcodes && /^(\d{1,3}|0x[\da-f]{1,2})$/i.test(text)) return NVME_OPCODES.get(Number(text));
  if (format.hasScsiOpcodes && /^(0x)?[\da-f]{1,2}$/i.test(text)) return SCSI_OPCODES.get(parseInt(text, 16));
  const flag = /^(?:([01])(?:[.,]0+)?|(true)|false)$/i.exec(text);
  if (!flag) return operationOfWord(text);
  if (readFlag === null)
    throw new InputError(
      `the op is ${quote(text)}, and formats differ on whether 0 or 1 is a read; say which (--read-flag)`,
    );
  return Number(flag[1] ?? Boolean(flag[2])) === readFlag ? 'read' : 'write';
}

/** `007`, `7` and `7.0` are one device. A published format numbers its devices, and MSR's host names have no case. */
function deviceName(text: string, column: number, { format, names }: TablePlan): string {
  if (/^[1-9]\d*$|^0$/.test(text)) return text;
  if (/^\+?\d{1,15}([.,]0+)?$/.test(text)) return String(parseInt(text, 10));
  if (format.hasNamedDevices) return text;
  if (!format.roles?.device.some((name) => normalName(name) === normalName(names[column]))) return text;
  return format.name === 'msr' ? text.toLowerCase() : String(wholeNumber(text, 'device'));
}

export function openTable(table: Table, plan: TablePlan, reading: Reading): LineReader {
  const { columns, names, format } = plan;
  const width = names.length;
  const action = columns.action.at(0);
  const [[time], [op], [offset], [size]] = [columns.time, columns.op, columns.offset, columns.size];
  // A plain W is an asynchronous write only in a table that would have written WS for a synchronous one.
  const hasFlagsInOp =
    normalName(names[op]) === 'rwbs' || table.rows.some((fields) => FLAGGED_OP.test(fields[op] ?? ''));
  const hasRwbs = action !== undefined || hasFlagsInOp;
  const hasPlainOps = !format.operationOf && !format.hasScsiOpcodes;
  const process = columns.process.at(0);
  const processName = processNameColumn(names, columns);
  const flagReaders = columns.flags.map((column) => ({ column, read: flagReaderOf(names[column]) }));
  const needed =
    Math.max(...ROLES.flatMap((role) => (OPTIONAL_ROLES.includes(role) ? [] : columns[role]))) + 1;
  const unitUs = TIME_UNITS[plan.timeUnit];
  const file = columns.file.at(0);
  const ops = table.rows.map((fields) => fields[op] ?? '');
  const withZoneLetters = zoneWordReader(ops, reading.options.zoneSize !== undefined);
  /** The words that have meant a plain read, write or discard. Most rows repeat one. */
  const transfers = new Map<string, Operation>();
  const clock = plan.hasClockTimes ? openClock(reading) : null;

  /** A field too many shifts the others, and most often comes of a comma inside a number. */
  function checkWidth(fields: string[]): void {
    const extra = fields.length - width;
    if (extra > 0 && format.looseColumn !== undefined) return joinFields(fields, format.looseColumn, extra);
    // SPC allows further columns.
    const mayBeWider = format.name === 'spc' && !/^\d+,\d+$/.test(fields.slice(time, time + 2).join());
    if (fields.length >= needed && (extra <= 0 || mayBeWider)) return;
    const hint = extra > 0 && table.separator === ',' ? '; a number with a comma in it needs quotes' : '';
    throw new InputError(
      `it has ${fields.length} fields where ${extra > 0 ? width : needed} are expected${hint}`,
    );
  }

  function flagsOf(fields: string[]): number {
    const text = fields[op];
    let flags = (hasFlagsInOp ? isRwbs(text) : text.length > 1 && FLAGGED_OP.test(text))
      ? readRwbs(text).flags
      : 0;
    for (const { column, read } of flagReaders) flags |= read(fields[column] ?? '');
    return flags;
  }

  function offsetOf(text: string): number {
    return file !== undefined && text === '-1'
      ? END_OF_FILE
      : bytesOf(text, plan.offsetUnit, 'offset', table.separator);
  }

  function rowOf(
    fields: string[],
    hasRange: boolean,
    place: number,
  ): Omit<BlockEvent, 'operation' | 'flushesFirst'> {
    const { sizeUnit, sizeBias } = plan;
    const hasSender =
      process !== undefined && (action === undefined || reading.namesSender(actionOf(fields[action])));
    return {
      offsetBytes: hasRange ? offsetOf(fields[offset]) : 0,
      lengthBytes: hasRange
        ? bytesOf(fields[size], sizeUnit, 'size', table.separator) + sizeBias * sizeUnit
        : 0,
      timeUs:
        time === undefined
          ? 0
          : clock
            ? clock(fields[time], place)
            : reading.stopwatch.ofText(fields[time], unitUs),
      device: columns.device
        .map((column) =>
          reading.options.columns?.device ? fields[column] : deviceName(fields[column], column, plan),
        )
        .join(':'),
      process: hasSender ? processIdOf(fields[process] ?? '') : null,
      processName: processName < 0 ? '' : (fields[processName] ?? ''),
      flags: flagsOf(fields),
      place,
    };
  }

  function addRow(operation: Operation, fields: string[], place: number, rows: Row[]): void {
    const row = rowOf(fields, operation !== 'flush', place);
    const { offsetBytes, lengthBytes, timeUs, device, process, processName } = row;
    const flags = settleFlags(row.flags, operation, false);
    rows.push({ operation, offsetBytes, lengthBytes, timeUs, device, process, processName, flags, place });
  }

  function readFields(fields: string[], place: number, rows: Row[]): void {
    if (action !== undefined && fields[action]) {
      const device = columns.device.map((column) => fields[column]).join(':');
      if (!reading.counts(actionOf(fields[action]), place, device)) return;
    }
    if (fields.length > op && fields[op] === '')
      return reading.tally('Skipped because the op is blank', place);
    const known = transfers.get(fields[op]);
    if (known && action === undefined && fields.length <= width)
      return (checkWidth(fields), addRow(known, fields, place, rows));
    const word = file === undefined ? withZoneLetters(fields[op] ?? '') : (fields[op] ?? '');
    const rwbs = (hasRwbs || (hasPlainOps && !isOperationWord(word))) && isRwbs(word) ? readRwbs(word) : null;
    // A command to a zone needs no length, and one to all zones no offset.
    if (rwbs?.zoneCommand === 'reset-all') fields[offset] ||= '0';
    if (isManagement(rwbs?.zoneCommand)) fields[size] ||= '0';
    const mayLackRange = rwbs
      ? rwbs.flushesFirst || !rwbs.operation
      : /^(f|flush|f?sync)$/i.test(fields[op] ?? '');
    while (mayLackRange && fields.length < needed) fields.push('');
    checkWidth(fields);
    if (action !== undefined && fields[action] === '') throw new InputError('the action is blank');
    if (rwbs) {
      const hasRange = rwbs.operation !== null && !(mayLackRange && /^0?$/.test(fields[size]));
      return addBlockEvent({ ...rwbs, ...rowOf(fields, hasRange, place) }, reading, rows);
    }
    // A name with spaces may have moved the op.
    const operation = operationOf(fields[op], plan);
    if (!operation) return reading.tally(SKIPPED_COMMAND, place);
    if (operation !== 'flush' && transfers.size < MOST_KNOWN_WORDS) transfers.set(fields[op], operation);
    addRow(operation, fields, place, rows);
  }

  function readLine(line: Line, rows: Row[]): void {
    const [fields, place] = [table.fieldsOf(line), line.number];
    if (typeof fields === 'string') return fields === '' ? undefined : reading.tally(fields, place);
    const first = rows.length;
    readFields(fields, place, rows);
    if (file !== undefined) for (let i = first; i < rows.length; i++) rows[i].file = fields[file];
  }

  return (line, rows) => {
    try {
      readLine(line, rows);
    } catch (error) {
      // Asking only now keeps good rows quick.
      const skipped = error instanceof InputError && toolLineOf(line.text);
      if (!skipped) throw error;
      reading.tally(skipped, line.number);
    }
  };
}
