// The opened journal: entries on the SSD, the open entry and the leaves in memory, and the pins between them.

import type { ReactElement } from 'react';
import { formatCount } from '../../../core/base/units.ts';
import type { EntryCard, OpenedJournal } from '../../../worker/bcache/opened-journal.ts';
import { css } from '../../shared/palette.ts';
import { pressable } from '../../shared/pressable.ts';
import { Ring } from '../JournalRing.tsx';
import { fitting, Label, link, type Box } from './glyphs.tsx';
import { entryPlace, leafPlace, type JournalLayout } from './journal-layout.ts';
import { Entry, Leaf } from './JournalCards.tsx';
import { Cut, Flights } from './Replay.tsx';

interface Props {
  journal: OpenedJournal;
  layout: JournalLayout;
  litLeaf: number | null;
  /** The power has just failed, and what is drawn in memory fades. */
  isCut?: boolean;
  /** In a replay: the keys of the entries from `first` to `last` are moving, and those of earlier ones have arrived. */
  replay?: { first: number; last: number };
  /** Shows the entries up to one that is left out. Without it, it is a picture of the past. */
  onFocus?: (seq: number) => void;
}

function Zones({ journal, layout, isCut }: Pick<Props, 'journal' | 'layout' | 'isCut'>): ReactElement {
  const { width, height, ssd, ring } = layout;
  const [corner, isLost] = [
    { x: ssd.width + 6, y: ssd.height + 6 },
    isCut === true || journal.leaves.length === 0,
  ];
  const memory = isLost
    ? ['In memory: all was lost with the power']
    : [
        'In memory: the open entry, and each leaf’s unsaved keys',
        'In memory: the open entry, and unsaved keys',
      ];
  return (
    <>
      <rect {...ssd} rx={7} fill={css('inset')} stroke={css('muted')} />
      <path className="memory" d={`M${corner.x},1H${width - 1}V${height - 1}H1V${corner.y}H${corner.x}z`} />
      <Label x={8} y={11} textAnchor="start" className="muted">
        On the SSD
      </Label>
      <Label x={8} y={height - 10} textAnchor="start" className="muted">
        {fitting(width - 16, ...memory, 'In memory')}
      </Label>
      {ring && <Ring view={journal.ring} box={ring} />}
      {ring && (
        <Label x={ring.x + ring.width / 2} y={ring.y + ring.height + 11} className="muted">
          ring of {journal.ring.buckets} buckets
        </Label>
      )}
    </>
  );
}

export function JournalPicture({ journal, layout, litLeaf, isCut, replay, onFocus }: Props): ReactElement {
  const { entries, leaves } = journal;
  const common = { layout, litLeaf, isLive: onFocus !== undefined };
  const placeOf = (entry: EntryCard): Box => entryPlace(journal, layout, entry);
  const needed = entries.filter(({ state }) => state === 'needed').map(placeOf);
  const [from, to] = [needed.at(0)?.x ?? 0, Math.max(0, ...needed.map(({ x, width }) => x + width))];
  const card = (entry: EntryCard): ReactElement => (
    <Entry
      key={entry.seq}
      {...common}
      entry={entry}
      box={placeOf(entry)}
      isReplayed={replay !== undefined && replay.first <= entry.seq && entry.seq <= replay.last}
    />
  );
  return (
    <>
      <Zones {...{ journal, layout, isCut }} />
      {needed.length > 0 && (
        <>
          <path d={`M${from},27v-5H${to}v5`} fill="none" stroke={css('journal')} strokeWidth={2} />
          <Label x={to} y={12} textAnchor="end">
            {fitting(to - 84, 'needed for a recovery', 'needed')}
          </Label>
        </>
      )}
      {entries.filter(({ state }) => state !== 'open').map(card)}
      {entries.map((entry, i) => {
        const skipped = i > 0 ? entry.seq - entries[i - 1].seq - 1 : 0;
        const { x, y, height } = placeOf(entry);
        const label = `Show the entries before ${formatCount(entry.seq)}: ${formatCount(skipped)} left out`;
        return (
          skipped > 0 && (
            <g key={entry.seq} {...(onFocus && pressable(label, () => onFocus(entry.seq - 1)))}>
              <title>{label}</title>
              <rect x={x - 25} y={y} width={24} height={height} fill="transparent" />
              <Label
                x={0}
                y={0}
                transform={`translate(${x - 13},${y + height / 2}) rotate(-90)`}
                className="more"
              >
                {formatCount(skipped)} more
              </Label>
            </g>
          )
        );
      })}
      <g className="glides" style={{ opacity: isCut ? 0.25 : 1 }}>
        {entries.filter(({ state }) => state === 'open').map(card)}
        {leaves.map((leaf, i) => {
          const box = leafPlace(layout, i, leaves.length);
          const pinned = entries.find(({ seq }) => seq === leaf.pinnedSeq);
          const target = pinned && placeOf(pinned);
          const tip = target && { x: target.x + target.width / 2, y: target.y + target.height };
          return (
            <g key={leaf.bucket}>
              {tip && (
                <g className="pin">
                  <path
                    d={`${link({ x: box.x + box.width / 2, y: box.y }, { ...tip, y: tip.y + 14 })}v-18`}
                  />
                  <circle cx={tip.x} cy={tip.y + 11} r={6} />
                </g>
              )}
              <Leaf {...common} {...{ leaf, box }} />
            </g>
          );
        })}
      </g>
      {isCut && <Cut {...{ journal, layout }} />}
      {replay && <Flights {...{ journal, layout }} last={replay.last} />}
    </>
  );
}
