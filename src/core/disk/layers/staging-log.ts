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
import type { Place } from './gathering.ts';
import {
  encodeRecordHeader,
  HEADER_SECTORS,
  readRecordHeader,
  RecordKind,
  type RecordHeader,
} from './record-header.ts';

export interface WaitingBand {
  records: number;
  sectors: number;
  /** Sectors at home that the staged ones supersede. */
  superseded: number;
  /** The cache band that holds the oldest of its records. */
  oldestIn: number;
  /** That record's place and number. A disk from before cleaning in stretches may lack them, and does not need them. */
  oldestAt?: number;
  oldestSeq?: number;
}

interface FoundRecord {
  header: RecordHeader;
  sector: number;
}

export interface StagingState {
  /** From home sectors to staged ones. The tag is the record's kind. */
  map: ExtentMap;
  /** The data bands that have records, in the order of their oldest one. */
  waiting: Map<number, WaitingBand>;
  records: number;
  /** For each cache band. */
  liveSectors: number[];
  /** The records that a band has got since its rewrite began. They stay when that ends. */
  late?: FoundRecord[];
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
  append(
    atUs: number,
    cacheBand: number,
    header: RecordHeader,
    data: Payload,
    isLate: boolean = false,
  ): number {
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
    if (isLate) (this.state.late ??= []).push({ header, sector });
    return doneUs;
  }

  private index({ kind, seq, home, sectors }: RecordHeader, headerSector: number): void {
    const { state, platter } = this;
    const band = platter.geometry.bandOf(home);
    const cacheBand = platter.geometry.bandOf(headerSector);
    let waiting = state.waiting.get(band);
    if (!waiting) {
      waiting = {
        records: 0,
        sectors: 0,
        superseded: 0,
        oldestIn: cacheBand,
        oldestAt: headerSector,
        oldestSeq: seq,
      };
      state.waiting.set(band, waiting);
    }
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

  /** The end of the last sector of a data band that has a staged copy, or 0. */
  stagedEnd(band: number): number {
    const { geometry } = this.platter;
    let last = 0;
    visitExtents(
      this.state.map,
      geometry.bandStart(band),
      geometry.bandStart(band + 1),
      (_, end) => void (last = end),
    );
    return last;
  }

  /** The staged data of a range, with the places that it comes from. No time passes. */
  patchesOf(start: number, end: number): (Patch & { record: Place | null })[] {
    const patches: (Patch & { record: Place | null })[] = [];
    visitExtents(this.state.map, start, end, (sector, to, shift, kind) => {
      const sectors = to - sector;
      if (kind === RecordKind.Zeros)
        return void patches.push({ sector, data: [zeroRun(sectors)], record: null });
      const record = { sector: sector + shift - HEADER_SECTORS, sectors: sectors + HEADER_SECTORS };
      patches.push({ sector, data: this.platter.store.read(sector + shift, sectors), record });
    });
    return patches;
  }

  /** The platter sector that holds the staged copy of a sector, or −1. */
  placeOf(home: number): number {
    let place = -1;
    visitExtents(this.state.map, home, home + 1, (_start, _end, shift, kind) => {
      if (kind === RecordKind.Data) place = home + shift;
    });
    return place;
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
    // A discard can void another band while one is being rewritten.
    const late = state.late?.at(0);
    if (!late || geometry.bandOf(late.header.home) !== band) return;
    for (const { header, sector } of state.late?.splice(0) ?? []) this.index(header, sector);
    // The band has joined the end of the list, but others have got their first record since it got that one.
    const younger: [number, WaitingBand][] = [];
    for (const entry of state.waiting) if ((entry[1].oldestSeq ?? 0) > late.header.seq) younger.push(entry);
    for (const [other, waiting] of younger) {
      state.waiting.delete(other);
      state.waiting.set(other, waiting);
    }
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

  /** All the records in the cache bands, oldest first. */
  private scan(): FoundRecord[] {
    const { platter, firstBand } = this;
    const found: FoundRecord[] = [];
    for (let cacheBand = firstBand; cacheBand < firstBand + this.state.liveSectors.length; cacheBand++) {
      for (let sector = platter.geometry.bandStart(cacheBand); sector < platter.pointerSector(cacheBand);) {
        const header = readRecordHeader(platter, sector);
        if (!header) break;
        found.push({ header, sector });
        sector += HEADER_SECTORS + (header.kind === RecordKind.Data ? header.sectors : 0);
      }
    }
    return found.sort((a, b) => a.header.seq - b.header.seq);
  }

  /** Rebuilds the map from the records that the ledger has not voided. Returns the newest record of all. */
  rebuild(ledger: number[]): { seq: number; cacheBand: number } {
    const { geometry } = this.platter;
    Object.assign(this.state, createStagingState(this.state.liveSectors.length), { late: [] });
    const found = this.scan();
    for (const { header, sector } of found)
      if (header.seq > ledger[geometry.bandOf(header.home)]) this.index(header, sector);
    const newest = found.at(-1);
    return {
      seq: newest?.header.seq ?? 0,
      cacheBand: newest ? geometry.bandOf(newest.sector) : this.firstBand,
    };
  }

  keepNewer(band: number, seq: number): boolean {
    const { geometry } = this.platter;
    this.state.late = this.scan().filter(
      ({ header }) => header.seq > seq && geometry.bandOf(header.home) === band,
    );
    return this.state.late.length > 0;
  }
}
