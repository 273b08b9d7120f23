// Packed traces in IndexedDB. A trace is stored in parts while it is read, and each part is taken back as a
// Blob that lies on disk. So reading a trace takes the same memory whatever its size.

import { promisifyRequest } from 'idb-keyval';
import { get, under, type Database } from './database.ts';
import type { StoredSources } from './stored-sources.ts';

/** A younger trace without a project may be in another tab's preview. */
const ORPHAN_AGE_MS = 24 * 3600 * 1000;

export function newTraceId(): string {
  return `${Date.now()}-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
}

export async function loadPacked(store: IDBObjectStore, id: string): Promise<Blob> {
  return new Blob(await promisifyRequest(store.getAll(under('trace', id)) as IDBRequest<Blob[]>));
}

export async function tracesInUse(store: IDBObjectStore): Promise<Set<string | undefined>> {
  const sources = await promisifyRequest(store.getAll(under('sources')) as IDBRequest<StoredSources[]>);
  return new Set(sources.map(({ trace }) => trace?.id));
}

export class TraceStore {
  constructor(private readonly database: Database) {}

  async add(id: string, index: number, part: Blob): Promise<Blob> {
    await this.database.transact('readwrite', (store) => void store.put(part, ['trace', id, index]));
    return (
      (await this.database.transact('readonly', (store) => get<Blob>(store, ['trace', id, index]))) ?? part
    );
  }

  remove(id: string): Promise<void> {
    return this.database.transact('readwrite', (store) => void store.delete(under('trace', id)));
  }

  /** Removes what a tab left that was closed while it read a trace. */
  removeOrphans(): Promise<void> {
    return this.database.transact('readwrite', async (store) => {
      const used = await tracesInUse(store);
      const keys = (await promisifyRequest(store.getAllKeys(under('trace')))) as [string, string][];
      for (const id of new Set(keys.map((key) => key[1]))) {
        const isOld = Date.now() - parseInt(id, 10) > ORPHAN_AGE_MS;
        if (isOld && !used.has(id)) store.delete(under('trace', id));
      }
    });
  }
}
