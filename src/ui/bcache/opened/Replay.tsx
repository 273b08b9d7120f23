// What moves in the journal's scene: the power cut that wipes memory, and the keys that go back into the leaves.

import type { ReactElement } from 'react';
import type { OpenedJournal } from '../../../worker/bcache/opened-journal.ts';
import { placed, Tag, type Box } from './glyphs.tsx';
import { chipPlaces, entryPlace, leafPlace, type JournalLayout } from './journal-layout.ts';

interface Props {
  journal: OpenedJournal;
  layout: JournalLayout;
}

/** A bolt of lightning, and a cross over all that was in memory. */
export function Cut({ journal: { leaves }, layout }: Props): ReactElement {
  const { columns, width, ssd } = layout;
  const lost: Box[] = [
    columns[columns.length - 1],
    ...leaves.map((_, i) => leafPlace(layout, i, leaves.length)),
  ];
  return (
    <g className="wiped arrives">
      {lost.map(({ x, y, width: w, height: h }, i) => (
        <path key={i} fill="none" d={`M${x + 4},${y + 4}l${w - 8},${h - 8}m0,${8 - h}l${8 - w},${h - 8}`} />
      ))}
      <path
        transform={`translate(${(ssd.width + width) / 2},${ssd.height + 2})`}
        d="M5,0l-16,19h9l-4,14l16,-20h-9z"
      />
    </g>
  );
}

/** A copy of each key goes from its entry to its leaf. Where the leaf has no place left for it, it fades there. */
export function Flights({ journal, layout, last }: Props & { last: number }): ReactElement {
  const { entries, leaves } = journal;
  const taken = leaves.map(() => 0);
  return (
    <>
      {entries.flatMap((entry) => {
        const starts = chipPlaces(layout, entryPlace(journal, layout, entry), 'entry');
        return entry.keys.slice(0, starts.length - Number(entry.keyCount > starts.length)).map((card, i) => {
          const leaf = leaves.findIndex(({ bucket }) => bucket === card.leaf);
          if (leaf < 0) return null;
          const ends = chipPlaces(layout, leafPlace(layout, leaf, leaves.length), 'leaf');
          const [slot, hasLeft] = [taken[leaf]++, entry.seq <= last];
          const place = hasLeft ? ends[Math.min(slot, ends.length - 1)] : starts[i];
          const opacity = hasLeft && slot >= ends.length ? 0 : 1;
          return (
            <g
              key={`${entry.seq} ${i}`}
              className="glides"
              data-flown={hasLeft}
              style={{ ...placed(place), opacity, transitionDelay: `${0.35 * i}s` }}
            >
              <Tag {...place} x={0} y={0} state={card.state} text={card.place} />
            </g>
          );
        });
      })}
    </>
  );
}
