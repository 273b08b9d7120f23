// Copying trees between this machine and a file system's image, with their links, modes and times.

import * as disk from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { InputError } from '../core/base/errors.ts';
import { MS, SECOND } from '../core/base/units.ts';
import { printable } from '../core/files/listing.ts';
import { joinPath, type Program } from '../core/files/program.ts';
import { DEFAULT_USER } from '../core/files/users.ts';
import { warn, withFile } from './program.ts';

export interface Copied {
  files: number;
  bytes: number;
}

/** What is copied in belongs to the page's user. */
export function fillFrom(program: Program, sources: string[], folder: string): Copied {
  const copied = { files: 0, bytes: 0 };
  const firstNames = new Map<string, string>();
  function copyOne(source: string, path: string, stats: disk.Stats): void {
    const [identity, old] = [`${stats.dev} ${stats.ino}`, program.stat(path)];
    const first = firstNames.get(identity);
    if (old && old.kind !== 'directory') program.call((fs) => fs.unlink(path));
    if (stats.isDirectory()) return program.makeFolders(path);
    if (stats.isSymbolicLink()) return program.call((fs) => fs.symlink(disk.readlinkSync(source), path));
    copied.files++;
    if (first !== undefined && first !== path) return program.call((fs) => fs.link(first, path));
    program.wait((fs) => fs.checkFileSize?.(stats.size + 1));
    program.writeFile(path, disk.readFileSync(source));
    firstNames.set(identity, path);
    copied.bytes += stats.size;
  }
  function copy(source: string, path: string): void {
    const stats = withFile(source, () => disk.lstatSync(source));
    if (!stats.isFile() && !stats.isDirectory() && !stats.isSymbolicLink())
      return warn(`${printable(source)} is no file, folder or link, and is left out`);
    withFile(source, () => copyOne(source, path, stats));
    for (const name of stats.isDirectory() ? withFile(source, () => disk.readdirSync(source).sort()) : [])
      copy(join(source, name), joinPath(path, name));
    if (stats.isSymbolicLink()) return;
    const [atimeUs, mtimeUs] = [stats.atimeMs, stats.mtimeMs].map((ms) => Math.max(0, Math.round(ms * MS)));
    program.call(
      (fs) => (
        fs.chown(path, DEFAULT_USER.uid, DEFAULT_USER.gid),
        fs.chmod(path, stats.mode),
        fs.utime(path, { atimeUs, mtimeUs })
      ),
    );
  }
  program.makeFolders(folder);
  for (const source of sources) copy(source, joinPath(folder, basename(resolve(source))));
  return copied;
}

/** Nothing that exists is written to or followed, so an image cannot reach outside the folder. Set-user bits are dropped. */
export function extractTree(program: Program, from: string, folder: string): Copied {
  const copied = { files: 0, bytes: 0 };
  const all = [...program.walk(from)];
  const isFolder = all[0].stat.kind === 'directory';
  const members = all.slice(isFolder ? 1 : 0).map(({ path, stat }) => {
    const names = path
      .split('/')
      .filter(Boolean)
      .slice(isFolder ? from.split('/').filter(Boolean).length : -1);
    if (names.some((name) => name.includes(sep)))
      throw new InputError(`${printable(path)}: that cannot be a name on this system`);
    return { path, stat, target: join(folder, ...names) };
  });
  const taken = members.find(({ target }) =>
    withFile(target, () => disk.lstatSync(target, { throwIfNoEntry: false })),
  );
  if (taken) throw new InputError(`${printable(taken.target)}: it exists; extract into an empty folder`);
  withFile(folder, () => disk.mkdirSync(folder, { recursive: true }));
  const firstNames = new Map<number, string>();
  for (const { path, stat, target } of members) {
    withFile(printable(target), () => {
      const first = firstNames.get(stat.ino);
      if (stat.kind === 'directory') return disk.mkdirSync(target);
      if (stat.kind === 'symlink')
        return disk.symlinkSync(
          program.call((fs) => fs.readlink(path)),
          target,
        );
      if (stat.kind !== 'file') return warn(`${printable(path)} is a ${stat.kind}, and is left out`);
      copied.files++;
      if (first !== undefined) return disk.linkSync(first, target);
      disk.writeFileSync(target, program.readFile(path), { flag: 'wx' });
      firstNames.set(stat.ino, target);
      copied.bytes += stat.size;
    });
  }
  for (const { stat, target } of members
    .reverse()
    .filter((each) => each.stat.kind === 'file' || each.stat.kind === 'directory'))
    withFile(
      printable(target),
      () => (
        disk.utimesSync(target, stat.atimeUs / SECOND, stat.mtimeUs / SECOND),
        disk.chmodSync(target, stat.mode & 0o777)
      ),
    );
  return copied;
}
