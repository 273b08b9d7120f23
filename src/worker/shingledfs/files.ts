// ShingledFS for the page: one folder, the buffer cache, and the open descriptors with the copies that they see.

import { sameBytes } from '../../core/base/bytes.ts';
import { compareNaturally } from '../../core/base/text.ts';
import { textOfBytes } from '../../core/files/commands.ts';
import type { Kind } from '../../core/files/file-system.ts';
import { joinPath } from '../../core/files/program.ts';
import type { CachedFile, Transfer } from '../../core/shingledfs/buffer-cache.ts';
import type { OpenFile } from '../../core/shingledfs/coherence/vfs.ts';
import { readBytes } from '../../core/shingledfs/file-data.ts';
import { ROOT_INO } from '../../core/shingledfs/format/layout.ts';
import { describeOpenFile } from '../../core/shingledfs/handle-commands.ts';
import type { ShingledFs } from '../../core/shingledfs/shingledfs.ts';
import type { Inode } from '../../core/shingledfs/tables.ts';

const MOST_ENTRIES = 1000;
const MOST_CACHED = 300;
const MOST_COPIES = 4;
const BYTES_SHOWN = 24;

export interface EntryView {
  name: string;
  path: string;
  kind: Kind;
  /** Of a folder, the names in it. */
  size: number;
  target: string;
  bands: number[];
  cached: CachedFile['state'] | null;
}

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
  /** The one that was asked for, or what is left of its path. */
  folder: string;
  entries: EntryView[];
  moreEntries: number;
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

/** As far down a path as there are names. It follows no link, and asks for no permission. */
export function descend(
  { parts: { tables } }: ShingledFs,
  path: string,
): { names: string[]; inodes: Inode[] } {
  const [names, inodes] = [[] as string[], [tables.inode(ROOT_INO)]];
  for (const name of path.split('/').filter(Boolean)) {
    const child = tables.child(inodes[names.length], name);
    if (!child) break;
    names.push(name);
    inodes.push(child);
  }
  return { names, inodes };
}

export function bandsOfFile({ parts }: ShingledFs, { extents }: Inode): number[] {
  return [...new Set(extents.map(({ block }) => Math.floor(block / parts.layout.blocksPerBand)))];
}

function folderView(fs: ShingledFs, wanted: string): Pick<FilesView, 'folder' | 'entries' | 'moreEntries'> {
  const { names, inodes } = descend(fs, wanted);
  const depth = inodes.findLastIndex(({ kind }) => kind === 'directory');
  const [folder, directory] = [`/${names.slice(0, depth).join('/')}`, inodes[depth]];
  const entries: EntryView[] = [];
  for (const name of directory.children.keys()) {
    const inode = fs.parts.tables.child(directory, name);
    if (!inode || entries.length === MOST_ENTRIES) break;
    const { kind, target } = inode;
    const cached = fs.state.cache.files.get(inode.ino);
    const size = kind === 'directory' ? inode.children.size : (cached?.data.size ?? inode.size);
    const [path, bands] = [joinPath(folder, name), bandsOfFile(fs, inode)];
    entries.push({ name, path, kind, size, target, bands, cached: cached?.state ?? null });
  }
  const rank = ({ kind }: EntryView): number => Number(kind !== 'directory');
  entries.sort((a, b) => rank(a) - rank(b) || compareNaturally(a.name, b.name));
  return { folder, entries, moreEntries: directory.children.size - entries.length };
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

export function filesView(fs: ShingledFs, folder: string): FilesView {
  const { tables, cache } = fs.parts;
  const { files, queue, usedBytes } = cache.state;
  const descriptors = [...fs.state.vfs.descriptors].sort(([a], [b]) => a - b);
  const opened = new Set(descriptors.map(([, { ino }]) => ino));
  return {
    ...folderView(fs, folder),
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
