// The files that a command writes. None may be one that it reads.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../core/base/errors.ts';
import { withFile } from './program.ts';

const inputs = new Set<string>();

/** A block device can have several nodes. */
function identityOf(stats: Stats): string {
  return stats.isBlockDevice() ? `device ${stats.rdev}` : `${stats.dev} ${stats.ino}`;
}

export function noteInput(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() || stats?.isBlockDevice()) inputs.add(identityOf(stats));
}

/** After the inputs are read and before the work, so that a bad name does not cost it. */
export function checkOutput(path: string): void {
  withFile(path, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new InputError('it is a folder');
    if (stats && inputs.has(identityOf(stats)))
      throw new InputError('it is one of the files that the run starts from; write to another');
    accessSync(stats ? path : dirname(path), constants.W_OK);
  });
}

/** An earlier file is replaced only by a complete one. It keeps its permissions, and symbolic links to it hold. */
export function replaceFile(path: string, fill: (file: number) => void): void {
  withFile(path, () => {
    const earlier = statSync(path, { throwIfNoEntry: false });
    if (earlier && !earlier.isFile()) throw new InputError('it is not a plain file');
    if (earlier) accessSync(path, constants.W_OK);
    const target = earlier ? realpathSync(path) : path;
    const partial = `${target}.${process.pid}.part`;
    const file = openSync(partial, 'wx');
    try {
      if (earlier) fchmodSync(file, earlier.mode);
      fill(file);
      renameSync(partial, target);
    } finally {
      closeSync(file);
      rmSync(partial, { force: true });
    }
  });
}

/** Also to a pipe, a terminal, or the file that this command's output goes to. */
export function writeText(path: string, text: string): void {
  const earlier = withFile(path, () => statSync(path, { throwIfNoEntry: false }));
  const stream =
    earlier &&
    [process.stdout, process.stderr].find(({ fd }) => identityOf(fstatSync(fd)) === identityOf(earlier));
  if (stream) stream.write(text);
  else if (earlier && !earlier.isFile()) withFile(path, () => writeFileSync(path, text));
  else replaceFile(path, (file) => writeFileSync(file, text));
}
