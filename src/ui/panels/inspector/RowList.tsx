import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactElement } from 'react';

const ROW_HEIGHT = 20;

interface Props<Row> {
  label: string;
  rows: (Row | { heading: string })[];
  children: (row: Row) => ReactElement;
}

/** A long list under headings, of which only the visible rows exist. */
export function RowList<Row extends object>({ label, rows, children }: Props<Row>): ReactElement {
  const scrollRef = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scrollRef.current,
    estimateSize: () => ROW_HEIGHT,
  });
  return (
    <div className="scroll" ref={scrollRef} tabIndex={0}>
      <ol style={{ height: list.getTotalSize() }} aria-label={label}>
        {list.getVirtualItems().map(({ index, start }) => {
          const row = rows[index];
          return (
            <li key={index} ref={list.measureElement} data-index={index} style={{ top: start }}>
              {'heading' in row ? <h3 className="wrapping">{row.heading}</h3> : children(row)}
            </li>
          );
        })}
      </ol>
    </div>
  );
}
