// EDI files in memory, for an emulator that has no file system under it.

import { InputError } from '../core/base/errors.ts';
import type { EdiFiles } from '../emulator/emulator.ts';

function joined(parts: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** The caller may keep `files`, to put a file in or take one out by its name. */
export function memoryEdiFiles(files: Map<string, Uint8Array> = new Map()): EdiFiles {
  return {
    read(name: string): Promise<Uint8Array> {
      const bytes = files.get(name);
      return bytes ? Promise.resolve(bytes.slice()) : Promise.reject(new InputError('there is no such file'));
    },
    create(name: string, parts: Uint8Array[]): Promise<void> {
      if (files.has(name)) return Promise.reject(new InputError('there is such a file already'));
      files.set(name, joined(parts));
      return Promise.resolve();
    },
    replace(name: string, parts: Uint8Array[]): Promise<void> {
      files.set(name, joined(parts));
      return Promise.resolve();
    },
    identify: (name) => name,
  };
}
