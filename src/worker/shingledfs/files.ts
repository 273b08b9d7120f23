// ShingledFS for the page: the buffer cache, and the open descriptors with the copies that they see.

import { sameBytes } from '../../core/base/bytes.ts';
import { textOfBytes } from '../../core/files/commands.ts';
import type { CachedFile, Transfer } from '../../core/shingledfs/buffer-cache.ts';
import type { OpenFile } from '../../core/shingledfs/coherence/vfs.ts';
import { readBytes } from '../../core/shingledfs/file-data.ts';
import { describeOpenFile } from '../../core/shingledfs/handle-commands.ts';
import type { ShingledFs } from '../../core/shingledfs/shingledfs.ts';

const MOST_CACHED = 300;
const MOST_COPIES = 4;
const BYTES_SHOWN = 24;

export interface CachedView extends Pick<CachedFile, 'ino' | 'state' | 'refs'> {
  path: string;
  size: number;
}

/** The start of a file, as the two sides have it. */
export interface CopiesView {
  path: string;
  lower: string;
  /** Null if the page cache does not hold it. */
  page: { text: string; isDirty: boolean; isStale: boolean } | null;
  isLowerStale: boolean;
}

export interface FilesView {
  cache: {
    /** Next to be evicted first. */
    files: CachedView[];
    count: number;
    usedBytes: number;
    sizeBytes: number;
    queue: (Pick<Transfer, 'kind' | 'isStarted'> & { path: string })[];
  };
  descriptors: (Pick<OpenFile, 'access' | 'route'> & { number: number; path: string; text: string })[];
  copies: CopiesView[];
}

function copiesOf(fs: ShingledFs, ino: number): CopiesView {
  const { tables } = fs.parts;
  const lower = readBytes(fs.peek(tables.inode(ino)), 0, BYTES_SHOWN);
  const page = fs.state.vfs.pages.get(ino)?.get(0);
  const hasLowerHandle = [...fs.state.vfs.descriptors.values()].some(
    (file) => file.ino === ino && file.route === 'lower',
  );
  const start = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, lower.length);
  return {
    path: tables.pathOf(ino),
    lower: textOfBytes(lower),
    page: page
      ? {
          text: textOfBytes(start(page.bytes)),
          isDirty: page.writer > 0,
          isStale: !sameBytes(start(page.bytes), start(page.latest)),
        }
      : null,
    isLowerStale: hasLowerHandle && page !== undefined && !sameBytes(lower, start(page.latest)),
  };
}

export function filesView(fs: ShingledFs): FilesView {
  const { tables, cache } = fs.parts;
  const { files, queue, usedBytes } = cache.state;
  const descriptors = [...fs.state.vfs.descriptors].sort(([a], [b]) => a - b);
  const opened = new Set(descriptors.map(([, { ino }]) => ino));
  return {
    cache: {
      files: [...files.values()].slice(-MOST_CACHED).map(({ ino, state, refs, data }) => ({
        ino,
        state,
        refs,
        path: tables.pathOf(ino),
        size: data.size,
      })),
      count: files.size,
      usedBytes,
      sizeBytes: cache.sizeBytes,
      queue: queue.map(({ ino, kind, isStarted }) => ({ kind, isStarted, path: tables.pathOf(ino) })),
    },
    descriptors: descriptors.map(([number, file]) => ({
      number,
      path: tables.pathOf(file.ino),
      access: file.access,
      route: file.route,
      text: describeOpenFile(file),
    })),
    copies: [...opened].slice(0, MOST_COPIES).map((ino) => copiesOf(fs, ino)),
  };
}
