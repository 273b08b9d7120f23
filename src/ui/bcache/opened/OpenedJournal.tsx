// The journal, opened: which entries and which leaf the user is looking at, in sentences and as a table too.

import { useRef, useState, type ReactElement } from 'react';
import { formatCount, formatSectors, plural } from '../../../core/base/units.ts';
import type { LeafCard, OpenedJournal as Journal } from '../../../worker/bcache/opened-journal.ts';
import type { Table } from '../../shared/DataTable.tsx';
import { useReadable } from '../../shared/use-readable.ts';
import { select } from '../../store/actions.ts';
import { usePage, useRun, useSystemView } from '../../store/store.ts';
import { NO_PINS, openSentence, progressOf, UNKNOWN_JOURNAL } from '../journal-words.ts';
import { journalBeat, replayBeats } from './journal-beats.tsx';
import { journalLayout } from './journal-layout.ts';
import { PictureFrame, usePlaceWidth, useRoom } from './PictureFrame.tsx';
import { useOpened } from './use-opened.ts';
import { useScene, type SceneOffer } from './use-scene.ts';

const OFFERS: SceneOffer[] = [
  {
    kind: 'replay',
    label: 'Replay after a power cut',
    none: 'This run has had no power cut that it could recover from. Cut the power, and the replay can be watched here.',
    isCue: (event) => event.type === 'recovery-step' && event.phase === 'replay',
  },
];

function sentenceOf(
  { ring, awaitsReplay, leaves, pinningLeaves }: Journal,
  leaf: LeafCard | undefined,
): string {
  if (!ring.isKnown) return UNKNOWN_JOURNAL;
  if (awaitsReplay)
    return `Recovery has found ${plural(ring.seq - ring.lastSeq, 'entry', 'entries')} to replay. The keys will go back into the leaves.`;
  if (!leaf?.pinnedSeq)
    return `${openSentence(ring)} ${leaf && pinningLeaves > 0 ? 'This leaf has saved its keys.' : NO_PINS}`;
  const hidden = pinningLeaves - leaves.filter(({ pinnedSeq }) => pinnedSeq > 0).length;
  const others =
    hidden > 0 ? ` ${plural(hidden, 'more leaf with a pin is', 'more leaves with pins are')} not drawn.` : '';
  return `Entry ${formatCount(leaf.pinnedSeq)} and all later ones must be kept, because the leaf in bucket ${leaf.bucket} has not saved its keys yet. ${openSentence(ring)}${others}`;
}

function tableOf(journal: Journal | null): Table {
  const rows = (journal?.entries ?? []).flatMap((entry) =>
    (entry.keys.length > 0 ? entry.keys : [null]).map((card) => ({ entry, card })),
  );
  const pinsOf = (seq: number): string =>
    journal?.leaves.flatMap(({ pinnedSeq, bucket }) => (pinnedSeq === seq ? bucket : [])).join(', ') ?? '';
  return {
    heads: [
      'Key from sector',
      'Size',
      'Entry',
      'State of the entry',
      'Keys in the entry',
      'Pinned by the leaves in buckets',
    ],
    rows: rows.map(({ entry: { seq, state, keyCount }, card }) => [
      card?.place ?? 'none',
      card ? formatSectors(card.key.sectors) : '',
      formatCount(seq),
      state,
      keyCount,
      pinsOf(seq),
    ]),
    onPick: (row) => select(rows[row].card && { kind: 'key', key: rows[row].card.key }),
  };
}

export function OpenedJournal(): ReactElement {
  const frameRef = useRef<HTMLDivElement>(null);
  const room = useRoom(frameRef);
  const latest = useSystemView('bcache')?.openedJournal ?? null;
  // In play, entries can come by the hundred in a second. The picture then shows a moment now and again.
  const journal = useReadable(latest, latest ? progressOf(latest.ring) : '');
  const selection = usePage((page) => page.view.selection);
  const run = useRun(({ frame }) => frame.run);
  const [focused, setFocused] = useState<{ run: number; seq: number } | null>(null);
  const focus = focused?.run === run ? focused.seq : null;
  const placeWidth = usePlaceWidth();
  const entries = journalLayout(room, placeWidth).columns.length;
  useOpened('openedJournal', { entries, focus });
  const scene = useScene('journal', OFFERS, room.width > 0 ? entries : 0);

  const leaves = journal?.leaves ?? [];
  const selected = leaves.find(({ end }) => selection?.kind === 'node' && selection.end === end);
  const present = journalBeat(
    journal ? sentenceOf(journal, selected ?? leaves.at(0)) : '',
    placeWidth,
    journal && { journal, litLeaf: selected?.bucket ?? null, onFocus: (seq) => setFocused({ run, seq }) },
  );
  return (
    <PictureFrame
      label="The journal’s entries"
      tableOf={() => tableOf(journal)}
      offers={OFFERS}
      beatsOf={(shown) => (shown.kind === 'replay' ? replayBeats(shown, placeWidth) : [])}
      {...{ frameRef, room, present, scene }}
    >
      {focus !== null && (
        <button className="small" onClick={() => setFocused(null)}>
          Show the newest entries
        </button>
      )}
    </PictureFrame>
  );
}
