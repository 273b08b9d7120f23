// The user's own files, put into a run's file system.

import { InputError } from '../base/errors.ts';
import { formatBytes, plural } from '../base/units.ts';
import { PolicyError } from '../policy/policy.ts';
import type { Run } from '../system/run.ts';
import { programOn } from './run-program.ts';
import type { UploadedFile } from './uploaded-file.ts';

/** It stops at the first file that fails. Returns one line, as a console command does. */
export function upload(simulation: Run, files: UploadedFile[]): string[] {
  const program = programOn(simulation);
  let [stored, bytes, replaced] = [0, 0, 0];
  const summary = (): string =>
    `${plural(stored, 'file')} stored, ${formatBytes(bytes)}${replaced > 0 ? `; ${replaced} replaced` : ''}`;
  for (const file of files) {
    try {
      program.makeFolders(file.path.slice(0, file.path.lastIndexOf('/')));
      const isThere = program.stat(file.path) !== null;
      program.writeFile(file.path, file.bytes);
      [stored, bytes, replaced] = [stored + 1, bytes + file.bytes.length, replaced + Number(isThere)];
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PolicyError) throw error;
      return [`error: ${file.path}: ${error.message}. Before it, ${summary()}.`];
    }
  }
  return [`ok: ${summary()}`];
}
