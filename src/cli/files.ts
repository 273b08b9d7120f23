// Reading and writing under Node, where one call may do only a part.

import { closeSync, fstatSync, openSync, readSync, statSync, writeSync } from 'node:fs';
import { InputError } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import { KIB } from '../core/base/units.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { looksLikeJobFile } from '../core/workload/fio/job-file.ts';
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

/** Empty for a pipe, whose bytes can be read only once. */
export function startOf(path: string): Uint8Array {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return new Uint8Array(0);
  const [file, start] = [openSync(path, 'r'), new Uint8Array(16 * KIB)];
  const length = readSync(file, start);
  closeSync(file);
  return start.subarray(0, length);
}

export function isJobFile(path: string): boolean {
  return withFile(path, () => looksLikeJobFile(decodeText(startOf(path))));
}
