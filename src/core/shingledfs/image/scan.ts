// Reads a whole image into memory, and checks it on the way. Mounting and fsck are both this.

import { createExtentMap, putExtent, type ExtentMap } from '../../base/extent-map.ts';
import { plural } from '../../base/units.ts';
import type { Image } from '../../media/block-device.ts';
import { ImageError } from '../../media/image-error.ts';
import type { JournalState } from '../format/journal.ts';
import { BLOCK_BYTES, logPlaceOf, ROOT_INO, type Layout } from '../format/layout.ts';
import {
  readBandHead,
  readLogRecord,
  RECORDS_IN_A_SECTOR,
  type BandHead,
  type LogRecord,
} from '../format/records.ts';
import { blocksOf, type Inode, type TablesState } from '../tables.ts';
import { scanNames } from './scan-names.ts';
import { TableReader } from './table-reader.ts';

export interface Scan {
  layout: Layout;
  journal: JournalState;
  tables: TablesState;
  /** Of the bands in use. */
  heads: Map<number, BandHead>;
  faults: string[];
}

function recordAt(reader: TableReader, block: number): LogRecord {
  const [sector, index] = logPlaceOf(reader.layout, block);
  return readLogRecord(reader.sector('Band log', sector), index);
}

/** Each band's records must follow one another up to its pointer. Returns the blocks at which they start. */
function scanBands(reader: TableReader, heads: Scan['heads']): Set<number> {
  const { bandBitmap, bandTable, bandLog, firstBand, dataBands, blocksPerBand } = reader.layout;
  const [marked, starts] = [reader.bits('Band bitmap', bandBitmap, bandTable), new Set<number>()];
  for (const [place, bytes] of reader.filled('Band table', bandTable, bandLog)) {
    for (
      let i = 0, index = place * RECORDS_IN_A_SECTOR;
      i < RECORDS_IN_A_SECTOR && index < dataBands;
      i++, index++
    ) {
      const [band, head] = [firstBand + index, readBandHead(bytes, i)];
      if (head.pointer === 0) continue;
      const blame = (check: string): void => reader.fault(`Band ${band}`, bandTable + place, check);
      if (!marked.delete(index)) blame('the band bitmap has it as free');
      heads.set(band, head);
      let offset = 0;
      for (let blocks = 1; offset < Math.min(head.pointer, blocksPerBand) && blocks > 0; offset += blocks) {
        starts.add(band * blocksPerBand + offset);
        ({ blocks } = recordAt(reader, band * blocksPerBand + offset));
      }
      if (offset !== head.pointer || offset > blocksPerBand)
        blame(`its log ends at block ${offset}, and its pointer is at ${head.pointer}`);
    }
  }
  for (const index of marked)
    reader.fault('Band bitmap', bandBitmap, `band ${firstBand + index} is marked, but is empty`);
  return starts;
}

/** Returns what is wrong, if anything. */
function followChain(
  reader: TableReader,
  inode: Inode,
  firstBlock: number,
  starts: Set<number>,
  used: ExtentMap,
): string | null {
  const { firstBand, bands, blocksPerBand, isInPlace } = reader.layout;
  for (let block = firstBlock, fileBlock = 0; block !== 0;) {
    const isInside = block >= firstBand * blocksPerBand && block < bands * blocksPerBand;
    if (!(isInPlace ? isInside : starts.has(block)))
      return `its data is said to be at block ${block}, where no extent starts`;
    const record = recordAt(reader, block);
    const fits = record.blocks > 0 && (block % blocksPerBand) + record.blocks <= blocksPerBand;
    if (record.ino !== inode.ino || record.fileBlock !== fileBlock || !fits)
      return `the band log’s record for block ${block} is not its own`;
    let isShared = false;
    putExtent(used, block, block + record.blocks, 0, 0, () => void (isShared = true));
    if (isShared) return `block ${block} belongs to another file too`;
    inode.extents.push({ block, blocks: record.blocks });
    [block, fileBlock] = [record.next, fileBlock + record.blocks];
  }
  const needed = inode.kind === 'file' ? Math.ceil(inode.size / BLOCK_BYTES) : 0;
  return blocksOf(inode.extents) === needed
    ? null
    : `it has ${plural(blocksOf(inode.extents), 'block')}, and its size needs ${needed}`;
}

export function scanImage(image: Image): Scan {
  const reader = new TableReader(image);
  const { layout, journal, faults } = reader;
  const { tables, records } = scanNames(reader);
  const [heads, used] = [new Map<number, BandHead>(), createExtentMap()];
  const starts = scanBands(reader, heads);
  for (const inode of tables.inodes.values()) {
    const fault = followChain(reader, inode, records.get(inode.ino)?.firstBlock ?? 0, starts, used);
    if (fault) reader.fault(`Inode ${inode.ino}`, layout.inodeList + inode.ino, fault);
  }
  return { layout, journal, tables, heads, faults };
}

/** Those that were deleted while they were open. */
export function orphansOf({ inodes }: TablesState): Inode[] {
  return [...inodes.values()].filter(({ ino, names }) => ino !== ROOT_INO && names.length === 0);
}

/** File data has no checksum, so damage there goes unseen. */
export function checkFileSystem(image: Image): { faults: string[]; notes: string[] } {
  try {
    const { faults, tables, journal } = scanImage(image);
    const orphans = faults.length > 0 ? 0 : orphansOf(tables).length;
    const notes = [
      ...(journal.pending.size > 0
        ? [`the journal holds ${plural(journal.pending.size, 'sector')}, which were taken into account`]
        : []),
      ...(orphans > 0
        ? [
            `${plural(orphans, 'file was', 'files were')} deleted while open, and will be freed by the next mount`,
          ]
        : []),
    ];
    return { faults, notes };
  } catch (error) {
    if (error instanceof ImageError) return { faults: [error.message], notes: [] };
    throw error;
  }
}
