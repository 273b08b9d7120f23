// Which sectors of a device hold what. It behaves as an extent map whose tags are not 0, and mostly is one.
// A chunk that fills up with small extents moves into a cell table, and back if a write does not fit that.

import {
  createExtentMap,
  eraseExtents,
  mappedLength,
  putExtent,
  visitExtents,
  type ExtentVisitor,
} from '../base/extent-map.ts';
import { firstEndingAfter } from '../base/sorted.ts';
import { CellTable, fitsCell } from './cell-table.ts';

/** 16 MiB. Part of the stored project format. */
export const CHUNK_SECTORS = 32768;

const BLOCK_BITS = 3;
/** With more cells than this to an extent, a table would take over four times the memory of the extents. */
const MOST_CELLS_PER_EXTENT = 16;
/** A chunk is looked at after this many writes, and then after twice as many each time. */
const FIRST_LOOK = 320;
const RAREST_LOOK = 8192;

type Visitor = (start: number, end: number, shift: number, tag: number) => undefined;

interface ChunkState {
  table: CellTable | null;
  isChanged: boolean;
  writes: number;
  lookAt: number;
}

export function chunkOf(sector: number): number {
  return Math.floor(sector / CHUNK_SECTORS);
}

export class SectorMap {
  private readonly extents = createExtentMap();
  /** With holes, where nothing has been written. */
  private readonly chunks: (ChunkState | undefined)[] = [];
  /** In order. */
  private readonly tables: CellTable[] = [];
  private changed: number[] = [];
  mappedSectors = 0;

  /** `release` is told when sectors with a negative tag are overwritten. */
  constructor(private readonly release: (tag: number, sectors: number) => void) {}

  private readonly displaced: ExtentVisitor = (start, end, _shift, tag) => {
    this.mappedSectors -= end - start;
    if (tag < 0) this.release(tag, end - start);
  };

  private readonly erased: ExtentVisitor = (start, end, shift, tag) => {
    this.displaced(start, end, shift, tag);
    for (let index = chunkOf(start); index * CHUNK_SECTORS < end; index++) this.touch(index);
  };

  /** The table that holds all of a range, if one does. */
  tableOf(start: number, end: number): CellTable | null {
    const table = this.chunks[chunkOf(start)]?.table ?? null;
    return table !== null && end <= table.end ? table : null;
  }

  private touch(index: number): ChunkState {
    const chunk = (this.chunks[index] ??= { table: null, isChanged: false, writes: 0, lookAt: FIRST_LOOK });
    if (!chunk.isChanged) {
      chunk.isChanged = true;
      this.changed.push(index);
    }
    return chunk;
  }

  /** The chunks changed since the last call. */
  takeChanged(): number[] {
    const { changed } = this;
    for (const index of changed) this.touch(index).isChanged = false;
    this.changed = [];
    return changed;
  }

  put(start: number, end: number, shift: number, tag: number): void {
    const index = chunkOf(start);
    if (end > (index + 1) * CHUNK_SECTORS) return this.putAcrossChunks(start, end, shift, tag);
    const chunk = this.touch(index);
    const { table } = chunk;
    if (table !== null && table.isWholeCells(start, end) && fitsCell(shift, tag))
      this.mappedSectors += table.fill(start, end, shift, tag, this.release);
    else this.putInExtents(chunk, start, end, shift, tag);
  }

  /** Puts a row of extents of one length. */
  putEach(start: number, sectors: number, shifts: readonly number[], tags: readonly number[]): void {
    tags.forEach((tag, i) => this.put(start + i * sectors, start + (i + 1) * sectors, shifts[i], tag));
  }

  private putAcrossChunks(start: number, end: number, shift: number, tag: number): void {
    for (let from = start, to: number; from < end; from = to) {
      to = Math.min(end, (chunkOf(from) + 1) * CHUNK_SECTORS);
      this.put(from, to, shift, tag);
    }
  }

  private putInExtents(chunk: ChunkState, start: number, end: number, shift: number, tag: number): void {
    if (chunk.table) this.dissolve(chunk.table);
    putExtent(this.extents, start, end, shift, tag, this.displaced);
    this.mappedSectors += end - start;
    if (++chunk.writes < chunk.lookAt) return;
    chunk.writes = 0;
    chunk.lookAt = Math.min(RAREST_LOOK, 2 * chunk.lookAt);
    chunk.table = this.tabulate(chunkOf(start) * CHUNK_SECTORS);
  }

  erase(start: number, end: number): void {
    const only = this.tableOf(start, end);
    if (only?.isWholeCells(start, end)) return this.eraseCells(only, start, end);
    for (const table of this.tablesIn(start, end)) {
      const from = Math.max(start, table.start);
      const to = Math.min(end, table.end);
      if (table.isWholeCells(from, to)) this.eraseCells(table, from, to);
      else if (table.mappedIn(from, to) > 0) this.dissolve(table);
    }
    eraseExtents(this.extents, start, end, this.erased);
  }

  private eraseCells(table: CellTable, start: number, end: number): void {
    const grown = table.fill(start, end, 0, 0, this.release);
    if (grown !== 0) this.touch(chunkOf(start));
    this.mappedSectors += grown;
  }

  private tablesIn(start: number, end: number): CellTable[] {
    const first = firstEndingAfter(this.tables, start);
    let last = first;
    while (last < this.tables.length && this.tables[last].start < end) last++;
    return this.tables.slice(first, last);
  }

  /** Moves a chunk's extents into a table, if that is worth it. */
  private tabulate(start: number): CellTable | null {
    const end = start + CHUNK_SECTORS;
    let count = 0;
    let edges = 0;
    const hasMisfit = visitExtents(this.extents, start, end, (from, to, shift, tag) => {
      count++;
      edges |= from | to;
      return !fitsCell(shift, tag);
    });
    const cellBits = edges % (1 << BLOCK_BITS) === 0 ? BLOCK_BITS : 0;
    if (hasMisfit || CHUNK_SECTORS >> cellBits > count * MOST_CELLS_PER_EXTENT) return null;
    const table = new CellTable(start, end, cellBits);
    eraseExtents(this.extents, start, end, (from, to, shift, tag) => {
      table.fill(from, to, shift, tag, this.release);
    });
    this.tables.splice(firstEndingAfter(this.tables, start), 0, table);
    return table;
  }

  private dissolve(table: CellTable): void {
    table.visit(table.start, table.end, (from, to, shift, tag) =>
      putExtent(this.extents, from, to, shift, tag),
    );
    this.tables.splice(this.tables.indexOf(table), 1);
    this.touch(chunkOf(table.start)).table = null;
  }

  mappedIn(start: number, end: number): number {
    if (start >= end) return 0;
    const only = this.tableOf(start, end);
    if (only) return only.mappedIn(start, end);
    let mapped = mappedLength(this.extents, start, end);
    for (
      let i = firstEndingAfter(this.tables, start);
      i < this.tables.length && this.tables[i].start < end;
      i++
    )
      mapped += this.tables[i].mappedIn(
        Math.max(start, this.tables[i].start),
        Math.min(end, this.tables[i].end),
      );
    return mapped;
  }

  /** Visits the extents of a range in order. All that can merge is merged, however it is held. */
  visit(start: number, end: number, visitor: Visitor): void {
    const only = this.tableOf(start, end);
    if (only) return only.visit(start, end, visitor);
    const held = { start: 0, end: 0, shift: 0, tag: 0 };
    const join: Visitor = (from, to, shift, tag) => {
      if (from !== held.end || shift !== held.shift || tag !== held.tag) {
        if (held.tag !== 0) visitor(held.start, held.end, held.shift, held.tag);
        held.start = from;
        held.shift = shift;
        held.tag = tag;
      }
      held.end = to;
    };
    this.visitPieces(start, end, join);
    if (held.tag !== 0) visitor(held.start, held.end, held.shift, held.tag);
  }

  /** The same, but an extent may be cut at the end of a chunk. */
  visitPieces(start: number, end: number, visitor: Visitor): void {
    let position = start;
    for (const table of this.tablesIn(start, end)) {
      visitExtents(this.extents, position, table.start, visitor);
      position = Math.min(end, table.end);
      table.visit(Math.max(start, table.start), position, visitor);
    }
    visitExtents(this.extents, position, end, visitor);
  }
}
