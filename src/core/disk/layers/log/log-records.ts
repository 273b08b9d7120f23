// What the log keeps on the disk so that its map can be rebuilt.
//
// Each block has a header, written with it, that names its logical block and a sequence number; the highest
// number wins. A header is part of a sector's framing and takes no capacity, so the store keeps it past
// the end of the platter, as a stamp. A discard writes no block, so it is recorded in a table at the rim:
// a bit for each logical block, and in each sector the sequence number as of which its bits hold.

import { getU64, setU64, viewOf } from '../../../base/bytes.ts';
import { isUntouched } from '../../../base/sparse-array.ts';
import { SECTOR_BYTES } from '../../../base/units.ts';
import { byteRun, bytesOf } from '../../../media/payload.ts';
import type { Platter } from '../../drive/platter.ts';
import { UNMAPPED, type BlockMap } from './block-map.ts';

const SEQ_BYTES = 8;
const BLOCKS_PER_TABLE_SECTOR = (SECTOR_BYTES - SEQ_BYTES) * 8;

export function discardTableSectors(logicalBlocks: number): number {
  return Math.ceil(logicalBlocks / BLOCKS_PER_TABLE_SECTOR);
}

export class LogRecords {
  constructor(
    private readonly platter: Platter,
    private readonly map: BlockMap,
    private readonly logicalBlocks: number,
  ) {}

  writeHeader(physical: number, logical: number, seq: number): void {
    this.platter.store.writeStamp(this.platter.sizeSectors + physical, 1, logical, seq);
  }

  /** Of blocks that lie side by side. */
  writeHeaders(first: number, logicals: readonly number[], seq: number): void {
    this.platter.store.writeStamps(this.platter.sizeSectors + first, logicals, seq);
  }

  eraseHeaders(band: number): void {
    this.platter.store.erase(
      this.platter.sizeSectors + band * this.map.blocksPerBand,
      this.map.blocksPerBand,
    );
  }

  /** Unmaps logical blocks, and records that. */
  discard(atUs: number, first: number, end: number, seq: number): void {
    const { map } = this;
    for (
      let sector = Math.floor(first / BLOCKS_PER_TABLE_SECTOR);
      sector * BLOCKS_PER_TABLE_SECTOR < end;
      sector++
    ) {
      if (
        isUntouched(
          map.state.physical,
          sector * BLOCKS_PER_TABLE_SECTOR,
          (sector + 1) * BLOCKS_PER_TABLE_SECTOR,
        )
      )
        continue;
      const bytes = new Uint8Array(SECTOR_BYTES);
      let isChanged = false;
      for (
        let i = 0, logical = sector * BLOCKS_PER_TABLE_SECTOR;
        i < BLOCKS_PER_TABLE_SECTOR;
        i++, logical++
      ) {
        if (logical >= first && logical < end && map.physicalOf(logical) !== UNMAPPED) {
          map.set(logical, UNMAPPED);
          isChanged = true;
        }
        if (map.physicalOf(logical) === UNMAPPED) bytes[SEQ_BYTES + (i >> 3)] |= 1 << (i & 7);
      }
      setU64(viewOf(bytes), 0, seq);
      if (isChanged) this.platter.write(atUs, sector, [byteRun(bytes)], 1);
    }
  }

  /** Fills an empty map. Returns the highest sequence number in each band that has one, and of all. */
  rebuild(): { newestOfBand: Map<number, number>; newest: number } {
    const { store, sizeSectors } = this.platter;
    const table = new Map<number, { seq: number; bytes: Uint8Array }>();
    let newest = 0;
    store.visit(0, discardTableSectors(this.logicalBlocks), (sector, run) => {
      const bytes = bytesOf([run]);
      table.set(sector, { seq: getU64(viewOf(bytes), 0), bytes });
      newest = Math.max(newest, getU64(viewOf(bytes), 0));
    });

    const seqOf = new Map<number, number>();
    const newestOfBand = new Map<number, number>();
    store.visit(sizeSectors, Infinity, (start, { sectors, stampSector, content: seq }) => {
      newest = Math.max(newest, seq);
      for (let i = 0; i < sectors; i++) {
        const [logical, physical] = [stampSector + i, start - sizeSectors + i];
        const discards = table.get(Math.floor(logical / BLOCKS_PER_TABLE_SECTOR));
        const bit = logical % BLOCKS_PER_TABLE_SECTOR;
        newestOfBand.set(Math.floor(physical / this.map.blocksPerBand), seq);
        const isDiscarded =
          discards && discards.seq >= seq && discards.bytes[SEQ_BYTES + (bit >> 3)] & (1 << (bit & 7));
        if (isDiscarded || seq < (seqOf.get(logical) ?? 0)) continue;
        seqOf.set(logical, seq);
        this.map.set(logical, physical);
      }
    });
    return { newestOfBand, newest };
  }
}
