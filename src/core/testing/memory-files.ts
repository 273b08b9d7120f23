// The smallest file system: inodes in a map, on the shared paths and permissions, beside a RAM disk.
// It knows nothing of any other file system, so it shows that `core/files` stands alone.

import { compareNaturally, encodeUtf8 } from '../base/text.ts';
import { MIB } from '../base/units.ts';
import * as attributes from '../files/attribute-checks.ts';
import { FILE_COMMANDS } from '../files/commands.ts';
import { refuse, WouldBlock } from '../files/errors.ts';
import * as names from '../files/name-checks.ts';
import { Access, checkPath, Walker } from '../files/paths.ts';
import { DEFAULT_USER } from '../files/users.ts';
import { RAM_DISK } from './ram-disk.ts';

const [ROOM_BYTES, BLOCK_BYTES, INODES] = [16 * MIB, 4096, 1000];
/** A sync waits until this long after the last write. */
export const SYNC_US = 500;

function inodeOf(ino, kind, ownership) {
  const contents = { target: '', bytes: new Uint8Array(0), children: new Map(), xattrs: new Map() };
  return { ino, kind, ...ownership, ...contents, parent: ino, nlink: 0, atimeUs: 0, mtimeUs: 0 };
}

function newState() {
  const root = { ...inodeOf(0, 'directory', { ...DEFAULT_USER, mode: 0o755 }), nlink: 1 };
  return { user: DEFAULT_USER, inodes: [root], open: new Map(), descriptors: 0, storedUs: 0 };
}

function statOf({ ino, kind, mode, uid, gid, nlink, atimeUs, mtimeUs, bytes, target }) {
  const size = kind === 'symlink' ? encodeUtf8(target).length : bytes.length;
  return { ino, kind, mode, uid, gid, nlink, atimeUs, mtimeUs, size };
}

function memoryFileSystem(state, clock) {
  const { inodes } = state;
  const tree = {
    root: inodes[0],
    child: ({ children }, name) => inodes[children.get(name)] ?? null,
    parentOf: ({ parent }) => inodes[parent],
    namesIn: ({ children }) => children.keys(),
    countIn: ({ children }) => children.size,
  };
  const walker = (path) => new Walker(tree, state.user, path);
  const addName = ({ place: { parent, name }, inode }) => {
    parent.children.set(name, inode.ino);
    return Object.assign(inode, { parent: parent.ino, nlink: inode.nlink + 1 });
  };
  const removeName = ({ place, inode }) => void (place.parent.children.delete(place.name), inode.nlink--);
  const create = (place, kind, mode) => {
    inodes.push(inodeOf(inodes.length, kind, attributes.newOwnership(state.user, place.parent, kind, mode)));
    return addName({ place, inode: inodes.at(-1) });
  };
  const make = (path, kind, mode) =>
    create(walker(path).vacancy({ isForDirectory: kind === 'directory' }), kind, mode);
  const change = (checked) => void (checked && Object.assign(...checked));
  const xattrsOf = (path, name, access) => attributes.checkXattr(walker(path), name, access).xattrs;
  const resize = (inode, size) => {
    const bytes = new Uint8Array(size);
    bytes.set(inode.bytes.subarray(0, size));
    inode.bytes = bytes;
    state.storedUs = clock.nowUs + SYNC_US;
  };
  const opened = (descriptor, forbidden, code = 'EBADF') => {
    const file = state.open.get(descriptor) ?? refuse('EBADF');
    return file.access === forbidden ? refuse(code) : inodes[file.ino];
  };

  const calls = {
    mkdir: (path, mode) => void make(path, 'directory', mode),
    mknod: (path, mode) => void make(path, 'file', mode),
    symlink: (target, path) => void (checkPath(target), (make(path, 'symlink', 0o777).target = target)),
    readlink: (path) => names.checkReadlink(walker(path)).target,
    link: (existing, path) => void addName(names.checkLink(walker(existing), walker(path))),
    unlink: (path) => removeName(names.checkUnlink(walker(path))),
    rmdir: (path) => removeName(names.checkRmdir(walker(path))),
    rename(oldPath, newPath) {
      const { from, to, inode, replaced } = names.checkRename(walker(oldPath), walker(newPath)) ?? {};
      if (!inode) return;
      if (replaced) removeName({ place: to, inode: replaced });
      removeName({ place: from, inode });
      addName({ place: to, inode });
    },
    list: (path) => [...names.checkList(walker(path)).children.keys()].sort(compareNaturally),
    getattr: (path, { follows = false } = {}) => statOf(walker(path).inode({ follows })),
    access: (path, mask) => void attributes.checkAccess(walker(path), mask),
    utime: (path, times) => change(attributes.checkUtime(walker(path), times, Math.floor(clock.nowUs))),
    chmod: (path, mode) => change(attributes.checkChmod(walker(path), mode)),
    chown: (path, uid, gid) => change(attributes.checkChown(walker(path), uid, gid)),
    setxattr: (path, name, value) => void xattrsOf(path, name, Access.Write).set(name, value),
    getxattr: (path, name) => xattrsOf(path, name, Access.Read).get(name) ?? refuse('ENODATA', name),
    listxattr: (path) => [...walker(path).inode({ follows: true }).xattrs.keys()],
    removexattr: (path, name) =>
      void (xattrsOf(path, name, Access.Write).delete(name) || refuse('ENODATA', name)),
    statfs() {
      const [live, blocks] = [inodes.filter(({ nlink }) => nlink > 0), ROOM_BYTES / BLOCK_BYTES];
      const used = live.reduce((sum, { bytes }) => sum + Math.ceil(bytes.length / BLOCK_BYTES), 0);
      const free = { freeBlocks: blocks - used, freeInodes: INODES - live.length };
      return { blockBytes: BLOCK_BYTES, blocks, inodes: INODES, ...free, longestName: 255 };
    },
  };
  const data = {
    open(path, flags) {
      const inode = names.checkOpen(walker(path), flags, (place, mode) => create(place, 'file', mode));
      if (flags.truncates) resize(inode, 0);
      state.open.set(++state.descriptors, { ...flags, ino: inode.ino });
      return state.descriptors;
    },
    read(descriptor, offset, length) {
      const { kind, bytes } = opened(descriptor, 'w');
      return kind === 'directory' ? refuse('EISDIR') : bytes.slice(offset, offset + length);
    },
    write(descriptor, offset, bytes) {
      const inode = opened(descriptor, 'r');
      const at = state.open.get(descriptor).appends ? inode.bytes.length : offset;
      resize(inode, Math.max(inode.bytes.length, at + bytes.length));
      inode.bytes.set(bytes, at);
    },
    fgetattr: (descriptor) => statOf(opened(descriptor)),
    ftruncate: (descriptor, size) => resize(opened(descriptor, 'r', 'EINVAL'), size),
    close: (descriptor) => void (state.open.delete(descriptor) || refuse('EBADF')),
    truncate: (path, size) => resize(names.checkTruncate(walker(path)), size),
  };
  return {
    get user() {
      return state.user;
    },
    set user(user) {
      state.user = user;
    },
    calls,
    data,
    sync() {
      if (clock.nowUs < state.storedUs) throw new WouldBlock();
    },
    get nextStepUs() {
      return state.storedUs;
    },
    outside: {
      tree,
      bytesOf: ({ bytes }) => bytes.slice(),
      summaryOf: (inode) => ({ size: statOf(inode).size, places: [], cached: null }),
    },
    uploadLimits: { totalBytes: ROOM_BYTES, file: null },
  };
}

export const MEMORY_FILES = {
  ...RAM_DISK,
  filesPreset: RAM_DISK.presets[0].name,
  commands: FILE_COMMANDS,
  build(plan, saved) {
    const stack = RAM_DISK.build(plan, saved);
    stack.fs = memoryFileSystem((stack.state.files ??= newState()), plan.world.clock);
    return stack;
  },
};
