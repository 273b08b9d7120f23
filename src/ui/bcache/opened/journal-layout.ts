// Where the parts of the opened journal go. The written entries lie on the SSD, at the top left.
// Memory wraps round that corner: the open entry at the right, and the leaves below.

import { clamp } from '../../../core/base/units.ts';
import type { EntryCard, OpenedJournal } from '../../../worker/bcache/opened-journal.ts';
import type { Size } from '../../shared/use-size.ts';
import type { Box } from './glyphs.tsx';

export const LEAST_JOURNAL_HEIGHT = 232;
const CHIP_STEP = 19;
const ENTRY_HEADING = 22;
const LEAF_HEADING = 33;
const GAP = 26;

export interface JournalLayout {
  width: number;
  height: number;
  ssd: Box;
  /** Null if there is no room for it. */
  ring: Box | null;
  /** The places for entries. The last is the open entry's. */
  columns: Box[];
  leaves: Pick<Box, 'y' | 'height'>;
  chipWidth: number;
}

export function journalLayout({ width, height }: Size, placeWidth: number): JournalLayout {
  const chipWidth = Math.max(62, placeWidth + 8);
  const ringWidth = width > 560 ? 128 : 0;
  const count = Math.max(2, Math.floor((width - ringWidth - 16 + GAP) / (chipWidth + 10 + GAP)));
  const step = (width - ringWidth - 16 + GAP) / count;
  const entryHeight =
    ENTRY_HEADING + CHIP_STEP * clamp(Math.floor((height * 0.5 - 58) / CHIP_STEP), 3, 9) + 3;
  const columns = Array.from({ length: count }, (_, i) => ({
    x: ringWidth + 8 + i * step,
    y: 30,
    width: step - GAP,
    height: entryHeight,
  }));
  const ssd = { x: 1, y: 1, width: columns[count - 1].x - GAP / 2 - 3, height: entryHeight + 38 };
  const leavesY = Math.max(ssd.height + clamp(height * 0.14, 32, 70), height - 190);
  const ringSize = Math.min(ringWidth - 24, entryHeight - 16);
  return {
    width,
    height,
    ssd,
    ring: ringWidth > 0 ? { x: (ringWidth - ringSize) / 2, y: 30, width: ringSize, height: ringSize } : null,
    columns,
    leaves: { y: leavesY, height: height - 20 - leavesY },
    chipWidth,
  };
}

export function leafPlace({ width, leaves }: JournalLayout, index: number, count: number): Box {
  const room = Math.min(300, (width - 8) / count);
  return { ...leaves, x: width / 2 + (index - count / 2) * room + 4, width: room - 8 };
}

/** The places for keys in an entry or a leaf, row by row. */
export function chipPlaces({ chipWidth }: JournalLayout, box: Box, kind: 'entry' | 'leaf'): Box[] {
  const heading = kind === 'entry' ? ENTRY_HEADING : LEAF_HEADING;
  const columns = Math.max(1, Math.floor((box.width - 6) / (chipWidth + 3)));
  const rows = Math.max(1, Math.floor((box.height - heading - 1) / CHIP_STEP));
  return Array.from({ length: Math.min(16, columns * rows) }, (_, i) => ({
    x: box.x + box.width / 2 + ((i % columns) - columns / 2) * (chipWidth + 3) + 1.5,
    y: box.y + heading + Math.floor(i / columns) * CHIP_STEP,
    width: chipWidth,
    height: CHIP_STEP - 4,
  }));
}

/** The written entries stand against the open one, so that each keeps its place in a recovery. */
export function entryPlace({ entries }: OpenedJournal, { columns }: JournalLayout, entry: EntryCard): Box {
  const written = entries.filter(({ state }) => state !== 'open');
  const back = entry.state === 'open' ? 0 : written.length - written.indexOf(entry);
  return columns[Math.max(0, columns.length - 1 - back)];
}
