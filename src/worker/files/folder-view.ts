// One folder of any file system, for the page's file browser.

import { compareNaturally } from '../../core/base/text.ts';
import type { FileSummary, FileSystem, Kind } from '../../core/files/file-system.ts';
import { descend } from '../../core/files/outside.ts';
import { joinPath } from '../../core/files/program.ts';

const MOST_ENTRIES = 1000;

/** A folder's size is the number of names in it. */
export interface EntryView extends FileSummary {
  name: string;
  path: string;
  kind: Kind;
  target: string;
}

export interface FolderView {
  /** The one that was asked for, or what is left of its path. */
  folder: string;
  entries: EntryView[];
  moreEntries: number;
}

export function folderView({ outside }: FileSystem, wanted: string): FolderView {
  const { tree } = outside;
  const { names, inodes } = descend(tree, wanted);
  const depth = inodes.findLastIndex(({ kind }) => kind === 'directory');
  const [folder, directory] = [`/${names.slice(0, depth).join('/')}`, inodes[depth]];
  const entries: EntryView[] = [];
  for (const name of tree.namesIn(directory)) {
    const inode = tree.child(directory, name);
    if (!inode || entries.length === MOST_ENTRIES) break;
    const [{ kind, target }, summary] = [inode, outside.summaryOf(inode)];
    const size = kind === 'directory' ? tree.countIn(inode) : summary.size;
    entries.push({ ...summary, name, path: joinPath(folder, name), kind, size, target });
  }
  const rank = ({ kind }: EntryView): number => Number(kind !== 'directory');
  entries.sort((a, b) => rank(a) - rank(b) || compareNaturally(a.name, b.name));
  return { folder, entries, moreEntries: tree.countIn(directory) - entries.length };
}
