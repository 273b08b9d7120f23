// The one IndexedDB store. idb-keyval's `setMany` commits the earlier values when a later one throws, and
// cannot delete in the same transaction, so every change goes through `transact`.

import { createStore, promisifyRequest, type UseStore } from 'idb-keyval';

export class Database {
  private store: UseStore | null = null;

  constructor(private readonly name: string = 'smrlab') {}

  /** All of `work` takes effect, or none of it. It may wait only for requests of this transaction. */
  async transact<T>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => Promise<T> | T): Promise<T> {
    this.store ??= createStore(this.name, 'projects');
    return this.store(mode, async (store) => {
      const ended = promisifyRequest(store.transaction);
      try {
        const result = await work(store);
        await ended;
        return result;
      } catch (error) {
        ended.catch(() => undefined);
        try {
          store.transaction.abort();
        } catch {
          // It has failed by itself.
        }
        throw (
          store.transaction.error ??
          (error instanceof Error ? error : new Error('The browser gave up the transaction.'))
        );
      }
    });
  }
}

export function get<T>(store: IDBObjectStore, key: IDBValidKey): Promise<T | undefined> {
  return promisifyRequest(store.get(key) as IDBRequest<T | undefined>);
}

/** Every key that begins with these parts. */
export function under(...prefix: string[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}
