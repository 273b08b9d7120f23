import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactElement } from 'react';
import type { KeyState, Row } from '../../../worker/inspect/inspection.ts';
import { Swatch } from '../../shared/Legend.tsx';
import type { Colour } from '../../shared/palette.ts';
import { select } from '../../store/actions.ts';

const ROW_HEIGHT = 20;
const COLOURS: Partial<Record<KeyState, Colour>> = { dirty: 'dirty', clean: 'clean', child: 'btree' };

export function KeyList({ rows }: { rows: Row[] }): ReactElement {
  const scrollRef = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scrollRef.current,
    estimateSize: () => ROW_HEIGHT,
  });
  return (
    <>
      <div className="key-row muted">
        <span>Sector +length</span>
        <span>Bucket</span>
        <span>State</span>
      </div>
      <div className="scroll" ref={scrollRef} tabIndex={0}>
        <ol style={{ height: list.getTotalSize() }} aria-label="Keys">
          {list.getVirtualItems().map(({ index, start }) => {
            const row = rows[index];
            return (
              <li key={index} style={{ top: start }}>
                {'heading' in row ? (
                  <h3 className="one-line">{row.heading}</h3>
                ) : (
                  <button
                    className="key-row"
                    data-dead={row.state === 'stale' || row.state === 'overwritten'}
                    disabled={!row.link}
                    onClick={() => select(row.link)}
                  >
                    <span className="one-line">{row.range}</span>
                    <span className="one-line">{row.target}</span>
                    <em className="one-line">
                      <Swatch colour={COLOURS[row.state] ?? 'dead'} /> {row.state}
                    </em>
                  </button>
                )}
              </li>
            );
          })}
        </ol>
      </div>
    </>
  );
}
