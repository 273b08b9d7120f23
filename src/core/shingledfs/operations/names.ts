// The operations on names. They touch only the unshingled partition, and each is one transaction.

import { compareNaturally, encodeUtf8 } from '../../base/text.ts';
import { refuse, WouldBlock } from '../errors.ts';
import { ROOT_INO } from '../format/layout.ts';
import { encodeExtras, PIECE_BYTES, type Kind } from '../format/records.ts';
import { Access, checkPath, isDots, type Place } from '../paths.ts';
import type { Inode } from '../tables.ts';
import type { Context } from './context.ts';

export class NameOperations {
  constructor(protected readonly context: Context) {}

  mkdir(path: string, mode: number): void {
    const { context } = this;
    context.create(context.walker(path).vacancy({ isForDirectory: true }), 'directory', mode & 0o1777);
    context.commit();
  }

  mknod(
    path: string,
    mode: number,
    kind: Exclude<Kind, 'directory' | 'symlink'> = 'file',
    rdev: number = 0,
  ): void {
    const { context } = this;
    const place = context.walker(path).vacancy({ isForDirectory: false });
    if ((kind === 'character' || kind === 'block') && context.user.uid !== 0) refuse('EPERM', path);
    context.create(place, kind, mode, rdev);
    context.commit();
  }

  symlink(target: string, path: string): void {
    const { context } = this;
    const { tables } = context.parts;
    checkPath(target);
    const place = context.walker(path).vacancy({ isForDirectory: false });
    tables.checkRoom({
      entries: 1 + Math.ceil(encodeExtras({ target, xattrs: new Map() }).length / PIECE_BYTES),
    });
    tables.saveExtras(
      Object.assign(context.create(place, 'symlink', 0o777), { target, size: encodeUtf8(target).length }),
    );
    context.commit();
  }

  readlink(path: string): string {
    const { kind, target } = this.context.walker(path).inode({ follows: false });
    return kind === 'symlink' ? target : refuse('EINVAL', path);
  }

  /** The buffer cache knows a file by its inode, so all of its names lead to the one copy there. */
  link(existing: string, path: string): void {
    const { context } = this;
    const inode = context.walker(existing).inode({ follows: false });
    const { parent, name } = context.walker(path).vacancy({ isForDirectory: false });
    if (inode.kind === 'directory') refuse('EPERM', existing);
    context.parts.tables.checkRoom({ entries: 1 });
    context.parts.tables.addName(parent, name, inode);
    context.change(inode);
    context.touch(parent);
    context.commit();
  }

  private remove({ parent, name }: Place, inode: Inode): void {
    const { context } = this;
    context.parts.tables.removeName(parent, name, inode);
    context.change(inode);
    context.touch(parent);
  }

  private removeForGood(place: Place, inode: Inode): void {
    this.remove(place, inode);
    this.context.freeIfUnused(inode);
  }

  unlink(path: string): void {
    const walker = this.context.walker(path);
    const place = walker.place();
    const inode = isDots(place.name) ? refuse('EISDIR', path) : walker.existing(place);
    if (!place.endsInSlash) walker.needToRemove(place.parent, inode);
    if (inode.kind === 'directory') refuse('EISDIR', path);
    this.removeForGood(place, inode);
    this.context.commit();
  }

  rmdir(path: string): void {
    const walker = this.context.walker(path);
    const place = walker.place();
    if (isDots(place.name))
      refuse(place.name === '' ? 'EBUSY' : place.name === '.' ? 'EINVAL' : 'ENOTEMPTY', path);
    const inode = walker.at(place) ?? refuse('ENOENT', path);
    walker.needToRemove(place.parent, inode);
    if (inode.kind !== 'directory') refuse('ENOTDIR', path);
    if (inode.children.size > 0) refuse('ENOTEMPTY', path);
    this.removeForGood(place, inode);
    this.context.commit();
  }

  private isWithin(directory: Inode, ancestor: Inode | null): boolean {
    for (let at = directory; ; at = this.context.parts.tables.parentOf(at))
      if (at === ancestor || at.ino === ROOT_INO) return at === ancestor;
  }

  rename(oldPath: string, newPath: string): void {
    const { context } = this;
    const [oldWalker, newWalker] = [context.walker(oldPath), context.walker(newPath)];
    const [from, to] = [oldWalker.place(), newWalker.place()];
    if (isDots(from.name) || isDots(to.name)) refuse('EBUSY', isDots(from.name) ? oldPath : newPath);
    const inode = oldWalker.at(from) ?? refuse('ENOENT', oldPath);
    const [replaced, isDirectory] = [newWalker.at(to), inode.kind === 'directory'];
    if (!isDirectory && (from.endsInSlash || to.endsInSlash)) refuse('ENOTDIR', oldPath);
    if (this.isWithin(to.parent, inode)) refuse('EINVAL', newPath);
    if (this.isWithin(from.parent, replaced)) refuse('ENOTEMPTY', newPath);
    if (replaced === inode) return;
    oldWalker.needToRemove(from.parent, inode);
    if (replaced) newWalker.needToRemove(to.parent, replaced);
    else newWalker.need(to.parent, Access.Write);
    if (replaced && isDirectory !== (replaced.kind === 'directory'))
      refuse(isDirectory ? 'ENOTDIR' : 'EISDIR', newPath);
    if (isDirectory && from.parent !== to.parent) oldWalker.need(inode, Access.Write);
    if (replaced?.children.size) refuse('ENOTEMPTY', newPath);
    // Programs save by writing a new file and renaming it over the old. Were the name to go first, a cut could lose both.
    if (context.parts.cache.state.files.get(inode.ino)?.state === 'storing') throw new WouldBlock();

    if (replaced) this.removeForGood(to, replaced);
    this.remove(from, inode);
    context.parts.tables.addName(to.parent, to.name, inode);
    context.touch(to.parent);
    context.commit();
  }

  opendir(path: string): number {
    const { context } = this;
    const walker = context.walker(path);
    const inode = walker.inode({ follows: true });
    if (inode.kind !== 'directory') refuse('ENOTDIR', path);
    walker.need(inode, Access.Read);
    context.checkRoomForHandle();
    return context.addHandle({ ino: inode.ino, canRead: true, canWrite: false, appends: false });
  }

  /** Without the two dot names. */
  readdir(handle: number): string[] {
    const { kind, children } = this.context.parts.tables.inode(this.context.handle(handle).ino);
    return kind === 'directory' ? [...children.keys()].sort(compareNaturally) : refuse('ENOTDIR');
  }

  releasedir(handle: number): void {
    if (this.context.parts.tables.inode(this.context.handle(handle).ino).kind !== 'directory')
      refuse('ENOTDIR');
    this.context.closeHandle(handle);
  }
}
