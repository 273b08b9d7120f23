// The first rows of a trace, with the columns and units as they were understood. A change reads it again.

import type { ReactElement } from 'react';
import { formatCount, formatDuration, GIB, KIB, MIB, SECTOR_BYTES } from '../../core/base/units.ts';
import { nameOfRequest } from '../../core/base/zone-commands.ts';
import { spellFlags } from '../../core/workload/trace-text.ts';
import { TRACE_FORMATS } from '../../core/workload/traces/file-rows.ts';
import {
  ROLES,
  SHARED_ROLES,
  TIME_UNITS,
  type Action,
  type Role,
  type TimeUnit,
  type TraceOptions,
} from '../../core/workload/traces/options.ts';
import type { TableLayout } from '../../core/workload/traces/reading.ts';
import type { TracePreview } from '../../worker/traces/trace-import.ts';
import { Choice } from '../shared/Choice.tsx';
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

function RawRows({
  layout,
  options,
  onChange,
}: { layout: TableLayout } & Omit<Props, 'preview'>): ReactElement {
  const roleOf = (column: number): Role | undefined =>
    ROLES.find((role) => layout.columns[role]?.includes(column));
  function assign(column: number, role: string): void {
    const before = roleOf(column);
    // A device or the flags may take several columns, so one joins or leaves the others.
    const others = (of: string): number[] =>
      SHARED_ROLES.includes(of) ? (layout.columns[of as Role] ?? []).filter((each) => each !== column) : [];
    const spell = (columns: number[]): string =>
      columns
        .sort((a, b) => a - b)
        .map((each) => each + 1)
        .join('+') || 'none';
    onChange({
      columns: {
        ...options.columns,
        ...(before && { [before]: spell(others(before)) }),
        ...(role && { [role]: spell([...others(role), column]) }),
      },
    });
  }
  return (
    <table className="table" aria-label="The first rows in the file">
      <thead>
        <tr>
          {layout.names.map((name, column) => (
            <th key={column} title={name}>
              <span className="one-line">{name}</span>
              <select
                className="small"
                aria-label={`Role of ${name}`}
                value={roleOf(column) ?? ''}
                onChange={({ target }) => assign(column, target.value)}
              >
                <option value="">–</option>
                {ROLES.map((role) => (
                  <option key={role}>{role}</option>
                ))}
              </select>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {layout.cells.map((cells, row) => (
          <tr key={row}>
            {layout.names.map((_, column) => (
              <td key={column} className={roleOf(column) ? undefined : 'muted'}>
                {cells.at(column)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ReadRows({ summary, glimpse }: NonNullable<TracePreview['result']>): ReactElement {
  return (
    <table className="table" aria-label="The first rows as they were read">
      <thead>
        <tr>
          {[
            'Read as',
            'Time',
            'Device',
            'At byte',
            'Bytes',
            ...(summary.processes ? ['Process'] : []),
            ...(summary.flags ? ['Flags'] : []),
          ].map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {glimpse.first.map(({ timeUs, operation, device, offsetBytes, lengthBytes, process, flags }, i) => (
          <tr key={i}>
            <td>{nameOfRequest(glimpse.first[i])}</td>
            <td>{formatDuration(Math.max(0, timeUs))}</td>
            <td>{summary.deviceList[device].name}</td>
            <td>{operation !== 'flush' && formatCount(offsetBytes)}</td>
            <td>{operation !== 'flush' && formatCount(lengthBytes)}</td>
            {Boolean(summary.processes) && <td>{process}</td>}
            {summary.flags && <td>{spellFlags(flags)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ReadingForm({
  preview: { layout, action, result, problem },
  options,
  onChange,
}: Props): ReactElement {
  const label = (text: string, unit: TableLayout['assumed'][number]): string =>
    layout?.assumed.includes(unit) ? `${text} (assumed)` : text;
  const hasFlags = layout?.cells.some((cells) =>
    /^([01]|true|false)$/i.test(cells[layout.columns.op?.[0] ?? -1] ?? ''),
  );
  return (
    <>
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
          onChange={(format) =>
            onChange({
              format: format || undefined,
              columns: undefined,
              timeUnit: undefined,
              offsetUnit: undefined,
              sizeUnit: undefined,
            })
          }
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
        <ul
          className="notes muted"
          aria-label="Notes"
          tabIndex={result?.summary.notes.length ? 0 : undefined}
        >
          {result?.summary.notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      </div>
    </>
  );
}
