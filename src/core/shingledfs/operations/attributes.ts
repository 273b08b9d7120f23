// The operations on attributes. Like names, those live on the unshingled partition.

import { checkAccess, checkChmod, checkChown, checkUtime, checkXattr } from '../../files/attribute-checks.ts';
import { FsError, refuse } from '../../files/errors.ts';
import type { FsStat, Times } from '../../files/file-system.ts';
import { Access, MAX_NAME_BYTES } from '../../files/paths.ts';
import { BLOCK_BYTES } from '../format/layout.ts';
import { encodeExtras, PIECE_BYTES, type Attributes } from '../format/records.ts';
import { blocksOf, type Inode } from '../tables.ts';
import type { FsParts } from './context.ts';
import { NameOperations } from './names.ts';

const MAX_EXTRA_BYTES = 16384;

export interface InodeStat extends Omit<Attributes, 'storedAt'> {
  ino: number;
  nlink: number;
  /** Of the stored version. */
  blocks: number;
}

/** While a file is in the buffer cache, its size and its time are those of the copy there. */
export function statOf({ cache, tables }: Pick<FsParts, 'cache' | 'tables'>, inode: Inode): InodeStat {
  const { ino, kind, mode, uid, gid, rdev, atimeUs, ctimeUs, moves, names, children, extents } = inode;
  const cached = cache.state.files.get(ino);
  const subdirectories = [...children.keys()].filter(
    (name) => tables.child(inode, name)?.kind === 'directory',
  ).length;
  const nlink =
    kind === 'directory' && (names.length > 0 || tables.parentOf(inode) === inode)
      ? 2 + subdirectories
      : names.length;
  return {
    ino,
    kind,
    mode,
    uid,
    gid,
    rdev,
    atimeUs,
    ctimeUs,
    moves,
    nlink,
    size: cached?.data.size ?? inode.size,
    mtimeUs: cached?.mtimeUs ?? inode.mtimeUs,
    blocks: blocksOf(extents),
  };
}

export class AttributeOperations extends NameOperations {
  /** Of a symbolic link itself, unless told to follow it. */
  getattr(path: string, { follows = false }: { follows?: boolean } = {}): InodeStat {
    return statOf(this.context.parts, this.context.walker(path).inode({ follows }));
  }

  fgetattr(handle: number): InodeStat {
    const { parts } = this.context;
    return statOf(parts, parts.tables.inode(this.context.handle(handle).ino));
  }

  access(path: string, mask: number): void {
    checkAccess(this.context.walker(path), mask);
  }

  utime(path: string, wanted?: Times): void {
    const { context } = this;
    const [inode, times] = checkUtime(context.walker(path), wanted, context.nowUs);
    context.change(inode, times);
    Object.assign(context.parts.cache.state.files.get(inode.ino) ?? {}, { mtimeUs: times.mtimeUs });
    context.commit();
  }

  chmod(path: string, mode: number): void {
    this.context.change(...checkChmod(this.context.walker(path), mode));
    this.context.commit();
  }

  chown(path: string, uid: number, gid: number): void {
    const change = checkChown(this.context.walker(path), uid, gid);
    if (!change) return;
    this.context.change(...change);
    this.context.commit();
  }

  private saveXattrs(inode: Inode, xattrs: Inode['xattrs']): void {
    const { tables } = this.context.parts;
    const { length } = encodeExtras({ target: '', xattrs });
    if (length > MAX_EXTRA_BYTES)
      throw new FsError('ENOSPC', `a file’s attributes may take ${MAX_EXTRA_BYTES} bytes`);
    tables.checkRoom({ entries: Math.ceil(length / PIECE_BYTES) - inode.pieces.length });
    this.context.change(inode, { xattrs });
    tables.saveExtras(inode);
    this.context.commit();
  }

  setxattr(path: string, name: string, value: Uint8Array, only?: 'create' | 'replace'): void {
    const inode = checkXattr(this.context.walker(path), name, Access.Write);
    if (only === (inode.xattrs.has(name) ? 'create' : 'replace'))
      refuse(only === 'create' ? 'EEXIST' : 'ENODATA', name);
    this.saveXattrs(inode, new Map(inode.xattrs).set(name, Uint8Array.from(value)));
  }

  getxattr(path: string, name: string): Uint8Array {
    return (
      checkXattr(this.context.walker(path), name, Access.Read).xattrs.get(name)?.slice() ??
      refuse('ENODATA', name)
    );
  }

  listxattr(path: string): string[] {
    return [...this.context.walker(path).inode({ follows: true }).xattrs.keys()];
  }

  removexattr(path: string, name: string): void {
    const inode = checkXattr(this.context.walker(path), name, Access.Write);
    const xattrs = new Map(inode.xattrs);
    if (!xattrs.delete(name)) refuse('ENODATA', name);
    this.saveXattrs(inode, xattrs);
  }

  /** Dead blocks count as free, since the cleaner can win them back. */
  statfs(path: string): FsStat {
    const { store, layout, tables } = this.context.parts;
    this.getattr(path, { follows: true });
    const [blocks, inodes] = [store.capacityBlocks, layout.inodes - 1];
    return {
      blockBytes: BLOCK_BYTES,
      blocks,
      freeBlocks: Math.max(0, blocks - store.usedBlocks),
      inodes,
      freeInodes: inodes - tables.state.inodes.size,
      longestName: MAX_NAME_BYTES,
    };
  }
}
