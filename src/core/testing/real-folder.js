// Plays a list of file operations in a real folder, and prints what each gave. It is a process of its own
// because it changes its user.

import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import process from 'node:process';
import { json } from 'node:stream/consumers';

const { folder, onlyUser, steps } = await json(process.stdin);
const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND } = fs.constants;
const open = new Map();
const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');

function describe(stats) {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : 'symlink';
  // A folder's size and link count are up to each file system.
  const own = kind === 'directory' ? [] : [stats.size, stats.nlink];
  return [kind, stats.mode & 0o7777, stats.uid, stats.gid, ...own];
}

const CALLS = {
  mkdir: (path, mode) => void fs.mkdirSync(path, mode),
  rmdir: fs.rmdirSync,
  unlink: fs.unlinkSync,
  rename: fs.renameSync,
  link: fs.linkSync,
  symlink: fs.symlinkSync,
  readlink: fs.readlinkSync,
  chmod: fs.chmodSync,
  chown: fs.chownSync,
  access: fs.accessSync,
  truncate: fs.truncateSync,
  utime: (path, seconds) => (fs.utimesSync(path, seconds, seconds), fs.statSync(path).mtimeMs / 1000),
  lstat: (path) => describe(fs.lstatSync(path)),
  stat: (path) => describe(fs.statSync(path)),
  list: (path) => fs.readdirSync(path).sort(),
  readFile: (path) => digest(fs.readFileSync(path)),
  writeFile: (path, bytes) => fs.writeFileSync(path, Buffer.from(bytes, 'base64'), { mode: 0o644 }),
  open(slot, path, { access, create, isExclusive, truncates, appends }) {
    const flags =
      { r: O_RDONLY, w: O_WRONLY, rw: O_RDWR }[access] |
      (create === undefined ? 0 : O_CREAT | (isExclusive ? O_EXCL : 0)) |
      (truncates ? O_TRUNC : 0) |
      (appends ? O_APPEND : 0);
    CALLS.close(slot);
    open.set(slot, fs.openSync(path, flags, create));
  },
  close(slot) {
    if (open.has(slot)) fs.closeSync(open.get(slot));
    open.delete(slot);
  },
  read(slot, offset, length) {
    const bytes = Buffer.alloc(length);
    return digest(bytes.subarray(0, fs.readSync(open.get(slot) ?? 999, bytes, 0, length, offset)));
  },
  write: (slot, offset, bytes) =>
    fs.writeSync(open.get(slot) ?? 999, Buffer.from(bytes, 'base64'), 0, undefined, offset),
  ftruncate: (slot, size) => fs.ftruncateSync(open.get(slot) ?? 999, size),
  fstat: (slot) => describe(fs.fstatSync(open.get(slot) ?? 999)),
  unlock: () => fs.chmodSync(folder, 0o777),
  remount: () => [...open.keys()].forEach(CALLS.close),
};

process.umask(0);
process.chdir(folder);
if (process.getuid() === 0) process.setgroups([]);
if (onlyUser) {
  process.setgid(onlyUser.gid);
  process.setuid(onlyUser.uid);
}
const results = steps.map(({ user, call, args }) => {
  if (!onlyUser) {
    process.seteuid(0);
    process.setegid(user.gid);
    process.seteuid(user.uid);
  }
  try {
    return CALLS[call](...args) ?? 'ok';
  } catch (error) {
    return error.code;
  }
});
process.stdout.write(JSON.stringify(results));
