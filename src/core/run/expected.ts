// What a volume must hold: the latest write of every sector. Every read is checked against it.
//
// After a power cut or a failed write, some sectors are in doubt: they may hold any value that they have
// had, and may even change between those, as on a real disk. They stay so until they are written again.

import { sameBytes } from '../base/bytes.ts';
import {
  createExtentMap,
  eraseExtents,
  putExtent,
  visitExtents,
  type ExtentMap,
} from '../base/extent-map.ts';
import { bytesOf, Content, sameStamps, slicePayload, type Payload } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';

export interface ExpectedState {
  /** The tag is the number of the newest write at the time when the doubt arose. */
  doubtful: ExtentMap;
  unflushedDiscards: ExtentMap;
  /** The number of the newest write when this volume was last flushed. */
  flushedWrites: number;
  /** The FUA writes since then, if there are any. The tag is the write's number. */
  fuaWrites?: ExtentMap;
}

export function createExpectedState(): ExpectedState {
  return { doubtful: createExtentMap(), unflushedDiscards: createExtentMap(), flushedWrites: 0 };
}

export class Expected {
  constructor(
    readonly state: ExpectedState,
    readonly store: SectorStore,
  ) {}

  discard(sector: number, sectors: number): void {
    this.store.erase(sector, sectors);
    putExtent(this.state.unflushedDiscards, sector, sector + sectors, 0, 0);
  }

  noteFlush(newestWrite: number): void {
    this.state.flushedWrites = newestWrite;
    if (this.state.unflushedDiscards.size > 0) this.state.unflushedDiscards = createExtentMap();
    if (this.state.fuaWrites) delete this.state.fuaWrites;
  }

  /** A FUA write has completed. That makes it durable, and says nothing of any other write. */
  noteFua(sector: number, sectors: number, write: number): void {
    putExtent((this.state.fuaWrites ??= createExtentMap()), sector, sector + sectors, 0, write);
    eraseExtents(this.state.unflushedDiscards, sector, sector + sectors);
  }

  /** Whether the latest write of a sector must survive a power cut. */
  isDurable(sector: number, write: number): boolean {
    const { flushedWrites, fuaWrites } = this.state;
    if (write <= flushedWrites) return true;
    return (
      fuaWrites !== undefined &&
      visitExtents(fuaWrites, sector, sector + 1, (_start, _end, _shift, tag) => tag === write)
    );
  }

  doubt(sector: number, sectors: number, newestWrite: number): void {
    putExtent(this.state.doubtful, sector, sector + sectors, 0, newestWrite);
  }

  /** Puts in doubt all that came after the last flush, but for FUA writes. */
  notePowerCut(newestWrite: number): void {
    this.store.visit(
      0,
      Infinity,
      (start, run) => !this.isDurable(start, run.content) && this.doubt(start, run.sectors, newestWrite),
    );
    visitExtents(this.state.unflushedDiscards, 0, Infinity, (start, end) =>
      this.doubt(start, end - start, newestWrite),
    );
    this.state.unflushedDiscards = createExtentMap();
  }

  matches(sector: number, sectors: number, data: Payload): boolean {
    const wanted = this.store.read(sector, sectors);
    if (sameStamps(data, wanted)) return true;
    for (let i = 0; i < sectors; i++)
      if (!this.sectorMatches(sector + i, slicePayload(data, i, 1), slicePayload(wanted, i, 1))) return false;
    return true;
  }

  private sectorMatches(sector: number, got: Payload, wanted: Payload): boolean {
    const run = got.at(0);
    if (!run || run.content === Content.Destroyed) return false;
    if (
      sameStamps(got, wanted) ||
      ((run.bytes ?? wanted[0].bytes) && sameBytes(bytesOf(got), bytesOf(wanted)))
    )
      return true;
    const isOwnValue = run.content <= Content.Zeros || run.stampSector === sector;
    return (
      isOwnValue &&
      visitExtents(
        this.state.doubtful,
        sector,
        sector + 1,
        (_start, _end, _shift, newest) => wanted[0].content <= newest,
      )
    );
  }
}
