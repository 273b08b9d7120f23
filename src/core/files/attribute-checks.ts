// Who may change an inode's attributes, and what they become, by Linux's rules. No check changes anything.

import { encodeUtf8 } from '../base/text.ts';
import { refuse } from './errors.ts';
import type { BaseInode, Kind, Times, User } from './file-system.ts';
import { Access, MAX_NAME_BYTES, type Walker } from './paths.ts';

const MAX_ID = 0xffff_fffe;
const [SET_USER, SET_GROUP, GROUP_EXECUTE] = [0o4000, 0o2000, 0o010];

type Ownership = Pick<BaseInode, 'mode' | 'uid' | 'gid'>;

/** Of a new inode. In a directory that has the set-group bit, the group is the directory's. */
export function newOwnership(user: User, parent: BaseInode, kind: Kind, mode: number): Ownership {
  const inherited = parent.mode & SET_GROUP;
  return {
    mode: kind === 'directory' ? (mode & 0o1777) | inherited : mode & 0o7777,
    uid: user.uid,
    gid: inherited ? parent.gid : user.gid,
  };
}

/** The mask is a sum of `Access`; 0 asks only whether it exists. */
export function checkAccess<Inode extends BaseInode>(walker: Walker<Inode>, mask: number): Inode {
  if ((mask & ~7) !== 0) refuse('EINVAL', walker.path);
  const inode = walker.inode({ follows: true });
  walker.need(inode, mask);
  return inode;
}

function owned<Inode extends BaseInode>(walker: Walker<Inode>): Inode {
  const inode = walker.inode({ follows: true });
  return walker.owns(inode) ? inode : refuse('EPERM', walker.path);
}

/** Without times it sets both to now, which anyone may do who may write to it. */
export function checkUtime<Inode extends BaseInode>(
  walker: Walker<Inode>,
  times: Times | undefined,
  nowUs: number,
): [Inode, Times] {
  const inode = walker.inode({ follows: true });
  const { atimeUs, mtimeUs } = times ?? { atimeUs: nowUs, mtimeUs: nowUs };
  if (![atimeUs, mtimeUs].every((us) => Number.isSafeInteger(us) && us >= 0)) refuse('EINVAL', walker.path);
  if (times && !walker.owns(inode)) refuse('EPERM', walker.path);
  if (!walker.owns(inode)) walker.need(inode, Access.Write);
  return [inode, { atimeUs, mtimeUs }];
}

export function checkChmod<Inode extends BaseInode>(
  walker: Walker<Inode>,
  mode: number,
): [Inode, Pick<Ownership, 'mode'>] {
  const [{ user }, inode] = [walker, owned(walker)];
  return [inode, { mode: mode & 0o7777 & (user.uid === 0 || user.gid === inode.gid ? -1 : ~SET_GROUP) }];
}

/**
 * −1 leaves one as it is, and with two of them there is nothing to do. Only root gives a file away, and an owner
 * can choose only their own group.
 */
export function checkChown<Inode extends BaseInode>(
  walker: Walker<Inode>,
  newUid: number,
  newGid: number,
): [Inode, Ownership] | null {
  const { user, path } = walker;
  if (![newUid, newGid].every((id) => Number.isInteger(id) && id >= -1 && id <= MAX_ID))
    refuse('EINVAL', path);
  if (newUid === -1 && newGid === -1) return (walker.inode({ follows: true }), null);
  const inode = owned(walker);
  const [uid, gid] = [newUid === -1 ? inode.uid : newUid, newGid === -1 ? inode.gid : newGid];
  if (user.uid !== 0 && (uid !== inode.uid || (gid !== inode.gid && gid !== user.gid))) refuse('EPERM', path);
  const lost = inode.kind === 'directory' ? 0 : SET_USER | (inode.mode & GROUP_EXECUTE ? SET_GROUP : 0);
  return [inode, { uid, gid, mode: inode.mode & ~lost }];
}

/** Only the `user.` namespace is there, which Linux allows on files and directories. */
export function checkXattr<Inode extends BaseInode>(
  walker: Walker<Inode>,
  name: string,
  access: number,
): Inode {
  const inode = walker.inode({ follows: true });
  if (name === '' || encodeUtf8(name).length > MAX_NAME_BYTES) refuse('ERANGE', name);
  if (inode.kind !== 'file' && inode.kind !== 'directory')
    refuse(access === Access.Write ? 'EPERM' : 'ENODATA', walker.path);
  walker.need(inode, access);
  if (!name.startsWith('user.')) refuse('ENOTSUP', name);
  return name === 'user.' || /\0|\p{Cs}/u.test(name) ? refuse('EINVAL', name) : inode;
}
