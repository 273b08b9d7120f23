// Many tools print a table with habits of its own: columns that come and go with its flags, names with spaces,
// other events between the rows. A tool's format only turns each line into fields. From there it is read like
// any table, so its columns and units can be corrected, and its values are checked.

import { InputError, quote } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { normalName } from './column-names.ts';
import { NAME_COLUMNS } from './doubts.ts';
import { isNumeric, splitterOf, type Splitter } from './fields.ts';
import type { Format } from './format.ts';
import { areColumnsNamed } from './options.ts';
import { SKIPPED_HEADER, SKIPPED_TEXT, type Reading } from './reading.ts';
import type { TableFormat } from './table-formats.ts';
import { isComment, type Table } from './table.ts';
import { toolLineOf, withoutInterrupt } from './tool-lines.ts';

/** How one file of a tool is laid out. */
export interface ToolLayout extends Pick<TableFormat, 'names' | 'roles' | 'units' | 'guess' | 'operationOf'> {
  /** Null if the columns were told by the look of the rows. */
  header: Line | null;
  separator: string;
  /** What this file leaves open. */
  doubt?: string;
  /** A line's fields, one for each name; or why the line is skipped. A bad one throws an InputError. */
  fieldsOf(text: string): string[] | string;
}

export interface ToolFormat extends Format, Pick<TableFormat, 'hasSureTimes'> {
  /** What every user of this format should know. */
  remark?: string;
  /** Null if the first lines are not this tool's. `bare` holds their rows if they have no header at all. */
  layoutOf(sample: Line[], bare: string[]): ToolLayout | null;
}

export const SKIPPED_EVENT = 'Passed over as events of other kinds';

export interface Header {
  line: Line;
  names: string[];
  separator: string;
  split: Splitter;
}

/** A tool is known by so many lines. A compiler's warnings can stand above its header. */
const JUDGED_LINES = 200;

export function separatorOf(text: string): string {
  return [';', '\t', ',', '|'].find((each) => text.split(each).length > 3) ?? ' ';
}

/** The first line whose names, once normalised, pass the test. It may start with #. */
export function findHeader(
  sample: Line[],
  test: (names: string[]) => boolean,
  spaced: boolean = false,
): Header | null {
  for (const line of sample.slice(0, JUDGED_LINES)) {
    // No header starts with a digit, and this spares most rows the work.
    if (/^\d/.test(line.text)) continue;
    const found = separatorOf(line.text);
    const separator = spaced && found === '\t' ? ' ' : found;
    const split = splitterOf(separator);
    const names = split(line.text.replace(/^("?)#[ \t]*/, '$1'));
    if (test(names.map(normalName))) return { line, names, separator, split };
  }
  return null;
}

/** The first of the names that a pattern fits, trying the patterns in their order. */
export function nameLike(names: string[], ...patterns: RegExp[]): string | undefined {
  return patterns.map((pattern) => names.find((name) => pattern.test(normalName(name)))).find(Boolean);
}

/** Nearly all, so that a damaged row is reported and does not hide the format. */
export function areMost<T>(items: T[], test: (item: T) => boolean): boolean {
  return items.length > 0 && items.filter(test).length >= 0.8 * items.length;
}

export function notARow(text: string, names: string[]): InputError {
  return new InputError(`${quote(text)} is not a row of ${names.join(' ')}`);
}

/** Null unless the line is a request. */
function sampledFields(layout: ToolLayout, offset: number, text: string): string[] | null {
  try {
    const fields = isComment(text) ? '' : (toolLineOf(text) ?? layout.fieldsOf(withoutInterrupt(text)));
    return typeof fields !== 'string' && isNumeric(fields[offset] ?? '') ? fields : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function tableOfLayout(layout: ToolLayout, sample: Line[], plain: Table): Table {
  const { header, separator, names } = layout;
  const offset = names.map(normalName).indexOf(normalName(layout.roles.offset));
  const below = sample.filter(({ number }) => number > (header?.number ?? 0));
  const sampled = below.map(({ text }) => sampledFields(layout, offset, text));
  const firstRow = below[sampled.findIndex(Boolean)]?.number ?? Infinity;
  // A file that was cut from a longer one may have rows above its header.
  const firstAbove = sample.find(
    ({ text, number }) => number < (header?.number ?? 0) && sampledFields(layout, offset, text),
  );
  const firstLine = firstAbove?.number ?? header?.number ?? Math.min(plain.firstLine, firstRow);
  function fieldsOf({ text, number }: Line): string[] | string {
    if (number === header?.number) return '';
    if (text === header?.text) return SKIPPED_HEADER;
    if (number < firstLine || isComment(text)) return toolLineOf(text) ?? SKIPPED_TEXT;
    return layout.fieldsOf(withoutInterrupt(text));
  }
  return { separator, header: names, rows: sampled.filter((fields) => fields !== null), firstLine, fieldsOf };
}

/** `plain` is the sample read as an ordinary table. Null if it is none of these tools', or the user says so. */
export function toolTableOf(
  tools: ToolFormat[],
  sample: Line[],
  plain: Table,
  reading: Reading,
): { table: Table; format: TableFormat } | null {
  const wanted = reading.options.format;
  // Who names the columns of a file without a header has counted them in the file.
  const isSpeltOut = !wanted && areColumnsNamed(reading.options);
  const rows = sample
    .slice(0, JUDGED_LINES)
    .filter(({ text, number }) => number >= plain.firstLine && !isComment(text) && !toolLineOf(text));
  const bare = (plain.header && !wanted) || isSpeltOut ? [] : rows.map(({ text }) => withoutInterrupt(text));
  for (const tool of tools.filter(({ name }) => name === (wanted ?? name))) {
    const layout = tool.layoutOf(sample, bare);
    if (!layout && wanted) throw new InputError(`it has neither the header nor the rows of ${tool.title}`);
    if (!layout) continue;
    if (!layout.header)
      reading.doubt(
        `The file has no header. It is assumed to be ${tool.title}, with the columns ${layout.names.join(', ')}.`,
        NAME_COLUMNS,
      );
    if (layout.doubt) reading.doubt(layout.doubt);
    if (tool.remark) reading.remark(tool.remark);
    return {
      table: tableOfLayout(layout, sample, plain),
      format: { ...tool, ...layout, hasNamedDevices: true, fits: () => true },
    };
  }
  return null;
}
