// Making a file system, and `init`: building all that it keeps in memory from the disk alone.

import { InputError } from '../base/errors.ts';
import { createExtentMap, eraseExtents, putExtent } from '../base/extent-map.ts';
import type { Placement } from '../base/policy-interface.ts';
import { finishFormatting } from '../disk/disk.ts';
import { createBandListsState, NO_BAND } from '../disk/layers/log/band-lists.ts';
import type { User } from '../files/file-system.ts';
import { createBufferCacheState, type BufferCacheState } from './buffer-cache.ts';
import { createVfsState, type VfsState } from './coherence/vfs.ts';
import { encodeJournalHead, type JournalState } from './format/journal.ts';
import { encodeSuperblock, JOURNAL_SECTOR, ROOT_INO } from './format/layout.ts';
import type { FsDisk } from './fs-disk.ts';
import { scanImage, type Scan } from './image/scan.ts';
import type { CallerState } from './operations/context.ts';
import { Partition } from './partition.ts';
import type { BandStoreState } from './store/band-store.ts';
import type { SpaceState } from './store/file-store.ts';
import type { InPlaceState } from './store/in-place-store.ts';
import { Tables, type TablesState } from './tables.ts';

/** All that ShingledFS keeps in memory. A power cut loses it. */
export interface FsState {
  journal: JournalState;
  tables: TablesState;
  space: BandStoreState | InPlaceState;
  cache: BufferCacheState;
  callers: CallerState;
  vfs: VfsState;
}

export function makeFileSystem(disk: FsDisk, owner: User): void {
  const { layout } = disk;
  const partition = new Partition({ seq: 1, at: JOURNAL_SECTOR + 1, pending: new Map() }, disk);
  const tables = new Tables(
    { inodes: new Map(), entries: new Map(), freeIno: ROOT_INO, freeEntry: 0 },
    layout,
    partition,
  );
  partition.write(0, 0, encodeSuperblock(layout));
  partition.write(0, JOURNAL_SECTOR, encodeJournalHead(1));
  tables.save(
    tables.create({
      kind: 'directory',
      mode: 0o755,
      ...owner,
      rdev: 0,
      size: 0,
      atimeUs: 0,
      mtimeUs: 0,
      ctimeUs: 0,
      moves: 0,
      storedAt: 0,
    }),
  );
  partition.commit(0);
  partition.checkpoint(0);
  finishFormatting(disk);
}

function bandsOf(
  disk: FsDisk,
  { heads, layout }: Scan,
  placement: Placement,
): Omit<BandStoreState, keyof SpaceState> {
  const lists = createBandListsState(layout.firstBand, layout.bands, placement);
  for (let band = layout.firstBand; band < layout.bands; band++)
    if (heads.has(band) || disk.writePointerOf(band) > 0) disk.rewind(band, heads.get(band)?.pointer ?? 0);
  lists.free = lists.free.filter((band) => !heads.has(band));
  for (const [band, head] of [...heads].sort(([, a], [, b]) => a.filledAt - b.filledAt)) {
    const stream = Math.min(head.stream, lists.open.length - 1);
    lists.stream[band] = stream;
    lists.now = lists.openedAt[band] = lists.filledAt[band] = head.filledAt;
    // Under a placement with fewer streams, a band that was open may have to count as full.
    if (head.pointer < layout.blocksPerBand && lists.open[stream] === NO_BAND) lists.open[stream] = band;
    else lists.full.push(band);
  }
  return { lists, waiting: null };
}

export function init(disk: FsDisk, placement: Placement): FsState {
  const scan = scanImage(disk);
  const { layout, journal, tables, faults } = scan;
  if (faults.length > 0)
    throw new InputError(`the file system is damaged, and smrlab fsck says more. ${faults[0]}`);
  const space = { liveBlocks: new Int32Array(layout.bands), usedBlocks: 0 };
  const free = createExtentMap();
  putExtent(free, layout.firstBand * layout.blocksPerBand, layout.bands * layout.blocksPerBand, 0, 0);
  for (const { block, blocks } of [...tables.inodes.values()].flatMap(({ extents }) => extents)) {
    space.liveBlocks[Math.floor(block / layout.blocksPerBand)] += blocks;
    space.usedBlocks += blocks;
    eraseExtents(free, block, block + blocks);
  }
  return {
    journal,
    tables,
    space: { ...space, ...(layout.isInPlace ? { free, next: 0 } : bandsOf(disk, scan, placement)) },
    cache: createBufferCacheState(),
    callers: { handles: new Map(), readyUs: 0 },
    vfs: createVfsState(),
  };
}
