// From a path to an inode, and who may do what to it. Checks come in the order in which Linux makes them, so
// that an operation with two faults gives the same code.

import { encodeUtf8 } from '../base/text.ts';
import { refuse } from './errors.ts';
import type { BaseInode, InodeTree, User } from './file-system.ts';

export const MAX_NAME_BYTES = 255;
export const MAX_PATH_BYTES = 4095;
const MOST_SYMLINKS = 40;
const STICKY = 0o1000;

export const Access = { Read: 4, Write: 2, Execute: 1 };

export function isDots(text: string): boolean {
  return text === '' || text === '.' || text === '..';
}

export function isValidName(text: string): boolean {
  return !isDots(text) && !/[/\0]/.test(text) && encodeUtf8(text).length <= MAX_NAME_BYTES;
}

export function checkPath(path: string): void {
  if (path === '') refuse('ENOENT', path);
  // Half of a surrogate pair has no UTF-8.
  if (/\0|\p{Cs}/u.test(path)) refuse('EINVAL', path);
  if (encodeUtf8(path).length > MAX_PATH_BYTES) refuse('ENAMETOOLONG', path);
}

/** A path's last name, and the directory that it is looked for in. The name is empty for the root. */
export interface Place<Inode> {
  parent: Inode;
  name: string;
  endsInSlash: boolean;
}

export class Walker<Inode extends BaseInode> {
  private symlinks = 0;

  /** One for each path. Every path starts at the root. */
  constructor(
    readonly tree: InodeTree<Inode>,
    readonly user: User,
    readonly path: string,
  ) {}

  may({ kind, mode, uid, gid }: Inode, access: number): boolean {
    const { user } = this;
    if (user.uid === 0)
      return (access & Access.Execute) === 0 || kind === 'directory' || (mode & 0o111) !== 0;
    return ((mode >> (user.uid === uid ? 6 : user.gid === gid ? 3 : 0)) & access) === access;
  }

  need(inode: Inode, access: number): void {
    if (!this.may(inode, access)) refuse('EACCES', this.path);
  }

  owns(inode: Inode): boolean {
    return this.user.uid === 0 || this.user.uid === inode.uid;
  }

  needToRemove(parent: Inode, inode: Inode): void {
    this.need(parent, Access.Write);
    if ((parent.mode & STICKY) !== 0 && !this.owns(parent) && !this.owns(inode)) refuse('EPERM', this.path);
  }

  /** Null if there is none. */
  at({ parent, name }: Place<Inode>): Inode | null {
    if (isDots(name)) return name === '..' ? this.tree.parentOf(parent) : parent;
    if (!isValidName(name)) refuse('ENAMETOOLONG', this.path);
    return this.tree.child(parent, name);
  }

  private walk(from: Inode, path: string): Place<Inode> {
    const names = path.split('/').filter(Boolean);
    const last = names.pop() ?? '';
    let parent = path.startsWith('/') ? this.tree.root : from;
    for (const name of names) {
      this.need(parent, Access.Execute);
      parent = this.existing(this.followed({ parent, name, endsInSlash: true }));
    }
    if (last !== '') this.need(parent, Access.Execute);
    return { parent, name: last, endsInSlash: path.endsWith('/') };
  }

  /** All but the last name. */
  place(): Place<Inode> {
    checkPath(this.path);
    return this.walk(this.tree.root, this.path);
  }

  /** Where a place leads, through any symbolic links. There may be nothing there. */
  followed(start: Place<Inode>, beforeEach?: (place: Place<Inode>) => void): Place<Inode> {
    for (let place = start; ;) {
      beforeEach?.(place);
      const inode = this.at(place);
      if (inode?.kind !== 'symlink') return place;
      if (++this.symlinks > MOST_SYMLINKS) refuse('ELOOP', this.path);
      const next = this.walk(place.parent, inode.target);
      place = { ...next, endsInSlash: next.endsInSlash || place.endsInSlash };
    }
  }

  existing(place: Place<Inode>): Inode {
    const inode = this.at(place) ?? refuse('ENOENT', this.path);
    return place.endsInSlash && inode.kind !== 'directory' ? refuse('ENOTDIR', this.path) : inode;
  }

  inode({ follows }: { follows: boolean }): Inode {
    const place = this.place();
    return this.existing(follows || place.endsInSlash ? this.followed(place) : place);
  }

  /** A place where a name can be made. */
  vacancy({ isForDirectory }: { isForDirectory: boolean }): Place<Inode> {
    const place = this.place();
    if (this.at(place)) refuse('EEXIST', this.path);
    if (place.endsInSlash && !isForDirectory) refuse('ENOENT', this.path);
    this.need(place.parent, Access.Write);
    return place;
  }
}
