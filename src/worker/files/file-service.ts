// What the page's file browser asks of the open run.

import { InputError } from '../../core/base/errors.ts';
import { formatBytes, GIB } from '../../core/base/units.ts';
import type { Upload } from '../../core/debug/story.ts';
import type { FileSystem } from '../../core/files/file-system.ts';
import { peekFile } from '../../core/files/outside.ts';
import type { UploadedFile } from '../../core/files/uploaded-file.ts';
import { noFileSystem } from '../../core/run/no-file-system.ts';
import type { Run } from '../../core/system/run.ts';

/** Uploads are held in memory. */
const MOST_UPLOAD_BYTES = GIB;

/** What the service needs of the open run. */
interface RunWithFiles {
  readonly simulation: Run;
  act(upload: Upload): string[];
}

export class FileService {
  constructor(private readonly runOf: () => RunWithFiles) {}

  private get fs(): FileSystem {
    const { fs } = this.runOf().simulation.stack;
    if (fs) return fs;
    throw new InputError(noFileSystem());
  }

  /** What can never fit is refused before anything is read. Returns one line, as a console command does. */
  async upload(files: { path: string; blob: Blob }[]): Promise<string> {
    const run = this.runOf();
    const { totalBytes, file: limit } = this.fs.uploadLimits;
    const bytes = files.reduce((sum, { blob }) => sum + blob.size, 0);
    const room = Math.min(MOST_UPLOAD_BYTES, totalBytes);
    const large = limit && files.find(({ blob }) => blob.size > limit.bytes);
    if (large)
      return `error: ${large.path} is ${formatBytes(large.blob.size)}, and ${limit.rule}. Nothing was stored.`;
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

  /** Seen from outside: no simulated time passes, and no cache is touched. */
  read(path: string): Uint8Array {
    return peekFile(this.fs, path);
  }
}
