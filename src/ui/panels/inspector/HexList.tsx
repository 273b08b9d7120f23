import type { ReactElement } from 'react';
import type { HexRow } from '../../../worker/inspect/inspection.ts';
import { RowList } from './RowList.tsx';

export function HexList({ rows }: { rows: HexRow[] }): ReactElement {
  return (
    <RowList label="Bytes" rows={rows}>
      {({ offset, hex, label }) => (
        <div className="hex-row" title={label}>
          <code className="muted">{offset.toString(16).padStart(7, '0')}</code>
          <code>{hex}</code>
          <span className="wrapping">{label}</span>
        </div>
      )}
    </RowList>
  );
}
