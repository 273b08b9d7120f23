// The CSV that Windows' Process Monitor saves. The user chooses its columns. A read or a write has its offset and
// length in Detail, with the separators of thousands of the user's country, and the offset is within its file.

import { InputError, quote } from '../../base/errors.ts';
import type { Operation } from '../../base/events.ts';
import { IN_BYTES } from './table-formats.ts';
import { findHeader, nameLike, SKIPPED_EVENT, type ToolFormat } from './tool-table.ts';

/** The longer names are those of its advanced output. */
const OPERATIONS = new Map<string, Operation>([
  ...['readfile', 'irp_mj_read', 'fastio_read'].map((name) => [name, 'read'] as const),
  ...['writefile', 'irp_mj_write', 'fastio_write'].map((name) => [name, 'write'] as const),
  ...['flushbuffersfile', 'irp_mj_flush_buffers'].map((name) => [name, 'flush'] as const),
]);
const NUMBER = '\\d{1,3}(?:[^\\w:]{1,2}\\d{2,3})*|\\d+';
const RANGE = new RegExp(`^Offset:\\s*(-1|${NUMBER})\\W+Length:\\s*(${NUMBER})\\s*(?:$|[,;]\\s*[a-z])`, 'i');

/** A request must not be passed over for a stray mark in its word. */
function plainWord(text: string): string {
  return (/\W/.test(text) ? text.normalize('NFKC').replace(/\W/g, '') : text).toLowerCase();
}

/** As RWBS's letters. A write that goes through the caches is what Linux calls FUA. */
function flagsOf(detail: string): string {
  return (/Synchronous Paging/i.test(detail) ? 'S' : '') + (/Write Through/i.test(detail) ? 'F' : '');
}

export const procmon: ToolFormat = {
  name: 'procmon',
  title: 'Process Monitor’s CSV',
  isAboveDisk: true,
  remark:
    'Process Monitor records requests to files. Windows serves many of them from memory, so the real disk saw other requests.',
  layoutOf(sample) {
    const isHeader = (names: string[]): boolean =>
      names.includes('operation') &&
      (names.includes('detail') || ['processname', 'path', 'result'].every((name) => names.includes(name))) &&
      !names.some((name) => name.includes('offset'));
    const header = findHeader(sample, isHeader);
    if (!header) return null;
    const { names, line, separator, split } = header;
    const time = nameLike(names, /^timeofday$/, /^relativetime$/, /^completiontime$/, /^datetime$/);
    const [timeAt, op, path, result, detail] = [
      time,
      ...[/^operation$/, /^path$/, /^result$/, /^detail$/].map((pattern) => nameLike(names, pattern)),
    ].map((name) => (name === undefined ? -1 : names.indexOf(name)));
    if (detail < 0)
      throw new InputError(
        `line ${line.number}: this is Process Monitor’s CSV without the column Detail, which holds the offsets; add it under Options, Select Columns, and save again`,
      );
    const hasDate = /^date/i.test(time ?? '');
    const operationOf = (text: string): Operation | undefined => OPERATIONS.get(plainWord(text));
    return {
      header: line,
      doubt:
        path < 0 ? 'There is no column Path, so all offsets are assumed to be within one file.' : undefined,
      separator,
      names: [...names, 'Offset', 'Length', 'I/O Flags'],
      roles: {
        time,
        op: names[op],
        offset: 'Offset',
        size: 'Length',
        device: [],
        file: names[path],
        process: nameLike(names, /^pid$/, /^processname$/),
        flags: 'I/O Flags',
      },
      units: { ...IN_BYTES, timeUnit: 's' },
      operationOf,
      fieldsOf(text) {
        const fields = split(text);
        if (fields.length === 0) return '';
        if (fields.length <= op)
          throw new InputError(`it has ${fields.length} fields where ${names.length} are expected`);
        const operation = operationOf(fields[op]);
        if (!operation) return SKIPPED_EVENT;
        if (fields.length > names.length)
          throw new InputError(
            `it has ${fields.length} fields where ${names.length} are expected; Detail needs its quotes`,
          );
        if (result >= 0 && result < fields.length && plainWord(fields[result]) !== 'success')
          return 'Skipped because the result is not SUCCESS';
        while (fields.length < names.length) fields.push('');
        // Windows takes no notice of case in a path.
        if (path >= 0) fields[path] = fields[path].toLowerCase();
        if (hasDate) fields[timeAt] = fields[timeAt].replace(/^\d+[./-] ?\d+[./-] ?\d+\.?\s+/, '');
        if (operation === 'flush') return [...fields, '', '', ''];
        const range = RANGE.exec(fields[detail]);
        if (!range)
          throw new InputError(
            `the Detail is ${quote(fields[detail])}, which does not start with an Offset and a Length`,
          );
        const [offset, length] = [range[1], range[2]].map((number) =>
          number === '-1' ? number : number.replace(/\D/g, ''),
        );
        return [...fields, offset, length, flagsOf(fields[detail])];
      },
    };
  },
};
