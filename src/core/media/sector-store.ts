// The sparse store under every device. It keeps runs of stamps and pieces of bytes, and nothing for
// sectors that hold zeros, so a disk of any size costs only what was touched.
// It can lie over a user's image, which then shows through wherever nothing has been written.

import { joinBytes } from '../base/bytes.ts';
import {
  createExtentMap,
  eraseExtents,
  GapFiller,
  putExtent,
  visitExtents,
  type ExtentMap,
} from '../base/extent-map.ts';
import type { Hasher } from '../base/hasher.ts';
import { clamp, SECTOR_BYTES } from '../base/units.ts';
import type { Image } from './block-device.ts';
import { packExtents, unpackExtents } from './packed-extents.ts';
import {
  byteRun,
  Content,
  destroyedRun,
  sectorsOf,
  stampRun,
  zeroRun,
  type Payload,
  type Run,
} from './payload.ts';

/** An image is saved in chunks of this many sectors (16 MiB). Part of the stored project format. */
export const CHUNK_SECTORS = 32768;

/** One chunk's contents, packed for saving. */
export interface Chunk {
  /** For each run: its first sector, its length, its content and its stamp sector. */
  runs: Float64Array;
  /** The bytes of each run of bytes, in order. */
  bytes: Uint8Array[];
}

/** The whole store at one moment, for going back to. It shares its bytes with the store, and is never saved. */
export interface StoreSnapshot {
  extents: Uint8Array;
  /** Short blobs cost less copied into one buffer than kept as objects. */
  short: Uint8Array;
  long: Uint8Array[];
  /** For each blob: its name, the sectors that show it, and its length. */
  blobs: Float64Array;
  nextBlob: number;
  usedSectors: number;
}

interface Blob {
  bytes: Uint8Array;
  /** Sectors that still show a part of it. */
  sectors: number;
}

const SHORT_BLOB_BYTES = 256;
/** From this many runs on, as in a band's rewrite, it is faster to erase a range and fill it than to put each. */
const MANY_RUNS = 64;

/** An extent's tag is a run's content, or from here downwards the name of a blob. */
const FIRST_BLOB = -16;
/** The content of zeros that hide a base image. */
const ERASED = -3;

function erasedRun(sectors: number): Run {
  return { sectors, content: ERASED, stampSector: 0, bytes: null };
}

function shiftOf(start: number, { content, stampSector }: Run): number {
  return content === Content.Destroyed || content === ERASED ? 0 : stampSector - start;
}

export class SectorStore {
  private extents: ExtentMap = createExtentMap();
  private readonly blobs = new Map<number, Blob>();
  private nextBlob = FIRST_BLOB;
  private changed = new Set<number>();
  /** One that is in `changed`, which saves most lookups. */
  private lastChanged = -1;
  /** Sectors that hold something other than unwritten zeros. */
  usedSectors = 0;
  /** Its sector 0 lies at `offset`. */
  base: { image: Image; offset: number } | null = null;

  private readonly release = (start: number, end: number, _shift: number, tag: number): void => {
    if (tag !== ERASED) this.usedSectors -= end - start;
    const blob = tag <= FIRST_BLOB ? this.blobs.get(tag) : undefined;
    if (blob && (blob.sectors -= end - start) === 0) this.blobs.delete(tag);
  };

  write(sector: number, payload: Payload): void {
    if (payload.length >= MANY_RUNS && !this.base) return this.refill(sector, payload);
    let start = sector;
    for (const run of payload) {
      this.writeRun(start, run);
      start += run.sectors;
    }
  }

  private refill(sector: number, payload: Payload): void {
    this.erase(sector, sectorsOf(payload));
    const filler = new GapFiller(this.extents);
    let start = sector;
    for (const run of payload) {
      if (run.content !== Content.Zeros)
        filler.add(start, start + run.sectors, shiftOf(start, run), this.admit(start, run));
      start += run.sectors;
    }
    filler.finish();
  }

  writeRun(start: number, run: Run): void {
    if (run.content === Content.Zeros) return this.erase(start, run.sectors);
    putExtent(
      this.extents,
      start,
      start + run.sectors,
      shiftOf(start, run),
      this.admit(start, run),
      this.release,
    );
  }

  /** Counts a run that is about to be mapped, and returns its tag. */
  private admit(start: number, { content, sectors, bytes }: Run): number {
    if (content !== ERASED) this.usedSectors += sectors;
    this.noteChange(start, start + sectors);
    if (!bytes) return content;
    this.blobs.set(this.nextBlob, { bytes, sectors });
    return this.nextBlob--;
  }

  erase(sector: number, sectors: number): void {
    if (sectors === 0) return;
    if (this.base) return this.writeRun(sector, erasedRun(sectors));
    eraseExtents(this.extents, sector, sector + sectors, (start, end, shift, tag) => {
      this.release(start, end, shift, tag);
      this.noteChange(start, end);
    });
  }

  /** Appends the range to `into`, zeros included. */
  read(sector: number, sectors: number, into: Payload = []): Payload {
    let position = sector;
    this.visitOwn(sector, sectors, (start, run) => {
      if (start > position) this.readUnwritten(position, start, into);
      into.push(run.content === ERASED ? zeroRun(run.sectors) : run);
      position = start + run.sectors;
    });
    if (position < sector + sectors) this.readUnwritten(position, sector + sectors, into);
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

  /** Visits the runs of a range that have been written and are not zeros. */
  visit(sector: number, sectors: number, visitor: (start: number, run: Run) => void): void {
    this.visitOwn(sector, sectors, (start, run) => run.content !== ERASED && visitor(start, run));
  }

  private visitOwn(sector: number, sectors: number, visitor: (start: number, run: Run) => void): void {
    visitExtents(this.extents, sector, sector + sectors, (start, end, shift, tag) => {
      const blob = tag <= FIRST_BLOB ? this.blobs.get(tag) : undefined;
      if (blob)
        visitor(
          start,
          byteRun(
            blob.bytes.subarray((start + shift) * SECTOR_BYTES, (end + shift) * SECTOR_BYTES),
            end - start,
          ),
        );
      else if (tag > 0) visitor(start, stampRun(start + shift, end - start, tag));
      else visitor(start, tag === ERASED ? erasedRun(end - start) : destroyedRun(end - start));
    });
  }

  private noteChange(start: number, end: number): void {
    for (let index = Math.floor(start / CHUNK_SECTORS); index * CHUNK_SECTORS < end; index++) {
      if (index !== this.lastChanged) this.changed.add((this.lastChanged = index));
    }
  }

  private forgetChanges(): void {
    this.changed = new Set();
    this.lastChanged = -1;
  }

  /** The chunks changed since the last call. A chunk that became empty has no runs. */
  takeChangedChunks(): Map<number, Chunk> {
    const chunks = this.packChunks(this.changed);
    this.forgetChanges();
    return chunks;
  }

  takeAllChunks(): Map<number, Chunk> {
    this.forgetChanges();
    return this.allChunks();
  }

  allChunks(): Map<number, Chunk> {
    const indexes = new Set<number>();
    visitExtents(this.extents, 0, Infinity, (start, end) => {
      for (let index = Math.floor(start / CHUNK_SECTORS); index * CHUNK_SECTORS < end; index++)
        indexes.add(index);
    });
    return this.packChunks(indexes);
  }

  private packChunks(indexes: Set<number>): Map<number, Chunk> {
    const chunks = new Map<number, Chunk>();
    for (const index of indexes) {
      const runs: number[] = [];
      const bytes: Uint8Array[] = [];
      this.visitOwn(index * CHUNK_SECTORS, CHUNK_SECTORS, (start, run) => {
        runs.push(start, run.sectors, run.content, run.stampSector);
        // Saving a view would save the whole buffer behind it.
        if (run.bytes)
          bytes.push(run.bytes.length < run.bytes.buffer.byteLength ? run.bytes.slice() : run.bytes);
      });
      chunks.set(index, { runs: new Float64Array(runs), bytes });
    }
    return chunks;
  }

  snapshot(): StoreSnapshot {
    const [blobs, long, short] = [
      new Float64Array(3 * this.blobs.size),
      [] as Uint8Array[],
      [] as Uint8Array[],
    ];
    let at = 0;
    for (const [tag, { bytes, sectors }] of this.blobs) {
      blobs.set([tag, sectors, bytes.length], 3 * at++);
      (bytes.length > SHORT_BLOB_BYTES ? long : short).push(bytes);
    }
    return {
      extents: packExtents(this.extents),
      short: joinBytes(short),
      long,
      blobs,
      nextBlob: this.nextBlob,
      usedSectors: this.usedSectors,
    };
  }

  static fromSnapshot({ extents, short, long, blobs, nextBlob, usedSectors }: StoreSnapshot): SectorStore {
    const store = new SectorStore();
    store.extents = unpackExtents(extents);
    store.nextBlob = nextBlob;
    store.usedSectors = usedSectors;
    for (let i = 0, nextLong = 0, offset = 0; i < blobs.length; i += 3) {
      const bytes =
        blobs[i + 2] > SHORT_BLOB_BYTES ? long[nextLong++] : short.subarray(offset, (offset += blobs[i + 2]));
      store.blobs.set(blobs[i], { bytes, sectors: blobs[i + 1] });
    }
    return store;
  }

  static fromChunks(chunks: Iterable<Chunk>): SectorStore {
    const store = new SectorStore();
    for (const { runs, bytes } of chunks) {
      for (let i = 0, nextBytes = 0; i < runs.length; i += 4) {
        const content = runs[i + 2];
        const runBytes = content === Content.Bytes ? bytes[nextBytes++] : null;
        store.writeRun(runs[i], { sectors: runs[i + 1], content, stampSector: runs[i + 3], bytes: runBytes });
      }
    }
    store.forgetChanges();
    return store;
  }

  /** Hashes the contents. Bytes go in sector by sector, so it does not matter where their runs were cut. */
  digest(hasher: Hasher): void {
    this.visitOwn(0, Infinity, (start, { sectors, content, stampSector, bytes }) => {
      if (!bytes) return hasher.numbers([start, sectors, content, stampSector]);
      for (let offset = 0; offset < bytes.length; offset += SECTOR_BYTES) {
        hasher.number(start + offset / SECTOR_BYTES);
        hasher.bytes(bytes.subarray(offset, offset + SECTOR_BYTES));
      }
    });
  }
}
