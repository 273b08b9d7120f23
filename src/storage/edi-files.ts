// EDI files in IndexedDB.

import { promisifyRequest } from 'idb-keyval';
import { InputError } from '../core/base/errors.ts';
import type { EdiFiles } from '../emulator/emulator.ts';
import { get, under, type Database } from './database.ts';

export function blobOf(parts: Uint8Array[]): Blob {
  return new Blob(parts as Uint8Array<ArrayBuffer>[]);
}

export class StoredEdiFiles implements EdiFiles {
  constructor(private readonly database: Database) {}

  async names(): Promise<string[]> {
    const keys = await this.database.transact('readonly', (store) =>
      promisifyRequest(store.getAllKeys(under('edi'))),
    );
    return (keys as [string, string][]).map(([, name]) => name);
  }

  async blob(name: string): Promise<Blob> {
    const blob = await this.database.transact('readonly', (store) => get<Blob>(store, ['edi', name]));
    if (!blob) throw new InputError('there is no such file');
    return blob;
  }

  async read(name: string): Promise<Uint8Array> {
    return new Uint8Array(await (await this.blob(name)).arrayBuffer());
  }

  create(name: string, parts: Uint8Array[]): Promise<void> {
    return this.database.transact('readwrite', async (store) => {
      if (await get(store, ['edi', name])) throw new InputError('there is a file of that name already');
      store.put(blobOf(parts), ['edi', name]);
    });
  }

  replace(name: string, parts: Uint8Array[]): Promise<void> {
    return this.database.transact('readwrite', (store) => void store.put(blobOf(parts), ['edi', name]));
  }

  remove(name: string): Promise<void> {
    return this.database.transact('readwrite', (store) => void store.delete(['edi', name]));
  }

  identify(name: string): string {
    return name;
  }
}
