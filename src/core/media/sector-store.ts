// The sparse store under every device. It keeps runs of stamps and pieces of bytes, and nothing for
// sectors that hold zeros, so a disk of any size costs only what was touched.
// It can lie over a user's image, which then shows through wherever nothing has been written.

import type { Hasher } from '../base/hasher.ts';
import { clamp, SECTOR_BYTES } from '../base/units.ts';
import { Blobs, type BlobsSnapshot } from './blobs.ts';
import type { Image } from './block-device.ts';
import { OwedCopies } from './owed-copies.ts';
import { pack, visitPacked } from './packed-extents.ts';
import { byteRun, Content, stampRun, zeroRun, type Payload, type Run } from './payload.ts';
import { SectorMap } from './sector-map.ts';

/** The whole store at one moment, for going back to. It is never saved. */
export interface StoreSnapshot extends BlobsSnapshot {
  extents: Uint8Array;
}

/** An extent's tag is a run's content, or from here downwards a blob's number. */
const FIRST_BLOB = -16;
/** The content of zeros that hide a base image. */
const ERASED = -3;

export class SectorStore {
  private readonly blobs = new Blobs();
  private erasedSectors = 0;
  private readonly map = new SectorMap((tag, sectors) => this.count(tag, -sectors));
  private readonly owed = new OwedCopies(this);
  /** Its sector 0 lies at `offset`. */
  base: { image: Image; offset: number } | null = null;

  /** Sectors that hold something other than unwritten zeros. */
  get usedSectors(): number {
    return this.map.mappedSectors - this.erasedSectors + this.owed.usedSectors;
  }

  /** The same within a range. */
  usedIn(sector: number, sectors: number): number {
    const used = this.map.mappedIn(sector, sector + sectors) + this.owed.usedIn(sector, sectors);
    return this.erasedSectors > 0 ? used - this.erasedIn(sector, sector + sectors) : used;
  }

  private erasedIn(start: number, end: number): number {
    let erased = 0;
    this.map.visit(start, end, (from, to, _shift, tag) => void (erased += tag === ERASED ? to - from : 0));
    return erased;
  }

  private count(tag: number, sectors: number): void {
    if (tag <= FIRST_BLOB) this.blobs.count(FIRST_BLOB - tag, sectors);
    else if (tag === ERASED) this.erasedSectors += sectors;
  }

  write(sector: number, payload: Payload): void {
    for (let i = 0, start = sector; i < payload.length;) {
      const run = payload[i++];
      let { sectors } = run;
      // The pieces of a stamp go in as one, since an odd piece of a block would cost a chunk its table.
      while (
        run.content > 0 &&
        i < payload.length &&
        payload[i].content === run.content &&
        payload[i].stampSector === run.stampSector + sectors
      )
        sectors += payload[i++].sectors;
      if (run.content > 0) this.writeStamp(start, sectors, run.stampSector, run.content);
      else this.writeRun(start, run);
      start += sectors;
    }
  }

  writeRun(start: number, { sectors, content, stampSector, bytes }: Run): void {
    if (content > 0) return this.writeStamp(start, sectors, stampSector, content);
    if (content === Content.Zeros) return this.erase(start, sectors);
    this.owed.beforeWriting(start, sectors);
    if (bytes)
      return this.map.put(start, start + sectors, -start, FIRST_BLOB - this.blobs.add(bytes, sectors));
    this.count(content, sectors);
    this.map.put(start, start + sectors, 0, content);
  }

  writeStamp(start: number, sectors: number, stampSector: number, writeNumber: number): void {
    this.owed.beforeWriting(start, sectors);
    this.map.put(start, start + sectors, stampSector - start, writeNumber);
  }

  /** One sector after another, each with a stamp of its own. */
  writeStamps(start: number, stampSectors: readonly number[], writeNumber: number): void {
    const count = stampSectors.length;
    const shifts = new Array<number>(count);
    const tags = new Array<number>(count);
    for (let i = 0; i < count; i++) {
      shifts[i] = stampSectors[i] - start - i;
      tags[i] = writeNumber;
    }
    this.owed.beforeWriting(start, count);
    this.map.putEach(start, 1, shifts, tags);
  }

  erase(sector: number, sectors: number): void {
    if (sectors === 0) return;
    if (this.base) return this.writeRun(sector, { ...zeroRun(sectors), content: ERASED });
    this.owed.beforeWriting(sector, sectors);
    this.map.erase(sector, sector + sectors);
  }

  copy(from: number, to: number, sectors: number): void {
    this.owed.beforeReading(from, sectors);
    const table = this.map.tableOf(from, from + sectors);
    if (table !== null && table.tagAt(from) > 0 && table.stretchEnd(from, from + sectors) === from + sectors)
      this.writeStamp(to, sectors, from + table.shiftAt(from), table.tagAt(from));
    else this.write(to, this.read(from, sectors));
  }

  /** Copies pieces, which are in order and apart from the target, so that they lie side by side. */
  gather(sources: readonly number[], to: number, sectors: number): void {
    const count = sources.length;
    this.owed.beforeReading(sources[0], sources[count - 1] + sectors - sources[0]);
    const table = this.map.tableOf(sources[0], sources[count - 1] + sectors);
    const shifts = new Array<number>(count);
    const tags = new Array<number>(count);
    for (let i = 0; i < count; i++) {
      const from = sources[i];
      if (!table?.hasCellsOf(from, sectors) || (tags[i] = table.tagAt(from)) <= 0)
        return sources.forEach((each, j) => this.copy(each, to + j * sectors, sectors));
      shifts[i] = from + table.shiftAt(from) - to - i * sectors;
    }
    this.owed.beforeWriting(to, count * sectors);
    this.map.putEach(to, sectors, shifts, tags);
  }

  /** Like `copy`, to a range that lies before the source. If the next such copy has the same target, this one costs next to nothing. */
  copyLazily(from: number, to: number, sectors: number): void {
    if (this.base || from < to + sectors) return this.copy(from, to, sectors);
    this.owed.makeWayFor({ from, to, sectors });
    this.map.erase(to, to + sectors);
    this.owed.add({ from, to, sectors });
  }

  /** Appends the range to `into`, zeros included. */
  read(sector: number, sectors: number, into: Payload = []): Payload {
    const end = sector + sectors;
    this.owed.beforeReading(sector, sectors);
    const table = this.base ? null : this.map.tableOf(sector, end);
    if (table === null) return this.readExtents(sector, end, into);
    for (let start = sector, next: number; start < end; start = next) {
      next = table.stretchEnd(start, end);
      into.push(this.runOf(start, next, table.shiftAt(start), table.tagAt(start)));
    }
    return into;
  }

  private readExtents(sector: number, limit: number, into: Payload): Payload {
    let position = sector;
    this.map.visitPieces(sector, limit, (start, end, shift, tag) => {
      if (start > position) this.readUnwritten(position, start, into);
      into.push(tag === ERASED ? zeroRun(end - start) : this.runOf(start, end, shift, tag));
      position = end;
    });
    if (position < limit) this.readUnwritten(position, limit, into);
    return into;
  }

  private readUnwritten(start: number, end: number, into: Payload): void {
    if (!this.base) return void into.push(zeroRun(end - start));
    const { image, offset } = this.base;
    const from = clamp(offset, start, end);
    const to = clamp(offset + image.sizeSectors, from, end);
    if (from > start) into.push(zeroRun(from - start));
    if (to > from) image.peek(from - offset, to - from, into);
    if (end > to) into.push(zeroRun(end - to));
  }

  private runOf(start: number, end: number, shift: number, tag: number): Run {
    if (tag > FIRST_BLOB) return stampRun(tag > 0 ? start + shift : 0, end - start, tag);
    const bytes = this.blobs.bytesOf(FIRST_BLOB - tag);
    const [from, to] = [(start + shift) * SECTOR_BYTES, (end + shift) * SECTOR_BYTES];
    return byteRun(from === 0 && to >= bytes.length ? bytes : bytes.subarray(from, to), end - start);
  }

  /** Visits the runs of a range that have been written and are not zeros. */
  visit(sector: number, sectors: number, visitor: (start: number, run: Run) => void): void {
    this.visitOwn(sector, sectors, (start, run) => run.content !== ERASED && visitor(start, run));
  }

  /** The same, and those that hide the base. `writeRun` takes them back. */
  visitOwn(sector: number, sectors: number, visitor: (start: number, run: Run) => void): void {
    this.owed.beforeReading(sector, sectors);
    this.map.visit(sector, sector + sectors, (start, end, shift, tag) => {
      visitor(start, this.runOf(start, end, shift, tag));
    });
  }

  /** The numbers of the chunks that have changed since the last call. */
  takeChanged(): number[] {
    this.owed.settle();
    return this.map.takeChanged();
  }

  snapshot(): StoreSnapshot {
    this.owed.settle();
    return { ...this.blobs.snapshot(), extents: pack((add) => this.map.visitPieces(0, Infinity, add)) };
  }

  static fromSnapshot(snapshot: StoreSnapshot): SectorStore {
    const store = new SectorStore();
    store.blobs.restore(snapshot);
    visitPacked(snapshot.extents, (start, end, shift, tag) => {
      if (tag === ERASED) store.count(tag, end - start);
      store.map.put(start, end, shift, tag);
    });
    store.takeChanged();
    return store;
  }

  /** Hashes the contents. Bytes go in sector by sector, so it does not matter where their runs were cut. */
  digest(hasher: Hasher): void {
    this.visitOwn(0, Infinity, (start, { sectors, content, stampSector, bytes }) => {
      if (!bytes) {
        hasher.number(start);
        hasher.number(sectors);
        hasher.number(content);
        return hasher.number(stampSector);
      }
      for (let offset = 0; offset < bytes.length; offset += SECTOR_BYTES) {
        hasher.number(start + offset / SECTOR_BYTES);
        hasher.bytes(bytes, offset, Math.min(bytes.length, offset + SECTOR_BYTES));
      }
    });
  }
}
