// The buffer cache, which lets programs write anywhere in a file though the disk can only append. A file is
// loaded whole when it is opened, changed in memory, and stored whole at its last close.
//
//   loading ──▶ clean ──▶ dirty ──▶ storing ──▶ clean        a clean file that no one has open can be evicted
//
// One worker does the loads and stores, in the order of a queue. Whoever needs a file that is in it waits.

import { createExtentMap, putExtent, type ExtentMap } from '../base/extent-map.ts';
import { formatBytes, roundUp, SECTOR_BYTES } from '../base/units.ts';
import { idleTimer, wake, type Task, type Timer } from '../base/world.ts';
import { FsError, WouldBlock } from '../files/errors.ts';
import { slicePayload } from '../media/payload.ts';
import { readSectors, type FileData } from './file-data.ts';
import { BLOCK_BYTES, BLOCK_SECTORS } from './format/layout.ts';
import type { FileStore, StoreParts } from './store/file-store.ts';
import type { Inode } from './tables.ts';

/** A file's records must fit one transaction. */
const MOST_BANDS_IN_A_FILE = 1000;

export interface CachedFile {
  ino: number;
  state: 'loading' | 'clean' | 'dirty' | 'storing';
  /** Its openers, those that wait included. */
  refs: number;
  data: FileData;
  mtimeUs: number;
  /** Why a write to it failed. The version is then not whole, and is given up at the last close. */
  failure: string | null;
  /** In blocks: those written since it was stored, and those that a conventional disk need not read again. */
  changed: ExtentMap;
  held: ExtentMap;
}

export interface Transfer {
  ino: number;
  kind: 'load' | 'store';
  /** It has been given to the disk, and is not complete yet. */
  isStarted: boolean;
  /** The free blocks that are promised to it. */
  blocks: number;
}

export interface CacheCounts {
  hits: number;
  loads: number;
  stores: number;
  evictions: number;
}

export interface BufferCacheState {
  timer: Timer;
  /** Least recently opened first. */
  files: Map<number, CachedFile>;
  queue: Transfer[];
  usedBytes: number;
}

export function createBufferCacheState(): BufferCacheState {
  return { timer: idleTimer(), files: new Map(), queue: [], usedBytes: 0 };
}

const roomFor = (bytes: number): number => Math.max(BLOCK_BYTES, roundUp(bytes, BLOCK_BYTES));

export class BufferCache implements Task {
  readonly timer: Timer;

  constructor(
    readonly state: BufferCacheState,
    readonly sizeBytes: number,
    private readonly parts: StoreParts & { store: FileStore; counts: CacheCounts },
  ) {
    this.timer = state.timer;
  }

  get hasStores(): boolean {
    return this.state.queue.some(({ kind }) => kind === 'store');
  }

  private tell(type: 'file-loaded' | 'file-stored' | 'file-evicted', { ino, data }: CachedFile): void {
    this.parts.world.emit?.({ type, ino, path: this.parts.tables.pathOf(ino), bytes: data.size });
  }

  private makeRoom(bytes: number, keep: number): void {
    const { state, sizeBytes } = this;
    let [missing, storing] = [state.usedBytes + bytes - sizeBytes, 0];
    const victims: CachedFile[] = [];
    for (const file of state.files.values()) {
      if (missing <= 0) break;
      if (file.refs > 0 || file.ino === keep) continue;
      if (file.state === 'clean') missing -= roomFor(victims[victims.push(file) - 1].data.size);
      else storing += roomFor(file.data.size);
    }
    if (missing > storing)
      throw new FsError('ENOSPC', `open files fill the buffer cache, of ${formatBytes(sizeBytes)}`);
    if (missing > 0) throw new WouldBlock();
    for (const file of victims) {
      this.tell('file-evicted', file);
      this.parts.counts.evictions++;
      this.drop(file.ino);
    }
  }

  private enqueue(ino: number, kind: Transfer['kind'], blocks: number): void {
    this.state.queue.push({ ino, kind, isStarted: false, blocks });
    wake(this.timer, this.parts.world.clock.nowUs);
  }

  checkSize(bytes: number): void {
    const most = Math.min(
      this.sizeBytes,
      MOST_BANDS_IN_A_FILE * this.parts.layout.bandSectors * SECTOR_BYTES,
    );
    if (bytes > most)
      throw new FsError(
        'EFBIG',
        `a file must fit the buffer cache and ${MOST_BANDS_IN_A_FILE} bands: ${formatBytes(most)}`,
      );
  }

  /** Before a file is made, so that it is not left behind by an open that fails. */
  checkRoomForEmptyFile(): void {
    this.makeRoom(roomFor(0), 0);
  }

  /** Finds it, or has it loaded. A file that is about to be emptied is not read from the disk. */
  get(inode: Inode, willBeEmptied: boolean = false): CachedFile {
    const { files } = this.state;
    const { ino, mtimeUs } = inode;
    const known = files.get(ino);
    if (known) return (files.delete(ino), files.set(ino, known), known);
    const size = willBeEmptied ? 0 : inode.size;
    if (size > this.sizeBytes) this.checkSize(size);
    this.makeRoom(roomFor(size), ino);
    const file: CachedFile = {
      ino,
      state: size > 0 ? 'loading' : 'clean',
      refs: 0,
      data: { size, runs: [] },
      mtimeUs,
      failure: null,
      changed: createExtentMap(),
      held: createExtentMap(),
    };
    files.set(ino, file);
    this.state.usedBytes += roomFor(size);
    if (size > 0) this.enqueue(ino, 'load', 0);
    return file;
  }

  waitFor(file: CachedFile): CachedFile {
    if (file.state === 'loading' || file.state === 'storing') throw new WouldBlock();
    return file;
  }

  /** Before the bytes from `offset` up to `end` are changed, which leaves the file that long. */
  prepareChange(file: CachedFile, offset: number, end: number, size: number): void {
    const growth = roomFor(size) - roomFor(this.waitFor(file).data.size);
    try {
      this.checkSize(size);
      this.makeRoom(growth, file.ino);
    } catch (error) {
      if (error instanceof FsError && file.state === 'dirty') file.failure = error.message;
      throw error;
    }
    this.state.usedBytes += growth;
    Object.assign(file, { state: 'dirty', mtimeUs: Math.floor(this.parts.world.clock.nowUs) });
    const [first, last] = [
      Math.floor(Math.min(offset, file.data.size) / BLOCK_BYTES),
      Math.ceil(end / BLOCK_BYTES),
    ];
    for (const map of last > first ? [file.changed, file.held] : []) putExtent(map, first, last, 0, 0);
  }

  /** Whether a version of that size fits beside all that is stored or promised. It waits if stores may yet make room. */
  fits(inode: Inode, bytes: number): boolean {
    const { store } = this.parts;
    const promised = this.state.queue.reduce((sum, { blocks }) => sum + blocks, 0);
    const needed = store.blocksNeeded(inode, Math.ceil(bytes / BLOCK_BYTES));
    if (needed === 0 || store.usedBlocks + promised + needed <= store.capacityBlocks) return true;
    if (promised > 0) throw new WouldBlock();
    return false;
  }

  /** For a dirty file that no one has open, and that fits. */
  queueStore(file: CachedFile, inode: Inode): void {
    file.state = 'storing';
    this.enqueue(
      file.ino,
      'store',
      this.parts.store.blocksNeeded(inode, Math.ceil(file.data.size / BLOCK_BYTES)),
    );
  }

  /** Forgets a file, with any changes and any transfer of it. */
  drop(ino: number): void {
    const { state } = this;
    const file = state.files.get(ino);
    if (!file) return;
    state.usedBytes -= roomFor(file.data.size);
    state.files.delete(ino);
    state.queue = state.queue.filter((transfer) => transfer.ino !== ino);
  }

  private start(transfer: Transfer, file: CachedFile): number {
    const { store, tables, partition, disk, world } = this.parts;
    const inode = tables.inode(file.ino);
    const { nowUs } = world.clock;
    const { data, changed } = file;
    if (transfer.kind === 'load') {
      const doneUs = store.load(inode, data.runs);
      data.runs = slicePayload(data.runs, 0, Math.ceil(data.size / SECTOR_BYTES));
      transfer.isStarted = true;
      return doneUs;
    }
    const blocks = Math.ceil(data.size / BLOCK_BYTES);
    if (!store.store(inode, { blocks, changed, data: readSectors(data, 0, blocks * BLOCK_SECTORS) }))
      return disk.flush(nowUs);
    tables.save(Object.assign(inode, { size: data.size, mtimeUs: file.mtimeUs, ctimeUs: Math.floor(nowUs) }));
    partition.commit(nowUs);
    Object.assign(transfer, { isStarted: true, blocks: 0 });
    file.changed = createExtentMap();
    return disk.flush(nowUs);
  }

  /** Starts a transfer, cleans one band for it, or ends it. */
  step(): void {
    const { queue, files } = this.state;
    const transfer = queue.at(0);
    const file = files.get(transfer?.ino ?? 0);
    if (!transfer || !file) return;
    if (!transfer.isStarted) return void (this.timer.dueUs = this.start(transfer, file));
    queue.shift();
    file.state = 'clean';
    this.parts.counts[transfer.kind === 'load' ? 'loads' : 'stores']++;
    this.tell(transfer.kind === 'load' ? 'file-loaded' : 'file-stored', file);
    if (queue.length > 0) this.timer.dueUs = this.parts.world.clock.nowUs;
  }
}
