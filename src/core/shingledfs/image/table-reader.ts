// The tables of an image as they stand once its journal is laid over them. Nothing is written.

import { SECTOR_BYTES } from '../../base/units.ts';
import { peekBytes, type Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import { bytesOf, Content, type Payload } from '../../media/payload.ts';
import { readJournal, type JournalState } from '../format/journal.ts';
import { readLayout, type Layout } from '../format/layout.ts';
import { bitAt, BITS_IN_A_SECTOR, isBlank, isSealed } from '../format/records.ts';

const WINDOW_SECTORS = 2048;
const MOST_FAULTS = 100;

export class TableReader {
  readonly layout: Layout;
  readonly journal: JournalState;
  readonly faults: string[] = [];
  private last = { sector: -1, bytes: new Uint8Array(0) as Uint8Array };

  /** Throws if there is no sound superblock and journal to go by. */
  constructor(private readonly image: Image) {
    this.layout = readLayout(image);
    this.journal = readJournal(image, this.layout);
  }

  fault(structure: string, sector: number, check: string): void {
    const { message } = new ImageError(structure, sector, check);
    if (this.faults.length < MOST_FAULTS && !this.faults.includes(message)) this.faults.push(message);
  }

  /** A damaged sector is reported, and then reads as empty. */
  private checked(structure: string, sector: number, bytes: Uint8Array): Uint8Array {
    if (isSealed(bytes) || isBlank(bytes)) return bytes;
    this.fault(structure, sector, 'its checksum is wrong');
    return new Uint8Array(SECTOR_BYTES);
  }

  sector(structure: string, sector: number): Uint8Array {
    if (this.last.sector !== sector)
      this.last = {
        sector,
        bytes: this.checked(
          structure,
          sector,
          this.journal.pending.get(sector) ?? peekBytes(this.image, sector, 1),
        ),
      };
    return this.last.bytes;
  }

  /** The sectors of a table that are not empty, by their places in it. */
  filled(structure: string, first: number, end: number): Map<number, Uint8Array> {
    const found = new Map<number, Uint8Array>();
    for (let at = first; at < end;) {
      const runs: Payload = [];
      this.image.peek(at, Math.min(WINDOW_SECTORS, end - at), runs);
      for (const run of runs) {
        const bytes = run.content === Content.Zeros ? null : bytesOf([run]);
        for (let i = 0; bytes && i < run.sectors; i++)
          found.set(at + i, bytes.subarray(i * SECTOR_BYTES, (i + 1) * SECTOR_BYTES));
        at += run.sectors;
      }
    }
    for (const [sector, bytes] of this.journal.pending)
      if (sector >= first && sector < end) found.set(sector, bytes);
    const sectors = [...found]
      .sort(([a], [b]) => a - b)
      .map(([sector, bytes]) => [sector - first, this.checked(structure, sector, bytes)] as const);
    return new Map(sectors.filter(([, bytes]) => !isBlank(bytes)));
  }

  bits(structure: string, first: number, end: number): Set<number> {
    const set = new Set<number>();
    for (const [place, bytes] of this.filled(structure, first, end))
      for (let i = 0; i < BITS_IN_A_SECTOR; i++) if (bitAt(bytes, i)) set.add(place * BITS_IN_A_SECTOR + i);
    return set;
  }
}
