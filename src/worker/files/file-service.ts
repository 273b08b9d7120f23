// What the page's file browser asks of the open run.

import { InputError } from '../../core/base/errors.ts';
import { formatBytes, GIB } from '../../core/base/units.ts';
import type { UploadedFile } from '../../core/files/uploaded-file.ts';
import { FsError } from '../../core/shingledfs/errors.ts';
import { readBytes } from '../../core/shingledfs/file-data.ts';
import { fileSystemOf } from '../../core/shingledfs/file-program.ts';
import { BLOCK_BYTES } from '../../core/shingledfs/format/layout.ts';
import { Access } from '../../core/shingledfs/paths.ts';
import type { OpenRun } from '../open-run.ts';

/** Uploads are held in memory. */
const MOST_UPLOAD_BYTES = GIB;

export class FileService {
  constructor(private readonly runOf: () => OpenRun) {}

  /** What can never fit is refused before anything is read. Returns one line, as a console command does. */
  async upload(files: { path: string; blob: Blob }[]): Promise<string> {
    const run = this.runOf();
    const { cache, store } = fileSystemOf(run.simulation).parts;
    const bytes = files.reduce((sum, { blob }) => sum + blob.size, 0);
    const room = Math.min(MOST_UPLOAD_BYTES, store.capacityBlocks * BLOCK_BYTES);
    const large = files.find(({ blob }) => blob.size > cache.sizeBytes);
    if (large)
      return `error: ${large.path} is ${formatBytes(large.blob.size)}, and a file must fit the buffer cache of ${formatBytes(cache.sizeBytes)}. Raise fs.cache_size in Setup. Nothing was stored.`;
    if (bytes > room)
      return `error: these are ${formatBytes(bytes)}, and an upload to this disk can be at most ${formatBytes(room)}. Nothing was stored.`;
    const read: UploadedFile[] = [];
    for (const { path, blob } of files) {
      const buffer = await blob.arrayBuffer().catch(() => null);
      if (!buffer) return `error: ${path} could not be read. Nothing was stored.`;
      read.push({ path, bytes: new Uint8Array(buffer) });
    }
    if (run !== this.runOf()) throw new InputError('Another project was opened during the upload.');
    return run.act({ upload: crypto.getRandomValues(new Uint32Array(2)).join('-'), files: read })[0];
  }

  /** Seen from outside: no simulated time passes, and the buffer cache is not touched. */
  read(path: string): Uint8Array {
    const fs = fileSystemOf(this.runOf().simulation);
    const { operations } = fs.vfs;
    operations.access(path, Access.Read);
    const { ino, kind, size } = operations.getattr(path, { follows: true });
    if (kind !== 'file') throw new FsError(kind === 'directory' ? 'EISDIR' : 'ENXIO', path);
    return readBytes(fs.peek(fs.parts.tables.inode(ino)), 0, size);
  }
}
