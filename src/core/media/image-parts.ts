// A sector store as it is saved: in parts, so that a save writes only what has changed. The first 256 parts
// are one chunk each. From there each doubling of the address has 128, so that writes scattered over a large
// disk do not make a record each.

import { Content } from './payload.ts';
import { CHUNK_SECTORS, chunkOf } from './sector-map.ts';
import { SectorStore } from './sector-store.ts';

export interface Part {
  /** For each run: its first sector, its length, its content and its stamp sector. */
  runs: Float64Array;
  /** The bytes of each run of bytes, in order. */
  bytes: Uint8Array[];
}

const PARTS_PER_DOUBLING = 128;

function partOf(chunk: number): number {
  const doublings = Math.max(0, Math.clz32(PARTS_PER_DOUBLING) - Math.clz32(chunk));
  return doublings * PARTS_PER_DOUBLING + (chunk >>> doublings);
}

function firstSectorOf(part: number): number {
  const doublings = Math.max(0, Math.floor(part / PARTS_PER_DOUBLING) - 1);
  return ((part - doublings * PARTS_PER_DOUBLING) << doublings) * CHUNK_SECTORS;
}

function packParts(store: SectorStore, indexes: Iterable<number>): Map<number, Part> {
  const parts = new Map<number, Part>();
  for (const index of indexes) {
    const runs: number[] = [];
    const bytes: Uint8Array[] = [];
    store.visitOwn(firstSectorOf(index), firstSectorOf(index + 1) - firstSectorOf(index), (start, run) => {
      runs.push(start, run.sectors, run.content, run.stampSector);
      // Saving a view would save the whole buffer behind it.
      if (run.bytes)
        bytes.push(run.bytes.length < run.bytes.buffer.byteLength ? run.bytes.slice() : run.bytes);
    });
    parts.set(index, { runs: new Float64Array(runs), bytes });
  }
  return parts;
}

/** The parts changed since the last call. A part that became empty has no runs. */
export function takeChangedParts(store: SectorStore): Map<number, Part> {
  return packParts(store, new Set(store.takeChanged().map(partOf)));
}

export function takeAllParts(store: SectorStore): Map<number, Part> {
  store.takeChanged();
  return allParts(store);
}

export function allParts(store: SectorStore): Map<number, Part> {
  const indexes = new Set<number>();
  store.visitOwn(0, Infinity, (start, { sectors }) => {
    for (let index = partOf(chunkOf(start)); firstSectorOf(index) < start + sectors; index++)
      indexes.add(index);
  });
  return packParts(store, indexes);
}

export function storeOfParts(parts: Iterable<Part>): SectorStore {
  const store = new SectorStore();
  for (const { runs, bytes } of parts) {
    for (let i = 0, nextBytes = 0; i < runs.length; i += 4) {
      const content = runs[i + 2];
      const runBytes = content === Content.Bytes ? bytes[nextBytes++] : null;
      store.writeRun(runs[i], { sectors: runs[i + 1], content, stampSector: runs[i + 3], bytes: runBytes });
    }
  }
  store.takeChanged();
  return store;
}
