// The operations on names. They touch only the unshingled partition, and each is one transaction.

import { compareNaturally, encodeUtf8 } from '../../base/text.ts';
import { refuse, WouldBlock } from '../../files/errors.ts';
import type { Kind } from '../../files/file-system.ts';
import {
  checkLink,
  checkList,
  checkReadlink,
  checkRename,
  checkRmdir,
  checkUnlink,
} from '../../files/name-checks.ts';
import { checkPath, type Place } from '../../files/paths.ts';
import { encodeExtras, PIECE_BYTES } from '../format/records.ts';
import type { Inode } from '../tables.ts';
import type { Context } from './context.ts';

export class NameOperations {
  constructor(protected readonly context: Context) {}

  mkdir(path: string, mode: number): void {
    const { context } = this;
    context.create(context.walker(path).vacancy({ isForDirectory: true }), 'directory', mode);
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
    return checkReadlink(this.context.walker(path)).target;
  }

  /** The buffer cache knows a file by its inode, so all of its names lead to the one copy there. */
  link(existing: string, path: string): void {
    const { context } = this;
    const { place, inode } = checkLink(context.walker(existing), context.walker(path));
    context.parts.tables.checkRoom({ entries: 1 });
    context.parts.tables.addName(place.parent, place.name, inode);
    context.change(inode);
    context.touch(place.parent);
    context.commit();
  }

  private remove({ parent, name }: Place<Inode>, inode: Inode): void {
    const { context } = this;
    context.parts.tables.removeName(parent, name, inode);
    context.change(inode);
    context.touch(parent);
  }

  private removeForGood(place: Place<Inode>, inode: Inode): void {
    this.remove(place, inode);
    this.context.freeIfUnused(inode);
  }

  unlink(path: string): void {
    const { place, inode } = checkUnlink(this.context.walker(path));
    this.removeForGood(place, inode);
    this.context.commit();
  }

  rmdir(path: string): void {
    const { place, inode } = checkRmdir(this.context.walker(path));
    this.removeForGood(place, inode);
    this.context.commit();
  }

  rename(oldPath: string, newPath: string): void {
    const { context } = this;
    const renaming = checkRename(context.walker(oldPath), context.walker(newPath));
    if (!renaming) return;
    const { from, to, inode, replaced } = renaming;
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
    const inode = checkList(context.walker(path));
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

  list(path: string): string[] {
    const handle = this.opendir(path);
    const names = this.readdir(handle);
    this.releasedir(handle);
    return names;
  }
}
