// The journal. Its first sector holds the number of its first transaction. A transaction is a checksum, its
// number, a list of sectors, and what those sectors become.

import { getU64, setU64, viewOf } from '../../base/bytes.ts';
import { isSealed as isEntrySealed, seal as sealEntry } from '../../base/crc64.ts';
import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { JOURNAL_SECTOR, JOURNAL_SECTORS, type Layout } from './layout.ts';
import { isSealed, seal } from './records.ts';

const HEADER_BYTES = 20;
export const JOURNAL_END = JOURNAL_SECTOR + JOURNAL_SECTORS;

export interface JournalState {
  /** The next transaction's number, and its sector. */
  seq: number;
  at: number;
  /** Sectors that are in the journal, and not yet in their places. */
  pending: Map<number, Uint8Array>;
}

function listSectors(count: number): number {
  return Math.ceil((HEADER_BYTES + 4 * count) / SECTOR_BYTES);
}

export function encodeJournalHead(seq: number): Uint8Array {
  const bytes = new Uint8Array(SECTOR_BYTES);
  setU64(viewOf(bytes), 0, seq);
  return seal(bytes);
}

export function encodeTransaction(seq: number, sectors: Map<number, Uint8Array>): Uint8Array {
  const first = listSectors(sectors.size);
  const bytes = new Uint8Array((first + sectors.size) * SECTOR_BYTES);
  const view = viewOf(bytes);
  setU64(view, 8, seq);
  view.setUint32(16, sectors.size, true);
  [...sectors].forEach(([sector, content], i) => {
    view.setUint32(HEADER_BYTES + 4 * i, sector, true);
    bytes.set(content, (first + i) * SECTOR_BYTES);
  });
  return sealEntry(bytes);
}

/** What is left of an earlier lap may be a table's sector with any number in it, but those are sealed. */
function startsTransaction(header: Uint8Array, seq: number): boolean {
  return getU64(viewOf(header), 8) === seq && !isSealed(header);
}

function hasTransactionAfter(image: Image, { at, seq }: JournalState): boolean {
  for (let sector = at + 1; sector < JOURNAL_END; sector++)
    if (startsTransaction(peekBytes(image, sector, 1), seq + 1)) return true;
  return false;
}

/** It ends at the first sector that does not start the next transaction, or at a last one that a power cut has torn. */
export function readJournal(image: Image, { endSector }: Layout): JournalState {
  const head = peekBytes(image, JOURNAL_SECTOR, 1);
  if (!isSealed(head)) throw new ImageError('Journal', JOURNAL_SECTOR, 'its checksum is wrong');
  const state = {
    seq: getU64(viewOf(head), 0),
    at: JOURNAL_SECTOR + 1,
    pending: new Map<number, Uint8Array>(),
  };
  for (; state.at < JOURNAL_END; state.seq++) {
    const header = peekBytes(image, state.at, 1);
    if (!startsTransaction(header, state.seq)) break;
    const count = viewOf(header).getUint32(16, true);
    const [first, sectors] = [listSectors(count), listSectors(count) + count];
    const bytes = state.at + sectors <= JOURNAL_END ? peekBytes(image, state.at, sectors) : null;
    if (!bytes || !isEntrySealed(bytes)) {
      if (!hasTransactionAfter(image, state)) break;
      throw new ImageError(`Transaction ${state.seq}`, state.at, 'its checksum is wrong');
    }
    for (let i = 0; i < count; i++) {
      const sector = viewOf(bytes).getUint32(HEADER_BYTES + 4 * i, true);
      if (sector < JOURNAL_END || sector >= endSector)
        throw new ImageError(`Transaction ${state.seq}`, state.at, `sector ${sector} is in no table`);
      state.pending.set(sector, bytes.slice((first + i) * SECTOR_BYTES, (first + i + 1) * SECTOR_BYTES));
    }
    state.at += sectors;
  }
  return state;
}
