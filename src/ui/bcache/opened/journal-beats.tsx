// The opened journal as a beat: for the present, and for each step of a power cut and its replay.

import type { ComponentProps } from 'react';
import { formatCount, plural } from '../../../core/base/units.ts';
import type { CardState } from '../../../worker/bcache/cards.ts';
import type { OpenedJournal } from '../../../worker/bcache/opened-journal.ts';
import type { ReplayScene } from '../../../worker/bcache/scenes/replay.ts';
import type { LegendItem } from '../../shared/Legend.tsx';
import type { Beat } from './beat.ts';
import { journalLayout, LEAST_JOURNAL_HEIGHT } from './journal-layout.ts';
import { JournalPicture } from './JournalPicture.tsx';

const MOST_REPLAY_BEATS = 3;

const LEGEND: LegendItem[] = [
  { label: 'needed', colour: 'journal' },
  { label: 'obsolete', colour: 'dead' },
  { label: 'key of dirty data', colour: 'dirty' },
  { label: 'of a clean copy', colour: 'clean' },
  { label: 'a leaf’s pin', colour: 'btree', shape: 'dot' },
];

/** Keys without data are drawn hollow. They are rare, and so are listed only while one is shown. */
const HOLLOW: [CardState, string][] = [
  ['check', 'holds a place for data that a read is fetching'],
  ['invalidation', 'says that nothing is cached'],
];

function legendOf({ entries, leaves }: OpenedJournal): LegendItem[] {
  const states = [...entries, ...leaves].flatMap(({ keys }) => keys.map(({ state }) => state));
  const label = HOLLOW.flatMap(([state, words]) => (states.includes(state) ? words : [])).join(', or ');
  return label ? [...LEGEND, { label, colour: 'muted', shape: 'ring' }] : LEGEND;
}

type Props = Omit<ComponentProps<typeof JournalPicture>, 'layout'>;

export function journalBeat(sentence: string, placeWidth: number, props: Props | null): Beat {
  return {
    sentence,
    legend: props ? legendOf(props.journal) : LEGEND,
    leastHeight: LEAST_JOURNAL_HEIGHT,
    draw: (size) => props && <JournalPicture {...props} layout={journalLayout(size, placeWidth)} />,
  };
}

export function replayBeats(
  { before, walked, replayed, entries, keys }: ReplayScene,
  placeWidth: number,
): Beat[] {
  const beat = (sentence: string, journal: OpenedJournal, rest: Partial<Props> = {}): Beat =>
    journalBeat(sentence, placeWidth, { journal, litLeaf: null, ...rest });
  const { openKeys } = before.ring;
  const lost = openKeys > 0 ? `the open entry with its ${plural(openKeys, 'key')}, and ` : '';
  const withKeys = walked.entries.filter(({ state, keyCount }) => state === 'needed' && keyCount > 0);
  const flights = withKeys.slice(0, MOST_REPLAY_BEATS).map(({ seq, keyCount }, i) => {
    const isRest = i === MOST_REPLAY_BEATS - 1 && withKeys.length > MOST_REPLAY_BEATS;
    const skips = seq > walked.entries[0].seq && !walked.entries.some((entry) => entry.seq === seq - 1);
    const sentence = isRest
      ? 'The other entries follow, from the oldest to the newest, so that a newer key again covers an older one.'
      : `${skips ? 'After the entries that are not drawn, replay' : 'Replay'} takes the ${keyCount === 1 ? 'key' : `${formatCount(keyCount)} keys`} of entry ${formatCount(seq)}, and puts each into the leaf that answers for its sector.`;
    return beat(sentence, walked, { replay: { first: seq, last: isRest ? Infinity : seq } });
  });
  return [
    beat(
      'Just before the power cut, the newest keys are in memory. Only those in entries that were written and flushed are safe.',
      before,
    ),
    beat(`The power fails, and memory is lost: ${lost}every key that a leaf had not saved.`, before, {
      isCut: true,
    }),
    beat(
      `Recovery finds ${plural(entries, 'entry that is', 'entries that are')} needed, with ${plural(keys, 'key')}. It reads the leaves from the SSD, as they were last saved.`,
      walked,
      { replay: { first: 0, last: 0 } },
    ),
    ...flights,
    beat(
      keys > 0
        ? 'The leaves have their keys again, and pin the entries as before. A key that had reached no entry on the SSD is lost.'
        : 'There was nothing to replay. A key that had reached no entry on the SSD is lost.',
      replayed,
    ),
  ];
}
