// Reading and writing under Node, where one call may do only a part.

import { fstatSync, openSync, closeSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';
import { InputError } from '../core/base/errors.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { withFile } from './program.ts';

export function sourceOfDescriptor(file: number): ByteSource {
  function read(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const got = readSync(file, bytes, done, length - done, offset + done);
      if (got === 0) throw new InputError('it has shrunk while it was being read');
      done += got;
    }
    return bytes;
  }
  return { sizeBytes: fstatSync(file).size, read };
}

export function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(file, bytes, done, bytes.length - done, position + done);
}

/** An earlier file of that name is replaced only by a complete one. */
export function replaceFile(path: string, fill: (file: number) => void): void {
  withFile(path, () => {
    const partial = `${path}.${process.pid}.part`;
    const file = openSync(partial, 'wx');
    try {
      fill(file);
      renameSync(partial, path);
    } finally {
      closeSync(file);
      rmSync(partial, { force: true });
    }
  });
}

export function writeText(path: string, text: string): void {
  replaceFile(path, (file) => writeAll(file, Buffer.from(text), 0));
}
