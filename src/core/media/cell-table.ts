// A stretch of a sector map as a plain table, with a cell for each sector or for each 4 KiB block. Where
// extents are small and many, that takes less memory than a list of them, and nothing has to be searched.
// A cell holds an extent's tag and shift; the tag 0 means that nothing is mapped.

import type { ExtentVisitor } from '../base/extent-map.ts';

/** Mapped cells are counted in groups of 64. */
const GROUP_BITS = 6;
const GROUP = 1 << GROUP_BITS;

export function fitsCell(shift: number, tag: number): boolean {
  return (shift | 0) === shift && (tag | 0) === tag;
}

/** Ranges are in sectors of the whole map, and lie within the table. */
export class CellTable {
  private readonly cells: Int32Array;
  private readonly mappedInGroup: Uint8Array;

  /** A cell has 2^cellBits sectors. */
  constructor(
    readonly start: number,
    readonly end: number,
    private readonly cellBits: number,
  ) {
    this.cells = new Int32Array(2 * this.cellOf(end));
    this.mappedInGroup = new Uint8Array(this.cellOf(end) >> GROUP_BITS);
  }

  private cellOf(sector: number): number {
    return (sector - this.start) >> this.cellBits;
  }

  isWholeCells(start: number, end: number): boolean {
    return (((start - this.start) | (end - this.start)) & ((1 << this.cellBits) - 1)) === 0;
  }

  tagAt(sector: number): number {
    return this.cells[2 * this.cellOf(sector)];
  }

  shiftAt(sector: number): number {
    return this.cells[2 * this.cellOf(sector) + 1];
  }

  /** Where the extent or the gap at `start` ends, or `end` if that is sooner. */
  stretchEnd(start: number, end: number): number {
    const { cells } = this;
    const last = this.cellOf(end - 1);
    let cell = this.cellOf(start);
    const tag = cells[2 * cell];
    const shift = cells[2 * cell + 1];
    do cell++;
    while (cell <= last && cells[2 * cell] === tag && cells[2 * cell + 1] === shift);
    return cell > last ? end : this.start + (cell << this.cellBits);
  }

  visit(start: number, end: number, visitor: ExtentVisitor): void {
    for (let from = start, to: number; from < end; from = to) {
      to = this.stretchEnd(from, end);
      const tag = this.tagAt(from);
      if (tag !== 0) visitor(from, to, this.shiftAt(from), tag);
    }
  }

  /** Sets whole cells, and returns by how much the mapped sectors have grown. `release` is told of each negative tag that goes. */
  fill(
    start: number,
    end: number,
    shift: number,
    tag: number,
    release: (tag: number, sectors: number) => void,
  ): number {
    const { cells, mappedInGroup, cellBits } = this;
    const step = tag === 0 ? -1 : 1;
    let grown = 0;
    for (let cell = this.cellOf(start), endCell = this.cellOf(end); cell < endCell; cell++) {
      const old = cells[2 * cell];
      if (old < 0) release(old, 1 << cellBits);
      if ((old === 0) !== (tag === 0)) {
        mappedInGroup[cell >> GROUP_BITS] += step;
        grown += step;
      }
      cells[2 * cell] = tag;
      cells[2 * cell + 1] = shift;
    }
    return grown << cellBits;
  }

  /** Whether pieces of this size from `start` on are its cells. */
  hasCellsOf(start: number, sectors: number): boolean {
    return sectors === 1 << this.cellBits && this.isWholeCells(start, start);
  }

  mappedIn(start: number, end: number): number {
    const { cells, mappedInGroup, cellBits } = this;
    const last = this.cellOf(end - 1);
    let mapped = 0;
    for (let cell = this.cellOf(start); cell <= last;) {
      if (cell % GROUP === 0 && cell + GROUP - 1 <= last) {
        mapped += mappedInGroup[cell >> GROUP_BITS];
        cell += GROUP;
      } else if (cells[2 * cell++] !== 0) mapped++;
    }
    const mask = (1 << cellBits) - 1;
    const before = this.tagAt(start) === 0 ? 0 : (start - this.start) & mask;
    const after = this.tagAt(end - 1) === 0 ? 0 : (this.start - end) & mask;
    return (mapped << cellBits) - before - after;
  }
}
