// Writes that wait in cache bands until their own band is rewritten, and the map that finds them.
// Each is a record: a header and the data, appended at a cache band's write pointer.

import {
  createExtentMap,
  eraseExtents,
  mappedLength,
  putExtent,
  visitExtents,
  type ExtentMap,
  type ExtentVisitor,
} from '../../base/extent-map.ts';
import { zeroRun, type Patch, type Payload } from '../../media/payload.ts';
import type { BlockPainter } from '../disk.ts';
import type { Platter } from '../drive/platter.ts';
import type { PatchSource } from './band-rewriter.ts';
import {
  encodeRecordHeader,
  HEADER_SECTORS,
  readRecordHeader,
  RecordKind,
  type RecordHeader,
} from './record-header.ts';

interface WaitingBand {
  records: number;
  sectors: number;
  /** Sectors at home that the staged ones supersede. */
  superseded: number;
  /** The cache band that holds the oldest of its records. */
  oldestIn: number;
}

export interface StagingState {
  /** From home sectors to staged ones. The tag is the record's kind. */
  map: ExtentMap;
  /** The data bands that have records, in the order of their oldest one. */
  waiting: Map<number, WaitingBand>;
  records: number;
  /** For each cache band. */
  liveSectors: number[];
}

export function createStagingState(cacheBands: number): StagingState {
  return {
    map: createExtentMap(),
    waiting: new Map(),
    records: 0,
    liveSectors: new Array<number>(cacheBands).fill(0),
  };
}

export class StagingLog implements PatchSource {
  constructor(
    readonly state: StagingState,
    private readonly platter: Platter,
    readonly firstBand: number,
  ) {}

  /** How much data a record in that cache band could still take. */
  room(cacheBand: number): number {
    return (
      this.platter.geometry.bandSectors(cacheBand) -
      this.platter.state.writePointer[cacheBand] -
      HEADER_SECTORS
    );
  }

  /** `data` is empty for a record of zeros. */
  append(atUs: number, cacheBand: number, header: RecordHeader, data: Payload): number {
    const { platter } = this;
    const sector = platter.geometry.bandStart(cacheBand) + platter.state.writePointer[cacheBand];
    const first = encodeRecordHeader(header);
    const doneUs = platter.write(
      atUs,
      sector,
      data.length === 1 ? [first, data[0]] : [first, ...data],
      HEADER_SECTORS,
    );
    this.index(header, sector);
    return doneUs;
  }

  private index({ kind, home, sectors }: RecordHeader, headerSector: number): void {
    const { state, platter } = this;
    const band = platter.geometry.bandOf(home);
    const cacheBand = platter.geometry.bandOf(headerSector);
    let waiting = state.waiting.get(band);
    if (!waiting)
      state.waiting.set(band, (waiting = { records: 0, sectors: 0, superseded: 0, oldestIn: cacheBand }));
    const shift = headerSector + HEADER_SECTORS - home;
    putExtent(state.map, home, home + sectors, shift, kind, this.displaced);
    this.account(waiting, home, home + sectors, 1);
    this.countLive(home, home + sectors, shift, kind, 1);
    waiting.records++;
    state.records++;
  }

  private readonly displaced: ExtentVisitor = (start, end, shift, kind) => {
    const waiting = this.state.waiting.get(this.platter.geometry.bandOf(start));
    if (waiting) this.account(waiting, start, end, -1);
    this.countLive(start, end, shift, kind, -1);
  };

  private account(waiting: WaitingBand, start: number, end: number, sign: number): void {
    waiting.sectors += sign * (end - start);
    waiting.superseded += sign * this.platter.store.usedIn(start, end - start);
  }

  private countLive(start: number, end: number, shift: number, kind: number, sign: number): void {
    if (kind !== RecordKind.Data) return;
    this.state.liveSectors[this.platter.geometry.bandOf(start + shift) - this.firstBand] +=
      sign * (end - start);
  }

  holdsAny(start: number, end: number): boolean {
    return mappedLength(this.state.map, start, end) > 0;
  }

  /** The first sector of a data band that has a staged copy. */
  firstStaged(band: number): number {
    let first = this.platter.geometry.bandStart(band);
    visitExtents(this.state.map, first, Infinity, (start) => ((first = start), true));
    return first;
  }

  /** The staged data of a range, with the platter sectors that it comes from. No time passes. */
  patchesOf(start: number, end: number): (Patch & { from: number; sectors: number })[] {
    const patches: (Patch & { from: number; sectors: number })[] = [];
    visitExtents(this.state.map, start, end, (sector, to, shift, kind) => {
      const sectors = to - sector;
      if (kind === RecordKind.Zeros) patches.push({ sector, data: [zeroRun(sectors)], from: 0, sectors: 0 });
      else
        patches.push({
          sector,
          data: this.platter.store.read(sector + shift, sectors),
          from: sector + shift,
          sectors,
        });
    });
    return patches;
  }

  collect(atUs: number, start: number, end: number, into: Patch[]): number {
    const patches = this.patchesOf(start, end);
    for (const patch of patches) into.push(patch);
    // One pass over the cache, in the order in which the records lie.
    for (const { from, sectors } of patches.sort((a, b) => a.from - b.from)) {
      if (sectors > 0) atUs = this.platter.head.access(atUs, from - HEADER_SECTORS, sectors + HEADER_SECTORS);
    }
    return atUs;
  }

  /** Reads a range piece by piece, each from where its latest copy is. */
  read(atUs: number, start: number, end: number, into: Payload): number {
    if (start >= end) return atUs;
    return this.holdsAny(start, end)
      ? this.readPieces(atUs, start, end, into)
      : this.platter.read(atUs, start, end - start, into);
  }

  private readPieces(atUs: number, start: number, end: number, into: Payload): number {
    const { platter } = this;
    let position = start;
    visitExtents(this.state.map, start, end, (from, to, shift, kind) => {
      if (from > position) atUs = platter.read(atUs, position, from - position, into);
      if (kind === RecordKind.Zeros) into.push(zeroRun(to - from));
      else atUs = platter.read(atUs, from + shift, to - from, into);
      position = to;
    });
    return position < end ? platter.read(atUs, position, end - position, into) : atUs;
  }

  merged(band: number): void {
    const { state } = this;
    const { geometry } = this.platter;
    eraseExtents(
      state.map,
      geometry.bandStart(band),
      geometry.bandStart(band + 1),
      (start, end, shift, kind) => this.countLive(start, end, shift, kind, -1),
    );
    state.records -= state.waiting.get(band)?.records ?? 0;
    state.waiting.delete(band);
  }

  /** Paints the staged data of a band: in a cache band where it lies, in a data band where it belongs. */
  paint(band: number, paint: BlockPainter): void {
    const { geometry } = this.platter;
    const [start, end] = [geometry.bandStart(band), geometry.bandStart(band + 1)];
    if (band >= this.firstBand + this.state.liveSectors.length) {
      visitExtents(this.state.map, start, end, (from, to) => paint(from, to, 'cached'));
      return;
    }
    visitExtents(this.state.map, 0, Infinity, (from, to, shift, kind) => {
      if (kind === RecordKind.Data && from + shift >= start && from + shift < end)
        paint(from + shift, to + shift, 'cached');
    });
  }

  /** Rebuilds the map from the records that the ledger has not voided. Returns the newest record of all. */
  rebuild(ledger: number[]): { seq: number; cacheBand: number } {
    const { platter, firstBand } = this;
    const { geometry } = platter;
    const found: { header: RecordHeader; sector: number; cacheBand: number }[] = [];
    for (let cacheBand = firstBand; cacheBand < firstBand + this.state.liveSectors.length; cacheBand++) {
      const end = geometry.bandStart(cacheBand) + platter.state.writePointer[cacheBand];
      for (let sector = geometry.bandStart(cacheBand); sector < end;) {
        const header = readRecordHeader(platter, sector);
        if (!header) break;
        found.push({ header, sector, cacheBand });
        sector += HEADER_SECTORS + (header.kind === RecordKind.Data ? header.sectors : 0);
      }
    }
    found.sort((a, b) => a.header.seq - b.header.seq);
    for (const { header, sector } of found)
      if (header.seq > ledger[geometry.bandOf(header.home)]) this.index(header, sector);
    return { seq: found.at(-1)?.header.seq ?? 0, cacheBand: found.at(-1)?.cacheBand ?? firstBand };
  }
}
