// What Linux checks before it opens a file or changes a name, in Linux's order. Each check changes nothing, and
// returns what the file system needs to go on.

import { refuse } from './errors.ts';
import type { BaseInode, OpenFlags } from './file-system.ts';
import { Access, isDots, type Place, type Walker } from './paths.ts';

export interface Named<Inode> {
  place: Place<Inode>;
  inode: Inode;
}

export function checkLink<Inode extends BaseInode>(
  existing: Walker<Inode>,
  link: Walker<Inode>,
): Named<Inode> {
  const inode = existing.inode({ follows: false });
  const place = link.vacancy({ isForDirectory: false });
  return inode.kind === 'directory' ? refuse('EPERM', existing.path) : { place, inode };
}

export function checkReadlink<Inode extends BaseInode>(walker: Walker<Inode>): Inode {
  const inode = walker.inode({ follows: false });
  return inode.kind === 'symlink' ? inode : refuse('EINVAL', walker.path);
}

export function checkUnlink<Inode extends BaseInode>(walker: Walker<Inode>): Named<Inode> {
  const place = walker.place();
  const inode = isDots(place.name) ? refuse('EISDIR', walker.path) : walker.existing(place);
  if (!place.endsInSlash) walker.needToRemove(place.parent, inode);
  return inode.kind === 'directory' ? refuse('EISDIR', walker.path) : { place, inode };
}

export function checkRmdir<Inode extends BaseInode>(walker: Walker<Inode>): Named<Inode> {
  const { path, tree } = walker;
  const place = walker.place();
  if (isDots(place.name))
    refuse(place.name === '' ? 'EBUSY' : place.name === '.' ? 'EINVAL' : 'ENOTEMPTY', path);
  const inode = walker.at(place) ?? refuse('ENOENT', path);
  walker.needToRemove(place.parent, inode);
  if (inode.kind !== 'directory') refuse('ENOTDIR', path);
  return tree.countIn(inode) > 0 ? refuse('ENOTEMPTY', path) : { place, inode };
}

function isWithin<Inode extends BaseInode>(
  { tree }: Walker<Inode>,
  directory: Inode,
  ancestor: Inode,
): boolean {
  for (let at = directory; at.ino !== ancestor.ino; at = tree.parentOf(at))
    if (at.ino === tree.root.ino) return false;
  return true;
}

export interface Renaming<Inode> {
  from: Place<Inode>;
  to: Place<Inode>;
  inode: Inode;
  replaced: Inode | null;
}

/** Null if both names are of the same inode, and so there is nothing to do. */
export function checkRename<Inode extends BaseInode>(
  source: Walker<Inode>,
  target: Walker<Inode>,
): Renaming<Inode> | null {
  const [from, to] = [source.place(), target.place()];
  if (isDots(from.name) || isDots(to.name)) refuse('EBUSY', isDots(from.name) ? source.path : target.path);
  const inode = source.at(from) ?? refuse('ENOENT', source.path);
  const [replaced, isDirectory] = [target.at(to), inode.kind === 'directory'];
  if (!isDirectory && (from.endsInSlash || to.endsInSlash)) refuse('ENOTDIR', source.path);
  if (isWithin(target, to.parent, inode)) refuse('EINVAL', target.path);
  if (replaced && isWithin(source, from.parent, replaced)) refuse('ENOTEMPTY', target.path);
  if (replaced?.ino === inode.ino) return null;
  source.needToRemove(from.parent, inode);
  if (replaced) target.needToRemove(to.parent, replaced);
  else target.need(to.parent, Access.Write);
  if (replaced && isDirectory !== (replaced.kind === 'directory'))
    refuse(isDirectory ? 'ENOTDIR' : 'EISDIR', target.path);
  if (isDirectory && from.parent.ino !== to.parent.ino) source.need(inode, Access.Write);
  if (replaced && isDirectory && target.tree.countIn(replaced) > 0) refuse('ENOTEMPTY', target.path);
  return { from, to, inode, replaced };
}

export function checkList<Inode extends BaseInode>(walker: Walker<Inode>): Inode {
  const inode = walker.inode({ follows: true });
  if (inode.kind !== 'directory') refuse('ENOTDIR', walker.path);
  walker.need(inode, Access.Read);
  return inode;
}

/** Returns the inode to open. If a file has to be made first, `make` makes it. */
export function checkOpen<Inode extends BaseInode>(
  walker: Walker<Inode>,
  { access, create, isExclusive, truncates }: OpenFlags,
  make: (place: Place<Inode>, mode: number) => Inode,
): Inode {
  const { path } = walker;
  const start = walker.place();
  const checkSlash = ({ name, endsInSlash }: Place<Inode>): void => {
    if (create !== undefined && endsInSlash && !isDots(name)) refuse('EISDIR', path);
  };
  const place =
    create !== undefined && isExclusive ? (checkSlash(start), start) : walker.followed(start, checkSlash);
  if (create !== undefined && !walker.at(place)) {
    walker.need(place.parent, Access.Write);
    return make(place, create);
  }
  const inode = walker.existing(place);
  if (create !== undefined && isExclusive) refuse('EEXIST', path);
  const writes = access !== 'r' || truncates === true;
  if (inode.kind === 'directory' && (writes || create !== undefined)) refuse('EISDIR', path);
  walker.need(inode, (access === 'w' ? 0 : Access.Read) | (writes ? Access.Write : 0));
  return inode.kind === 'file' || inode.kind === 'directory' ? inode : refuse('ENXIO', path);
}

export function checkTruncate<Inode extends BaseInode>(walker: Walker<Inode>): Inode {
  const inode = walker.inode({ follows: true });
  if (inode.kind !== 'file') refuse(inode.kind === 'directory' ? 'EISDIR' : 'EINVAL', walker.path);
  walker.need(inode, Access.Write);
  return inode;
}
