// A sector store as it is saved: in chunks, so that a save writes only what has changed.

import { Content } from './payload.ts';
import { CHUNK_SECTORS, chunkOf } from './sector-map.ts';
import { SectorStore } from './sector-store.ts';

export interface Chunk {
  /** For each run: its first sector, its length, its content and its stamp sector. */
  runs: Float64Array;
  /** The bytes of each run of bytes, in order. */
  bytes: Uint8Array[];
}

function packChunks(store: SectorStore, indexes: Iterable<number>): Map<number, Chunk> {
  const chunks = new Map<number, Chunk>();
  for (const index of indexes) {
    const runs: number[] = [];
    const bytes: Uint8Array[] = [];
    store.visitOwn(index * CHUNK_SECTORS, CHUNK_SECTORS, (start, run) => {
      runs.push(start, run.sectors, run.content, run.stampSector);
      // Saving a view would save the whole buffer behind it.
      if (run.bytes)
        bytes.push(run.bytes.length < run.bytes.buffer.byteLength ? run.bytes.slice() : run.bytes);
    });
    chunks.set(index, { runs: new Float64Array(runs), bytes });
  }
  return chunks;
}

/** The chunks changed since the last call. A chunk that became empty has no runs. */
export function takeChangedChunks(store: SectorStore): Map<number, Chunk> {
  return packChunks(store, store.takeChanged());
}

export function takeAllChunks(store: SectorStore): Map<number, Chunk> {
  store.takeChanged();
  return allChunks(store);
}

export function allChunks(store: SectorStore): Map<number, Chunk> {
  const indexes = new Set<number>();
  store.visitOwn(0, Infinity, (start, { sectors }) => {
    for (let index = chunkOf(start); index * CHUNK_SECTORS < start + sectors; index++) indexes.add(index);
  });
  return packChunks(store, indexes);
}

export function storeOfChunks(chunks: Iterable<Chunk>): SectorStore {
  const store = new SectorStore();
  for (const { runs, bytes } of chunks) {
    for (let i = 0, nextBytes = 0; i < runs.length; i += 4) {
      const content = runs[i + 2];
      const runBytes = content === Content.Bytes ? bytes[nextBytes++] : null;
      store.writeRun(runs[i], { sectors: runs[i + 1], content, stampSector: runs[i + 3], bytes: runBytes });
    }
  }
  store.takeChanged();
  return store;
}
