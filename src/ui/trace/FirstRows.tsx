// The first rows of a trace: as they stand in the file, with a role to choose for each column, and as they were read.

import type { ReactElement } from 'react';
import { formatCount, formatDuration } from '../../core/base/units.ts';
import { nameOfRequest } from '../../core/base/zone-commands.ts';
import { spellFlags } from '../../core/workload/trace-text.ts';
import { ROLES, SHARED_ROLES, type Role, type TraceOptions } from '../../core/workload/traces/options.ts';
import type { TableLayout } from '../../core/workload/traces/reading.ts';
import type { TracePreview } from '../../worker/traces/trace-import.ts';

interface Props {
  layout: TableLayout;
  options: TraceOptions;
  onChange: (changes: TraceOptions) => void;
}

export function RawRows({ layout, options, onChange }: Props): ReactElement {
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

export function ReadRows({ summary, glimpse }: NonNullable<TracePreview['result']>): ReactElement {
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
