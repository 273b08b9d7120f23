// Reading and writing under Node, where one call may do only a part.

import { closeSync, fstatSync, openSync, readSync, statSync, writeSync } from 'node:fs';
import { isTar } from '../core/archive/tar-reader.ts';
import { compressionOf } from '../core/base/compression.ts';
import { InputError } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import { KIB } from '../core/base/units.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { looksLikeJobFile } from '../core/workload/fio/job-text.ts';
import { withFile } from './program.ts';

/** Finds where reading ends, by doubling and then halving. A block device gives its size to Node in no other way. */
export function probeSize(file: number): number {
  const byte = new Uint8Array(1);
  const hasAtLeast = (size: number): boolean => {
    try {
      return readSync(file, byte, 0, 1, size - 1) === 1;
    } catch (error) {
      // A bad sector is still a part of the device.
      if ((error as NodeJS.ErrnoException).code === 'EIO') return true;
      throw error;
    }
  };
  let [reached, tooLarge] = [0, 1];
  while (hasAtLeast(tooLarge)) {
    [reached, tooLarge] = [tooLarge, 2 * tooLarge];
    if (!Number.isSafeInteger(tooLarge)) throw new InputError('its size cannot be found');
  }
  while (tooLarge - reached > 1) {
    const middle = reached + Math.floor((tooLarge - reached) / 2);
    if (hasAtLeast(middle)) reached = middle;
    else tooLarge = middle;
  }
  return reached;
}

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
  const stats = fstatSync(file);
  return { sizeBytes: stats.isBlockDevice() ? probeSize(file) : stats.size, read };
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
  const start = withFile(path, () => startOf(path));
  // An archive may begin with a job file.
  return !isTar(start) && !compressionOf(start) && looksLikeJobFile(decodeText(start));
}
