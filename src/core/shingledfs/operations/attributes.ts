// The operations on attributes. Like names, those live on the unshingled partition.

import { encodeUtf8 } from '../../base/text.ts';
import { FsError, refuse } from '../errors.ts';
import { BLOCK_BYTES } from '../format/layout.ts';
import { encodeExtras, PIECE_BYTES, type Attributes } from '../format/records.ts';
import { Access, MAX_NAME_BYTES } from '../paths.ts';
import { blocksOf, type Inode } from '../tables.ts';
import type { FsParts } from './context.ts';
import { NameOperations } from './names.ts';

const MAX_EXTRA_BYTES = 16384;
const MAX_ID = 0xffff_fffe;
const [SET_USER, SET_GROUP, GROUP_EXECUTE] = [0o4000, 0o2000, 0o010];

export interface Stat extends Omit<Attributes, 'storedAt'> {
  ino: number;
  nlink: number;
  /** Of the stored version. */
  blocks: number;
}

export interface FsStat {
  blockBytes: number;
  blocks: number;
  freeBlocks: number;
  inodes: number;
  freeInodes: number;
  longestName: number;
}

/** While a file is in the buffer cache, its size and its time are those of the copy there. */
export function statOf({ cache, tables }: Pick<FsParts, 'cache' | 'tables'>, inode: Inode): Stat {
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
  getattr(path: string, { follows = false }: { follows?: boolean } = {}): Stat {
    return statOf(this.context.parts, this.context.walker(path).inode({ follows }));
  }

  fgetattr(handle: number): Stat {
    const { parts } = this.context;
    return statOf(parts, parts.tables.inode(this.context.handle(handle).ino));
  }

  /** The mask is a sum of `Access`; 0 asks only whether it exists. */
  access(path: string, mask: number): void {
    const walker = this.context.walker(path);
    if ((mask & ~7) !== 0) refuse('EINVAL', path);
    walker.need(walker.inode({ follows: true }), mask);
  }

  private changeAsOwner(path: string, changesOf: (inode: Inode) => Partial<Inode>): void {
    const walker = this.context.walker(path);
    const inode = walker.inode({ follows: true });
    if (!walker.owns(inode)) refuse('EPERM', path);
    this.context.change(inode, changesOf(inode));
    this.context.commit();
  }

  /** Without times it sets both to now, which anyone may do who may write to it. */
  utime(path: string, times?: { atimeUs: number; mtimeUs: number }): void {
    const { context } = this;
    const walker = context.walker(path);
    const inode = walker.inode({ follows: true });
    const { atimeUs, mtimeUs } = times ?? { atimeUs: context.nowUs, mtimeUs: context.nowUs };
    if (![atimeUs, mtimeUs].every((us) => Number.isSafeInteger(us) && us >= 0)) refuse('EINVAL', path);
    if (times && !walker.owns(inode)) refuse('EPERM', path);
    if (!walker.owns(inode)) walker.need(inode, Access.Write);
    context.change(inode, { atimeUs, mtimeUs });
    Object.assign(context.parts.cache.state.files.get(inode.ino) ?? {}, { mtimeUs });
    context.commit();
  }

  chmod(path: string, mode: number): void {
    const { user } = this.context;
    this.changeAsOwner(path, ({ gid }) => ({
      mode: mode & 0o7777 & (user.uid === 0 || user.gid === gid ? -1 : ~SET_GROUP),
    }));
  }

  /** −1 leaves one as it is. Only root gives a file away, and an owner can choose only their own group. */
  chown(path: string, newUid: number, newGid: number): void {
    const { user } = this.context;
    if (![newUid, newGid].every((id) => Number.isInteger(id) && id >= -1 && id <= MAX_ID))
      refuse('EINVAL', path);
    if (newUid === -1 && newGid === -1) return void this.getattr(path, { follows: true });
    this.changeAsOwner(path, (inode) => {
      const [uid, gid] = [newUid === -1 ? inode.uid : newUid, newGid === -1 ? inode.gid : newGid];
      if (user.uid !== 0 && (uid !== inode.uid || (gid !== inode.gid && gid !== user.gid)))
        refuse('EPERM', path);
      const lost = inode.kind === 'directory' ? 0 : SET_USER | (inode.mode & GROUP_EXECUTE ? SET_GROUP : 0);
      return { uid, gid, mode: inode.mode & ~lost };
    });
  }

  /** Only the `user.` namespace is there, which Linux allows on files and directories. */
  private withXattr(path: string, name: string, access: number): Inode {
    const walker = this.context.walker(path);
    const inode = walker.inode({ follows: true });
    if (name === '' || encodeUtf8(name).length > MAX_NAME_BYTES) refuse('ERANGE', name);
    if (inode.kind !== 'file' && inode.kind !== 'directory')
      refuse(access === Access.Write ? 'EPERM' : 'ENODATA', path);
    walker.need(inode, access);
    if (!name.startsWith('user.')) refuse('ENOTSUP', name);
    return name === 'user.' || /\0|\p{Cs}/u.test(name) ? refuse('EINVAL', name) : inode;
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
    const inode = this.withXattr(path, name, Access.Write);
    if (only === (inode.xattrs.has(name) ? 'create' : 'replace'))
      refuse(only === 'create' ? 'EEXIST' : 'ENODATA', name);
    this.saveXattrs(inode, new Map(inode.xattrs).set(name, Uint8Array.from(value)));
  }

  getxattr(path: string, name: string): Uint8Array {
    return this.withXattr(path, name, Access.Read).xattrs.get(name)?.slice() ?? refuse('ENODATA', name);
  }

  listxattr(path: string): string[] {
    return [...this.context.walker(path).inode({ follows: true }).xattrs.keys()];
  }

  removexattr(path: string, name: string): void {
    const inode = this.withXattr(path, name, Access.Write);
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
