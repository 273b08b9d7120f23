// Data as a table: what a canvas shows, for those who cannot see it or cannot point at it.

import { useState, type ReactElement } from 'react';
import { Icon } from './Icon.tsx';
import { Modal } from './Modal.tsx';

export interface Table {
  heads: string[];
  rows: (string | number)[][];
  /** For each row, shown on hover. */
  helps?: (string | undefined)[];
  /** Does for a row what a click on the canvas does. */
  onPick?: (row: number) => void;
}

export function DataTable({ table: { heads, rows, helps, onPick } }: { table: Table }): ReactElement {
  return (
    <table className="table">
      <thead>
        <tr>
          {heads.map((head) => (
            <th key={head}>{head}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row} title={helps?.[row]}>
            {cells.map((cell, i) => (
              <td key={i}>
                {i === 0 && onPick ? (
                  <button className="link" onClick={() => onPick(row)}>
                    {cell}
                  </button>
                ) : (
                  cell
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The table is of the moment at which it is opened. */
export function TableButton({ label, tableOf }: { label: string; tableOf: () => Table }): ReactElement {
  const [table, setTable] = useState<Table | null>(null);
  const { onPick } = table ?? {};
  const trigger = (
    <button className="icon small as-table" aria-label={`As a table: ${label}`} title="As a table">
      <Icon name="table" />
    </button>
  );
  return (
    <Modal
      title={label}
      trigger={trigger}
      isOpen={table !== null}
      onOpenChange={(isOpen) => setTable(isOpen ? tableOf() : null)}
    >
      <div className="scroll" tabIndex={0}>
        {table && (
          <DataTable table={{ ...table, onPick: onPick && ((row) => (onPick(row), setTable(null))) }} />
        )}
      </div>
    </Modal>
  );
}
