// The first rows of a trace, with the columns and units as they were understood. A change reads it again.

import type { ReactElement } from 'react';
import { GIB, KIB, MIB, SECTOR_BYTES } from '../../core/base/units.ts';
import { noteOfDoubt, type Doubt } from '../../core/workload/traces/doubts.ts';
import { TRACE_FORMATS } from '../../core/workload/traces/file-rows.ts';
import {
  TIME_UNITS,
  type Action,
  type TimeUnit,
  type TraceOptions,
} from '../../core/workload/traces/options.ts';
import type { TableLayout } from '../../core/workload/traces/reading.ts';
import type { TracePreview } from '../../worker/traces/trace-import.ts';
import { Choice } from '../shared/Choice.tsx';
import { Doubts, withoutFlags } from './Doubts.tsx';
import { RawRows, ReadRows } from './FirstRows.tsx';
import { ZoneSizeChoice } from './ZoneSizeChoice.tsx';

interface Props {
  preview: TracePreview;
  options: TraceOptions;
  onChange: (changes: TraceOptions) => void;
}

const ADDRESS_UNITS = {
  1: 'bytes',
  [SECTOR_BYTES]: 'sectors',
  [KIB]: '1 KiB',
  [4 * KIB]: '4 KiB',
  [MIB]: '1 MiB',
  [GIB]: '1 GiB',
};
const ACTION_NAMES = { Q: 'queued (Q)', D: 'dispatched (D)', C: 'completed (C)' };

/** What was chosen for one format need not suit another. */
const AS_FOUND = {
  format: undefined,
  columns: undefined,
  timeUnit: undefined,
  offsetUnit: undefined,
  sizeUnit: undefined,
  readFlag: undefined,
  everyOp: undefined,
  zoneSize: undefined,
} satisfies TraceOptions;

/** A table that was refused may still look like something. */
function offerOf({ likelyColumns: columns, names }: TableLayout): Doubt[] {
  if (!columns) return [];
  const roles = Object.entries(columns).map(
    ([role, number]) => `the ${role} in ${names[Number(number) - 1]}`,
  );
  return [
    {
      text: `The values suggest ${roles.join(', ')}.`,
      answers: [{ label: 'use these columns', options: { columns } }],
    },
  ];
}

export function ReadingForm({
  preview: { layout, action, result, problem },
  options,
  onChange,
}: Props): ReactElement {
  const label = (text: string, unit: TableLayout['assumed'][number]): string =>
    layout?.assumed.includes(unit) ? `${text} (assumed)` : text;
  // A format with op codes of its own knows which one is a read.
  const hasFlags =
    !layout?.hasOwnOps &&
    layout?.cells.some((cells) => /^([01]|true|false)$/i.test(cells[layout.columns.op?.[0] ?? -1] ?? ''));
  const doubts = result?.glimpse.doubts ?? (layout ? offerOf(layout) : []);
  const notes = result?.summary.notes.filter((note) => !doubts.map(noteOfDoubt).includes(note)) ?? [];
  function answer(changes: TraceOptions): void {
    if (changes.format) onChange({ ...AS_FOUND, ...changes });
    else
      onChange({
        ...changes,
        ...(changes.columns && { columns: { ...options.columns, ...changes.columns } }),
      });
  }
  return (
    <>
      <Doubts doubts={doubts} onAnswer={answer} />
      {(layout?.cells.length ?? result) ? (
        <div className="first-rows" tabIndex={0}>
          {layout && <RawRows layout={layout} options={options} onChange={onChange} />}
          {result && <ReadRows {...result} />}
        </div>
      ) : null}
      <div className="fields">
        <Choice
          label="Format"
          value={options.format ?? ''}
          choices={{
            '': 'from its content',
            ...Object.fromEntries(TRACE_FORMATS.map(({ name, title }) => [name, title])),
          }}
          onChange={(format) => onChange({ ...AS_FOUND, format: format || undefined })}
        />
        {layout?.timeUnit && (
          <>
            <Choice
              label={label('Times in', 'timeUnit')}
              value={layout.timeUnit}
              choices={Object.keys(TIME_UNITS)}
              onChange={(unit) => onChange({ timeUnit: unit as TimeUnit })}
            />
            <Choice
              label={label('Offsets in', 'offsetUnit')}
              value={String(layout.offsetUnit)}
              choices={ADDRESS_UNITS}
              onChange={(unit) => onChange({ offsetUnit: Number(unit) })}
            />
            <Choice
              label={label('Sizes in', 'sizeUnit')}
              value={String(layout.sizeUnit)}
              choices={ADDRESS_UNITS}
              onChange={(unit) => onChange({ sizeUnit: Number(unit) })}
            />
          </>
        )}
        {hasFlags && (
          <Choice
            label="A read is"
            value={String(layout?.readFlag ?? '')}
            choices={['0', '1']}
            onChange={(flag) => onChange({ readFlag: flag === '1' ? 1 : 0 })}
          />
        )}
        {action && (
          <Choice
            label="Count requests as"
            value={action}
            choices={ACTION_NAMES}
            onChange={(letter) => onChange({ action: letter as Action })}
          />
        )}
        <ZoneSizeChoice
          summary={result?.summary}
          value={options.zoneSize}
          onChange={(zoneSize) => onChange({ zoneSize })}
        />
        {(problem?.isOneRow === true || options.skipBadRows) && (
          <button
            aria-pressed={Boolean(options.skipBadRows)}
            onClick={() => onChange({ skipBadRows: !options.skipBadRows })}
          >
            Skip and count bad rows
          </button>
        )}
        {Object.keys(AS_FOUND).some((name) => options[name as keyof TraceOptions] !== undefined) && (
          <button onClick={() => onChange(AS_FOUND)}>Undo my corrections</button>
        )}
        <ul className="notes muted" aria-label="Notes">
          {notes.map((note) => (
            <li key={note}>{withoutFlags(note)}</li>
          ))}
        </ul>
      </div>
    </>
  );
}
