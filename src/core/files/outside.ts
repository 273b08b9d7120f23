// Looking at files from outside the simulation, as the page does. No time passes, and nothing changes.

import { checkAccess } from './attribute-checks.ts';
import { FsError } from './errors.ts';
import type { BaseInode, FileSystem, InodeTree } from './file-system.ts';
import { Access, Walker } from './paths.ts';

/** As far down a path as there are names. It follows no link, and asks for no permission. */
export function descend<Inode extends BaseInode>(
  tree: InodeTree<Inode>,
  path: string,
): { names: string[]; inodes: Inode[] } {
  const [names, inodes] = [[] as string[], [tree.root]];
  for (const name of path.split('/').filter(Boolean)) {
    const parent = inodes[names.length];
    const child = parent.kind === 'directory' ? tree.child(parent, name) : null;
    if (!child) break;
    names.push(name);
    inodes.push(child);
  }
  return { names, inodes };
}

/** The user who is logged in must be allowed to read it. */
export function peekFile({ outside, user }: FileSystem, path: string): Uint8Array {
  const inode = checkAccess(new Walker(outside.tree, user, path), Access.Read);
  if (inode.kind !== 'file') throw new FsError(inode.kind === 'directory' ? 'EISDIR' : 'ENXIO', path);
  return outside.bytesOf(inode);
}
