// Shell-like commands for any file system. Paths start at its root.

import { InputError, quote } from '../base/errors.ts';
import { decodeUtf8, encodeUtf8 } from '../base/text.ts';
import { formatBytes, formatCount, parseSize, plural } from '../base/units.ts';
import type { ConsoleCommand } from '../system/command.ts';
import type { Run } from '../system/run.ts';
import { Stack } from '../system/stack.ts';
import type { Words } from '../system/words.ts';
import { listingLine, printable, statLines } from './listing.ts';
import { joinPath, type Program } from './program.ts';
import { onlookerOn, programOn, type FileSystemOf } from './run-program.ts';

const MOST_BYTES_SHOWN = 2048;

type Parser<Built extends Stack> = (
  words: Words,
) => (program: Program<FileSystemOf<Built>>) => string[] | void;

export function fileCommand<Built extends Stack = Stack>(
  usage: string,
  help: string,
  parse: Parser<Built>,
  { isPassive = false }: { isPassive?: boolean } = {},
): ConsoleCommand<Run<Built>> {
  return {
    usage,
    help,
    needsFiles: true,
    isPassive: () => isPassive,
    parse(words, { simulation }) {
      const action = parse(words);
      return () => action(isPassive ? onlookerOn(simulation) : programOn(simulation)) ?? ['ok'];
    },
  };
}

/** A command that takes one path, or two. */
function onPaths(
  usage: string,
  help: string,
  act: (program: Program, ...paths: string[]) => string[] | void,
  options?: { isPassive: boolean },
): ConsoleCommand {
  const parse: Parser<Stack> = (words) => {
    const paths = usage
      .split(' ')
      .slice(1)
      .map((name) => words.take(name));
    return (program) => act(program, ...paths);
  };
  return fileCommand(usage, help, parse, options);
}

export function textOfBytes(bytes: Uint8Array): string {
  return decodeUtf8(bytes.subarray(0, MOST_BYTES_SHOWN)).replace(/(?!\n)\p{Cc}/gu, '·');
}

/** Into a folder, a file goes under its own name. */
function targetOf(program: Program, from: string, to: string): string {
  return program.stat(to, true)?.kind === 'directory'
    ? joinPath(to, from.split('/').filter(Boolean).at(-1) ?? '')
    : to;
}

function list(program: Program, path: string): string[] {
  const line = (name: string, own: string): string => {
    const stat = program.call((fs) => fs.getattr(own));
    return listingLine(name, stat, stat.kind === 'symlink' ? program.call((fs) => fs.readlink(own)) : null);
  };
  if (program.call((fs) => fs.getattr(path)).kind !== 'directory') return [line(path, path)];
  const names = program.list(path);
  return names.length > 0 ? names.map((name) => line(name, joinPath(path, name))) : ['(empty)'];
}

function idsOf(words: Words): [uid: number, gid: number | null] {
  const text = words.take('UID');
  const [, uid, gid] = /^(\d{1,9})(?::(\d{1,9}))?$/.exec(text) ?? [];
  if (uid) return [Number(uid), gid ? Number(gid) : null];
  throw new InputError(`${quote(text)} is not a number, or two like 1000:100`);
}

const PASSIVE = { isPassive: true };

export const FILE_COMMANDS: Record<string, ConsoleCommand> = {
  ls: fileCommand(
    'ls [PATH]',
    'list a folder',
    (words) => {
      const path = words.isEmpty ? '/' : words.take('PATH');
      return (program) => list(program, path);
    },
    PASSIVE,
  ),
  stat: onPaths(
    'stat PATH',
    'print a file’s size, owner, permissions and time',
    (program, path) => statLines(program.call((fs) => fs.getattr(path))),
    PASSIVE,
  ),
  df: fileCommand(
    'df',
    'print how much room is used and free on the disk',
    () => (program) => {
      const { blockBytes, blocks, freeBlocks, inodes, freeInodes } = program.call((fs) => fs.statfs('/'));
      return [
        `${formatBytes(freeBlocks * blockBytes)} of ${formatBytes(blocks * blockBytes)} free; ${formatCount(freeInodes)} of ${plural(inodes, 'inode')} free`,
      ];
    },
    PASSIVE,
  ),
  cat: onPaths('cat PATH', 'print the start of a file', (program, path) => {
    const bytes = program.readFile(path);
    return [
      ...textOfBytes(bytes).replace(/\n$/, '').split('\n'),
      ...(bytes.length > MOST_BYTES_SHOWN ? [`… of ${plural(bytes.length, 'byte')}`] : []),
    ];
  }),
  echo: fileCommand('echo TEXT >|>> PATH', 'write a line to a file, or append one', (words) => {
    const text = words.takeUntil(['>', '>>']).join(' ');
    const [appends, path] = [words.take('> or >>') === '>>', words.take('PATH')];
    return (program) => program.writeFile(path, encodeUtf8(`${text}\n`), { appends });
  }),
  touch: onPaths('touch PATH', 'make an empty file, or set a file’s times to now', (program, path) =>
    program.call((fs) => (program.stat(path) ? fs.utime(path) : fs.mknod(path, 0o644))),
  ),
  mkdir: fileCommand('mkdir [-p] PATH', 'make a folder; with -p, also those above it', (words) => {
    const [withParents, path] = [words.accept('-p'), words.take('PATH')];
    return (program) =>
      withParents ? program.makeFolders(path) : program.call((fs) => fs.mkdir(path, 0o755));
  }),
  rmdir: onPaths('rmdir PATH', 'remove an empty folder', (program, path) =>
    program.call((fs) => fs.rmdir(path)),
  ),
  rm: fileCommand('rm [-r] PATH', 'delete a file; with -r, a folder and everything in it', (words) => {
    const [isRecursive, path] = [words.accept('-r'), words.take('PATH')];
    return (program) => (isRecursive ? program.removeTree(path) : program.call((fs) => fs.unlink(path)));
  }),
  mv: fileCommand('mv [-n] FROM TO', 'rename or move a file; with -n, only if TO does not exist', (words) => {
    const [keeps, from, to] = [words.accept('-n'), words.take('FROM'), words.take('TO')];
    return (program) => {
      if (keeps && program.stat(to)) throw new InputError(`EEXIST: it exists (${quote(to)})`);
      const target = targetOf(program, from, to);
      program.call((fs) => fs.rename(from, target));
    };
  }),
  cp: onPaths('cp FROM TO', 'copy a file', (program, from, to) =>
    program.writeFile(targetOf(program, from, to), program.readFile(from)),
  ),
  ln: fileCommand(
    'ln [-s] TARGET PATH',
    'give a file a second name (a hard link); with -s, make a symbolic link to it',
    (words) => {
      const [isSymbolic, target, path] = [words.accept('-s'), words.take('TARGET'), words.take('PATH')];
      return (program) =>
        program.call((fs) => (isSymbolic ? fs.symlink(target, path) : fs.link(target, path)));
    },
  ),
  truncate: fileCommand(
    'truncate SIZE PATH',
    'cut a file down to SIZE, or lengthen it with zeros',
    (words) => {
      const [size, path] = [parseSize(words.take('SIZE')), words.take('PATH')];
      return (program) => (
        program.wait(({ data }) => data.truncate(path, size)),
        program.wait((fs) => fs.sync())
      );
    },
  ),
  chmod: fileCommand(
    'chmod MODE PATH',
    'set a file’s permissions, as an octal number such as 644',
    (words) => {
      const [mode, path] = [words.take('MODE'), words.take('PATH')];
      if (!/^[0-7]{1,4}$/.test(mode)) throw new InputError(`${quote(mode)} is not a mode like 644`);
      return (program) => program.call((fs) => fs.chmod(path, parseInt(mode, 8)));
    },
  ),
  chown: fileCommand('chown UID[:GID] PATH', 'set a file’s owner and group', (words) => {
    const [[uid, gid], path] = [idsOf(words), words.take('PATH')];
    return (program) => program.call((fs) => fs.chown(path, uid, gid ?? -1));
  }),
  su: fileCommand('su UID[:GID]', 'go on as that user; 0 is root, and at first you are 1000', (words) => {
    const [uid, gid] = idsOf(words);
    return (program) => program.wait((fs) => void (fs.user = { uid, gid: gid ?? uid }));
  }),
  getfattr: onPaths(
    'getfattr PATH',
    'list a file’s extended attributes, which are named notes kept with it',
    (program, path) => {
      const lines = program.call((fs) =>
        fs.listxattr(path).map((name) => `${printable(name)}=${textOfBytes(fs.getxattr(path, name))}`),
      );
      return lines.length > 0 ? lines : ['(none)'];
    },
    PASSIVE,
  ),
  setfattr: fileCommand(
    'setfattr PATH NAME [VALUE]',
    'set an extended attribute, such as user.note, or remove it',
    (words) => {
      const [path, name, value] = [
        words.take('PATH'),
        words.take('NAME'),
        words.isEmpty ? null : words.rest(),
      ];
      return (program) =>
        program.call((fs) =>
          value === null ? fs.removexattr(path, name) : fs.setxattr(path, name, encodeUtf8(value)),
        );
    },
  ),
};
