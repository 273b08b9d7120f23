// The journal's ring, clockwise from the top, and the leaves that pin its entries.

import { arc } from 'd3-shape';
import type { ReactElement } from 'react';
import { formatCount, plural } from '../../core/base/units.ts';
import type { JournalView } from '../../worker/bcache/journal.ts';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import { css, type Colour } from '../shared/palette.ts';
import { Panel } from '../shared/Panel.tsx';
import { pressable } from '../shared/pressable.ts';
import { select } from '../store/actions.ts';
import { useSystemView } from '../store/store.ts';
import './journal.css';

const LEGEND: LegendItem[] = [
  { label: 'needed', colour: 'journal' },
  { label: 'obsolete', colour: 'dead' },
  { label: 'next entry', colour: 'ink', shape: 'pointer' },
];
const MOST_LEAVES = 4;

function Ring({ view }: { view: JournalView }): ReactElement {
  const step = (2 * Math.PI) / view.slots.length;
  const angleOf = (slot: number, share: number): number => (slot + share * 0.93) * step;
  const piece = (slot: number, from: number, to: number, colour: Colour): ReactElement => (
    <path
      d={
        arc()({
          innerRadius: 29,
          outerRadius: 49,
          startAngle: angleOf(slot, from),
          endAngle: angleOf(slot, to),
        }) ?? ''
      }
      fill={css(colour)}
    />
  );
  const headDegrees = (angleOf(view.head.slot, view.head.share) * 180) / Math.PI;
  return (
    <svg className="ring" viewBox="-50 -50 100 100">
      {view.slots.map(({ bucket, written, obsolete }, slot) => (
        <g key={bucket} {...pressable(`Journal bucket ${bucket}`, () => select({ kind: 'bucket', bucket }))}>
          <title>Bucket {bucket}</title>
          {piece(slot, 0, 1, view.isKnown ? 'empty' : 'unknown')}
          {view.isKnown && obsolete > 0 && piece(slot, 0, obsolete, 'dead')}
          {view.isKnown && written > obsolete && piece(slot, obsolete, written, 'journal')}
        </g>
      ))}
      {view.isKnown && <path d="M0,-29l6,12h-12z" transform={`rotate(${headDegrees})`} fill={css('ink')} />}
    </svg>
  );
}

export function JournalPanel(): ReactElement | null {
  const view = useSystemView('bcache')?.journal;
  if (!view) return null;
  const caption = `New keys, in a ring of ${view.buckets} buckets`;
  if (!view.isKnown)
    return (
      <Panel title="Journal" className="journal" caption={caption}>
        <div className="beside">
          <Ring view={view} />
          <p className="grow muted">
            Its entries are still on the SSD. Recovery begins by looking for the newest one.
          </p>
        </div>
      </Panel>
    );
  return (
    <Panel title="Journal" className="journal" caption={caption}>
      <div className="beside">
        <Ring view={view} />
        <ul className="pins grow">
          <li className="one-line">
            <strong>Entry {formatCount(view.seq)}</strong>, open: {plural(view.openKeys, 'key')}
          </li>
          {view.pins.map(({ seq, leaves }) => (
            <li
              key={seq}
              className="one-line muted"
              title="A leaf pins the oldest entry that holds one of its unwritten keys. It is named here by its bucket."
            >
              {formatCount(seq)}{' '}
              {leaves.length === 0
                ? 'awaits replay'
                : `is pinned by ${leaves.length === 1 ? 'leaf' : 'leaves'}`}
              {leaves.slice(0, MOST_LEAVES).map(({ bucket, end }) => (
                <button key={bucket} className="link" onClick={() => select({ kind: 'node', level: 0, end })}>
                  {bucket}
                </button>
              ))}
              {leaves.length > MOST_LEAVES && ' …'}
            </li>
          ))}
          {view.pins.length === 0 && <li className="muted">No leaf pins an entry.</li>}
        </ul>
      </div>
      <Legend items={LEGEND} />
    </Panel>
  );
}
