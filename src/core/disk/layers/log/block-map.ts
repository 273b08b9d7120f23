// The log's map between logical blocks, which the host names, and physical ones, counted along the platter.

import { createSparseArray, setSparse, sparseAt, type SparseArray } from '../../../base/sparse-array.ts';

export const LOG_BLOCK_SECTORS = 8;
export const UNMAPPED = -1;

export interface BlockMapState {
  physical: SparseArray;
  /** Only of live blocks. */
  logical: SparseArray;
  /** For each band. */
  liveBlocks: Int32Array;
}

export function createBlockMapState(bands: number): BlockMapState {
  return {
    physical: createSparseArray(UNMAPPED),
    logical: createSparseArray(UNMAPPED),
    liveBlocks: new Int32Array(bands),
  };
}

export class BlockMap {
  /** Is told of each band that loses a live block to `set`. */
  onDeath: ((band: number) => void) | null = null;

  constructor(
    readonly state: BlockMapState,
    readonly blocksPerBand: number,
  ) {}

  physicalOf(logical: number): number {
    return sparseAt(this.state.physical, logical);
  }

  logicalOf(physical: number): number {
    return sparseAt(this.state.logical, physical);
  }

  /** Moves a logical block, or unmaps it. Its old place is then dead. */
  set(logical: number, physical: number): void {
    const { state, blocksPerBand } = this;
    const old = this.physicalOf(logical);
    if (old === physical) return;
    setSparse(state.physical, logical, physical);
    if (old !== UNMAPPED) {
      setSparse(state.logical, old, UNMAPPED);
      const band = Math.floor(old / blocksPerBand);
      state.liveBlocks[band]--;
      this.onDeath?.(band);
    }
    if (physical !== UNMAPPED) {
      setSparse(state.logical, physical, logical);
      state.liveBlocks[Math.floor(physical / blocksPerBand)]++;
    }
  }

  /** The cleaner's move of a live block. Returns its logical block. */
  move(old: number, physical: number): number {
    const { state, blocksPerBand } = this;
    const logical = this.logicalOf(old);
    setSparse(state.physical, logical, physical);
    setSparse(state.logical, old, UNMAPPED);
    setSparse(state.logical, physical, logical);
    state.liveBlocks[Math.floor(old / blocksPerBand)]--;
    state.liveBlocks[Math.floor(physical / blocksPerBand)]++;
    return logical;
  }

  forEachLive(band: number, visit: (logical: number, physical: number) => void): void {
    for (let physical = band * this.blocksPerBand; physical < (band + 1) * this.blocksPerBand; physical++) {
      const logical = this.logicalOf(physical);
      if (logical !== UNMAPPED) visit(logical, physical);
    }
  }

  /** Cuts a range of host sectors where its blocks stop being neighbours. `from` is a platter sector, or UNMAPPED. */
  forEachPiece(sector: number, sectors: number, visit: (from: number, sectors: number) => void): void {
    const placeOf = (at: number): number => {
      const physical = this.physicalOf(Math.floor(at / LOG_BLOCK_SECTORS));
      return physical === UNMAPPED ? UNMAPPED : physical * LOG_BLOCK_SECTORS + (at % LOG_BLOCK_SECTORS);
    };
    for (let start = sector; start < sector + sectors;) {
      const from = placeOf(start);
      let end = start - (start % LOG_BLOCK_SECTORS) + LOG_BLOCK_SECTORS;
      while (end < sector + sectors && placeOf(end) === (from === UNMAPPED ? UNMAPPED : from + end - start))
        end += LOG_BLOCK_SECTORS;
      end = Math.min(end, sector + sectors);
      visit(from, end - start);
      start = end;
    }
  }
}
