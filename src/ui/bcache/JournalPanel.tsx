// The journal. Its summary is the ring, and sentences on the entries that must be kept.

import { Fragment, useRef, type ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import type { JournalView } from '../../worker/bcache/journal.ts';
import { Legend, type LegendItem } from '../shared/Legend.tsx';
import { Panel } from '../shared/Panel.tsx';
import { useReadable } from '../shared/use-readable.ts';
import { useSize } from '../shared/use-size.ts';
import { select } from '../store/actions.ts';
import { useSystemView } from '../store/store.ts';
import { NO_PINS, openSentence, progressOf, UNKNOWN_JOURNAL } from './journal-words.ts';
import './journal.css';
import { Ring } from './JournalRing.tsx';
import { OpenedOrSummary } from './OpenedOrSummary.tsx';

const LEGEND: LegendItem[] = [
  { label: 'needed', colour: 'journal', help: 'Recovery from a power cut would need this entry.' },
  {
    label: 'obsolete',
    colour: 'dead',
    help: 'The btree has saved these keys itself, so the entry can be overwritten.',
  },
  { label: 'next entry', colour: 'ink', shape: 'pointer' },
];
const MOST_LEAVES = 2;
/** In pixels: a line's height, and about how long the two kinds of sentence are. */
const [LINE, OPEN_LENGTH, PIN_LENGTH] = [16, 245, 620];

function Pin({ seq, leaves }: JournalView['pins'][0]): ReactElement {
  if (leaves.length === 0) return <li>Entry {formatCount(seq)} is waiting to be replayed.</li>;
  const isOne = leaves.length === 1;
  const named = leaves.length > MOST_LEAVES ? [] : leaves;
  return (
    <li>
      Entry {formatCount(seq)} must be kept:{' '}
      {named.length === 0
        ? `${leaves.length} leaves`
        : isOne
          ? 'the leaf in bucket'
          : 'the leaves in buckets'}
      {named.map(({ bucket, end }, i) => (
        <Fragment key={bucket}>
          {i > 0 ? ' and ' : ' '}
          <button className="link" onClick={() => select({ kind: 'node', level: 0, end })}>
            {bucket}
          </button>
        </Fragment>
      ))}{' '}
      {isOne ? 'has' : 'have'} not saved its keys yet.
    </li>
  );
}

/** As many whole sentences as there is room for, and at least the one on the open entry. */
function Sentences({ latest }: { latest: JournalView }): ReactElement {
  const view = useReadable(latest, progressOf(latest));
  const listRef = useRef<HTMLUListElement>(null);
  const { width, height } = useSize(listRef);
  const linesLeft = Math.floor(height / LINE) - Math.ceil(OPEN_LENGTH / width);
  const room = Math.max(0, Math.floor(linesLeft / Math.ceil(PIN_LENGTH / width)));
  return (
    <ul className="pins grow" ref={listRef}>
      <li>{view.isKnown ? openSentence(view) : UNKNOWN_JOURNAL}</li>
      {view.pins.slice(0, room).map((pin) => (
        <Pin key={pin.seq} {...pin} />
      ))}
      {view.isKnown && view.pins.length === 0 && room > 0 && <li>{NO_PINS}</li>}
    </ul>
  );
}

export function JournalPanel(): ReactElement | null {
  const view = useSystemView('bcache')?.journal;
  if (!view) return null;
  return (
    <Panel title="Journal" className="journal" caption="New keys are saved here first">
      <OpenedOrSummary title="Journal">
        <div className="beside">
          <Ring view={view} />
          <Sentences latest={view} />
        </div>
        {view.isKnown && <Legend items={LEGEND} />}
      </OpenedOrSummary>
    </Panel>
  );
}
