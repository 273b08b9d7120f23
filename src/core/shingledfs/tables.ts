// Inodes and names in memory. Each change to them edits their records too; the caller commits.

import { encodeUtf8 } from '../base/text.ts';
import { FsError } from '../files/errors.ts';
import type { InodeTree } from '../files/file-system.ts';
import { logPlaceOf, ROOT_INO, type Layout } from './format/layout.ts';
import {
  encodeExtras,
  PIECE_BYTES,
  writeEntry,
  writeInode,
  writeLogRecord,
  type Attributes,
  type Extras,
} from './format/records.ts';
import type { Partition } from './partition.ts';

/** Blocks that follow one another within a band. Blocks are numbered along the whole disk. */
export interface Extent {
  block: number;
  blocks: number;
}

export interface Inode extends Attributes, Extras {
  ino: number;
  /** Of the stored version, in the file's order. */
  extents: Extent[];
  /** Its places in the entry list: its names, and the pieces of its extras. */
  names: number[];
  pieces: number[];
  /** Of a directory: the entry of each name in it. */
  children: Map<string, number>;
}

export interface Name {
  parent: number;
  ino: number;
  text: string;
}

export interface TablesState {
  inodes: Map<number, Inode>;
  /** The entries in use. A piece has no name. */
  entries: Map<number, Name | null>;
  /** None below these is free. */
  freeIno: number;
  freeEntry: number;
}

export function newInode(ino: number, attributes: Attributes): Inode {
  return {
    ...attributes,
    ino,
    target: '',
    xattrs: new Map(),
    extents: [],
    names: [],
    pieces: [],
    children: new Map(),
  };
}

export function blocksOf(extents: Extent[]): number {
  return extents.reduce((sum, { blocks }) => sum + blocks, 0);
}

export class Tables implements InodeTree<Inode> {
  constructor(
    readonly state: TablesState,
    private readonly layout: Layout,
    private readonly partition: Partition,
  ) {}

  inode(ino: number): Inode {
    const inode = this.state.inodes.get(ino);
    if (!inode) throw new FsError('ENOENT', `inode ${ino}`);
    return inode;
  }

  get root(): Inode {
    return this.inode(ROOT_INO);
  }

  namesIn({ children }: Inode): Iterable<string> {
    return children.keys();
  }

  countIn({ children }: Inode): number {
    return children.size;
  }

  private nameAt(entry: number | undefined): Name | null {
    return this.state.entries.get(entry ?? -1) ?? null;
  }

  child(directory: Inode, text: string): Inode | null {
    const name = this.nameAt(directory.children.get(text));
    return name && this.inode(name.ino);
  }

  /** The root is its own. */
  parentOf(directory: Inode): Inode {
    return this.inode(this.nameAt(directory.names.at(0))?.parent ?? ROOT_INO);
  }

  /** By its first name. */
  pathOf(ino: number): string {
    let path = '';
    for (let name; (name = this.nameAt(this.state.inodes.get(ino)?.names.at(0))); ino = name.parent)
      path = `/${name.text}${path}`;
    return ino === ROOT_INO ? path || '/' : `(deleted inode ${ino})`;
  }

  /** Before an operation changes anything. */
  checkRoom({ inodes = 0, entries = 0 }: { inodes?: number; entries?: number }): void {
    if (this.state.inodes.size + inodes >= this.layout.inodes)
      throw new FsError('ENOSPC', 'every inode is in use');
    if (this.state.entries.size + entries > this.layout.entries)
      throw new FsError('ENOSPC', 'the entry list is full');
  }

  create(attributes: Attributes): Inode {
    const { state } = this;
    while (state.inodes.has(state.freeIno)) state.freeIno++;
    const inode = newInode(state.freeIno, attributes);
    state.inodes.set(inode.ino, inode);
    this.partition.setBit(this.layout.inodeBitmap, inode.ino, true);
    return inode;
  }

  save(inode: Inode): void {
    const record = {
      ...inode,
      names: inode.names.length,
      firstBlock: inode.extents.at(0)?.block ?? 0,
      extraBytes: encodeExtras(inode).length,
    };
    writeInode(this.partition.edit(this.layout.inodeList + inode.ino), record);
  }

  /** Chains the extents from `first` up to `end` through the band log. */
  saveExtents(inode: Inode, first: number = 0, end: number = inode.extents.length): void {
    const { ino, extents } = inode;
    for (
      let i = first, fileBlock = blocksOf(extents.slice(0, first));
      i < end;
      fileBlock += extents[i++].blocks
    ) {
      const [sector, index] = logPlaceOf(this.layout, extents[i].block);
      writeLogRecord(this.partition.edit(sector), index, {
        ino,
        fileBlock,
        blocks: extents[i].blocks,
        next: extents.at(i + 1)?.block ?? 0,
      });
    }
    this.save(inode);
  }

  private takeEntry(name: Name | null): number {
    const { state } = this;
    while (state.entries.has(state.freeEntry)) state.freeEntry++;
    state.entries.set(state.freeEntry, name);
    return state.freeEntry;
  }

  private freeEntry(entry: number): void {
    this.state.entries.delete(entry);
    this.state.freeEntry = Math.min(this.state.freeEntry, entry);
    this.partition.edit(this.layout.entryList + entry).fill(0);
  }

  saveExtras(inode: Inode): void {
    const bytes = encodeExtras(inode);
    for (const entry of inode.pieces.splice(0)) this.freeEntry(entry);
    for (let place = 0; place * PIECE_BYTES < bytes.length; place++) {
      const piece = bytes.subarray(place * PIECE_BYTES, (place + 1) * PIECE_BYTES);
      inode.pieces.push(this.takeEntry(null));
      writeEntry(this.partition.edit(this.layout.entryList + inode.pieces[place]), {
        type: 'piece',
        ino: inode.ino,
        place,
        bytes: piece,
      });
    }
    this.save(inode);
  }

  addName(parent: Inode, text: string, inode: Inode): void {
    const entry = this.takeEntry({ parent: parent.ino, ino: inode.ino, text });
    parent.children.set(text, entry);
    inode.names.push(entry);
    writeEntry(this.partition.edit(this.layout.entryList + entry), {
      type: 'name',
      ino: inode.ino,
      place: parent.ino,
      bytes: encodeUtf8(text),
    });
    this.save(inode);
  }

  removeName(parent: Inode, text: string, inode: Inode): void {
    const entry = parent.children.get(text) ?? -1;
    parent.children.delete(text);
    inode.names.splice(inode.names.indexOf(entry), 1);
    this.freeEntry(entry);
    this.save(inode);
  }

  /** It has no name and no blocks left. */
  free({ ino, pieces }: Inode): void {
    for (const entry of pieces) this.freeEntry(entry);
    this.state.inodes.delete(ino);
    this.state.freeIno = Math.min(this.state.freeIno, ino);
    this.partition.edit(this.layout.inodeList + ino).fill(0);
    this.partition.setBit(this.layout.inodeBitmap, ino, false);
  }
}
