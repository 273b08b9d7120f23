// Records that survive a reload. Each has a key of its own in the browser's storage, so two tabs do not overwrite each other's.

import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { withStorage } from '../shared/local-storage.ts';

export interface Kept<T> {
  use: UseBoundStore<StoreApi<{ all: T[]; isSafe: boolean }>>;
  get(key: string | null): T | undefined;
  keep(record: T): void;
  /** Does nothing if the record is gone. */
  change(key: string, changes: Partial<T>): void;
  forget(key: string): void;
}

/** Where storage is forbidden or full they last as long as the page, and `isSafe` is false. */
export function kept<T extends { key: string }>(prefix: string): Kept<T> {
  const read = (name: string): T[] =>
    withStorage((storage) =>
      [JSON.parse(storage.getItem(name) ?? '') as T].filter((each) => prefix + each.key === name),
    ) ?? [];
  const names = withStorage((storage) => Object.keys(storage)) ?? [];
  const use = create(() => ({
    all: names.filter((name) => name.startsWith(prefix)).flatMap(read),
    isSafe: true,
  }));
  const get = (key: string | null): T | undefined => use.getState().all.find((each) => each.key === key);
  const put = (key: string, records: T[]): void =>
    use.setState(({ all }) => ({ all: [...all.filter((each) => each.key !== key), ...records] }));
  function keep(record: T): void {
    put(record.key, [record]);
    const isSafe = withStorage(
      (storage) => (storage.setItem(prefix + record.key, JSON.stringify(record)), true),
    );
    use.setState({ isSafe: isSafe ?? false });
  }
  addEventListener(
    'storage',
    ({ key }) => key?.startsWith(prefix) && put(key.slice(prefix.length), read(key)),
  );
  return {
    use,
    get,
    keep,
    change(key, changes): void {
      const record = get(key);
      if (record) keep({ ...record, ...changes });
    },
    forget(key): void {
      put(key, []);
      withStorage((storage) => storage.removeItem(prefix + key));
    },
  };
}
