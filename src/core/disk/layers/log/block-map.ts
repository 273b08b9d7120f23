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
  /** In all bands. */
  liveBlocks = 0;

  constructor(
    readonly state: BlockMapState,
    readonly blocksPerBand: number,
  ) {
    this.countLive();
  }

  /** For when the state has been replaced. */
  countLive(): void {
    this.liveBlocks = this.state.liveBlocks.reduce((sum, blocks) => sum + blocks, 0);
  }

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
      this.liveBlocks--;
      this.onDeath?.(band);
    }
    if (physical !== UNMAPPED) {
      setSparse(state.logical, physical, logical);
      state.liveBlocks[Math.floor(physical / blocksPerBand)]++;
      this.liveBlocks++;
    }
  }

  /** The cleaner's move of one band's live blocks, given by their sectors, to a row in another. Returns their logical blocks. */
  move(sources: readonly number[], first: number): number[] {
    const { state, blocksPerBand } = this;
    const logicals = new Array<number>(sources.length);
    for (let i = 0; i < sources.length; i++) {
      const old = sources[i] / LOG_BLOCK_SECTORS;
      logicals[i] = this.logicalOf(old);
      setSparse(state.logical, old, UNMAPPED);
      setSparse(state.logical, first + i, logicals[i]);
    }
    // These lie all over memory. In a loop of their own, the processor waits for many at once.
    for (let i = 0; i < logicals.length; i++) setSparse(state.physical, logicals[i], first + i);
    state.liveBlocks[Math.floor(sources[0] / LOG_BLOCK_SECTORS / blocksPerBand)] -= sources.length;
    state.liveBlocks[Math.floor(first / blocksPerBand)] += sources.length;
    return logicals;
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
