// Opens a text file as a table, given its first lines. The tables of known tools are tried first, and then the
// published formats and any other table. If nothing fits, the refusal says what is missing.

import { InputError, quote } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { spellOptions } from './doubts.ts';
import { dtrace } from './dtrace.ts';
import { etw } from './etw.ts';
import { refuseFioLog } from './fio-log.ts';
import type { Format, LineReader } from './format.ts';
import { likelyColumns } from './likely-columns.ts';
import { procmon } from './procmon.ts';
import type { Reading } from './reading.ts';
import { resemblanceOf } from './rebased-formats.ts';
import { biosnoop, iosnoop } from './snoop.ts';
import { hfplayer, tectonic, thesios } from './storage-systems.ts';
import { planTable } from './table-layout.ts';
import { openTable } from './table-reader.ts';
import { tableOf, type Table } from './table.ts';
import { toolTableOf } from './tool-table.ts';

/** The first that fits is taken. */
export const TOOL_FORMATS = [etw, procmon, thesios, tectonic, hfplayer, dtrace, iosnoop, biosnoop];

function refusalOf(sample: Line[], table: Table, known: Format[], reading: Reading): InputError {
  const [{ text, number }] = sample;
  const grouped = sample.find((line) => /\d([,.\u00a0\u202f'])\d{3}\1\d{3}(["\s;]|$)/.test(line.text));
  if (grouped)
    return new InputError(
      `line ${grouped.number}: its numbers have separators of thousands; save them as plain digits`,
    );
  const like = resemblanceOf(table.rows);
  if (like?.doubt)
    return new InputError(
      `line ${table.firstLine}: the rows look like ${like.format.title}’s, but ${like.doubt}; choose the format or name its columns (--format ${like.format.name}, or --columns)`,
    );
  const columns = likelyColumns(table.rows);
  if (columns && reading.layout) reading.layout.likelyColumns = columns;
  const hint =
    table.rows.length > 0
      ? `name its columns (${columns ? `${spellOptions({ columns })} looks likely` : '--columns'})`
      : `they are ${known.map(({ title }) => title).join(', ')}`;
  return new InputError(`line ${number}: ${quote(text)} does not start a trace in a known format; ${hint}`);
}

/** `known` are all formats, which a refusal lists. */
export function openAnyTable(
  sample: Line[],
  known: Format[],
  reading: Reading,
  onFormat: (format: Format) => void,
): LineReader {
  const plain = tableOf(sample);
  const tool = toolTableOf(TOOL_FORMATS, sample, plain, reading);
  const table = tool?.table ?? plain;
  const plan = planTable(table, reading, tool?.format);
  if (!tool && !reading.options.format && Object.keys(reading.options.columns ?? {}).length === 0)
    refuseFioLog(sample);
  if (!plan) throw refusalOf(sample, table, known, reading);
  onFormat(plan.format);
  return openTable(table, plan, reading);
}
