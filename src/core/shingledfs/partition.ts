// The unshingled partition, changed in transactions. All the edits of one operation go to the journal in one
// write, so a power cut leaves all of them or none. They reach their own places only when the journal is full.
//
// The drive's write cache could change the order of writes, so it is flushed before and after each write that commits.

import { joinBytes, sameBytes } from '../base/bytes.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { peekBytes, type BlockDevice } from '../media/block-device.ts';
import { byteRun } from '../media/payload.ts';
import { encodeJournalHead, encodeTransaction, JOURNAL_END, type JournalState } from './format/journal.ts';
import { JOURNAL_SECTOR } from './format/layout.ts';
import { BITS_IN_A_SECTOR, seal, setBit } from './format/records.ts';

/** Writing a few unchanged sectors is quicker than waiting for the platter to come round. */
const LONGEST_GAP = 16;

export class Partition {
  /** Empty between operations. */
  private readonly edits = new Map<number, Uint8Array>();

  constructor(
    readonly state: JournalState,
    private readonly disk: BlockDevice,
  ) {}

  get editedSectors(): number {
    return this.edits.size;
  }

  private committed(sector: number): Uint8Array {
    return this.state.pending.get(sector) ?? peekBytes(this.disk, sector, 1);
  }

  /** The tables are taken to be in memory, so this takes no time. */
  read(sector: number): Uint8Array {
    return this.edits.get(sector) ?? this.committed(sector);
  }

  /** Returns the sector's bytes, to be changed. */
  edit(sector: number): Uint8Array {
    const bytes = this.edits.get(sector) ?? this.committed(sector).slice();
    this.edits.set(sector, bytes);
    return bytes;
  }

  setBit(bitmap: number, index: number, value: boolean): void {
    setBit(this.edit(bitmap + Math.floor(index / BITS_IN_A_SECTOR)), index % BITS_IN_A_SECTOR, value);
  }

  write(atUs: number, sector: number, bytes: Uint8Array): void {
    this.disk.write(atUs, sector, [byteRun(bytes)]);
  }

  /** After all earlier writes, and before any later one. Returns when it is safe. */
  private writeInOrder(atUs: number, sector: number, bytes: Uint8Array): number {
    this.disk.flush(atUs);
    this.write(atUs, sector, bytes);
    return this.disk.flush(atUs);
  }

  /** Returns when the edits are on disk. */
  commit(atUs: number): number {
    const { state } = this;
    const changed = new Map(
      [...this.edits].filter(([sector, bytes]) => !sameBytes(seal(bytes), this.committed(sector))),
    );
    this.edits.clear();
    if (changed.size === 0) return atUs;
    const bytes = encodeTransaction(state.seq, changed);
    const fits = (): boolean => state.at + bytes.length / SECTOR_BYTES <= JOURNAL_END;
    if (!fits()) this.checkpoint(atUs);
    for (const [sector, content] of changed) state.pending.set(sector, content);
    // Only a file that is scattered over a conventional disk can be too large for the whole journal.
    if (!fits()) return this.checkpoint(atUs);
    const doneUs = this.writeInOrder(atUs, state.at, bytes);
    state.at += bytes.length / SECTOR_BYTES;
    state.seq++;
    return doneUs;
  }

  /** Writes what the journal holds to its places, and then empties the journal. */
  checkpoint(atUs: number): number {
    const { state } = this;
    const sectors = [...state.pending.keys()].sort((a, b) => a - b);
    if (sectors.length === 0) return atUs;
    for (let first = 0, last = 0; first < sectors.length; first = ++last) {
      while (last + 1 < sectors.length && sectors[last + 1] - sectors[last] <= LONGEST_GAP) last++;
      const run = Array.from({ length: sectors[last] - sectors[first] + 1 }, (_, i) =>
        this.committed(sectors[first] + i),
      );
      this.write(atUs, sectors[first], joinBytes(run));
    }
    state.pending.clear();
    state.at = JOURNAL_SECTOR + 1;
    return this.writeInOrder(atUs, JOURNAL_SECTOR, encodeJournalHead(state.seq));
  }
}
