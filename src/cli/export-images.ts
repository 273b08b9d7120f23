// Writes each device as a sparse file.

import {
  closeSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/base/errors.ts';
import type { SparseFile } from '../core/media/image-pieces.ts';
import { exportedFiles, exportWarnings } from '../core/simulation/exports.ts';
import type { Simulation } from '../core/simulation/simulation.ts';
import { isOpenedImage } from './image-files.ts';
import { warn, withFile } from './program.ts';

/** An earlier file of that name is replaced only by a complete one. */
function writeSparseFile(path: string, contents: SparseFile): void {
  const partial = `${path}.${process.pid}.part`;
  const file = openSync(partial, 'wx');
  try {
    ftruncateSync(file, contents.sizeBytes);
    for (const piece of contents.pieces()) {
      const bytes = piece.bytes();
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, piece.offsetBytes + done);
    }
    renameSync(partial, path);
  } finally {
    closeSync(file);
    rmSync(partial, { force: true });
  }
}

/** Before the run, so that a bad folder does not cost it. */
export function prepareFolder(simulation: Simulation, folder: string): void {
  withFile(folder, () => mkdirSync(folder, { recursive: true }));
  for (const { name } of exportedFiles(simulation.stack)) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && isOpenedImage(stats))
      throw new InputError(
        `${join(folder, name)} is one of the images that the run starts from; export to another folder`,
      );
  }
}

/** After a power cut that has not been recovered from, the images go out as the cut left them. */
export function exportImages(simulation: Simulation, folder: string): void {
  if (!simulation.isRecovering) simulation.flush();
  for (const file of exportedFiles(simulation.stack)) {
    const path = join(folder, file.name);
    withFile(path, () => writeSparseFile(path, file.open()));
  }
  exportWarnings(simulation.stack).forEach(warn);
}
