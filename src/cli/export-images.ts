// Writes each device as a sparse file.

import { ftruncateSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/base/errors.ts';
import type { SparseFile } from '../core/media/image-pieces.ts';
import { exportedFiles, exportWarnings } from '../core/simulation/exports.ts';
import type { Simulation } from '../core/simulation/simulation.ts';
import { replaceFile, writeAll } from './files.ts';
import { isOpenedImage } from './image-files.ts';
import { warn, withFile } from './program.ts';

export function writeSparseFile(path: string, contents: SparseFile): void {
  replaceFile(path, (file) => {
    ftruncateSync(file, contents.sizeBytes);
    for (const piece of contents.pieces()) writeAll(file, piece.bytes(), piece.offsetBytes);
  });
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
  for (const file of exportedFiles(simulation.stack)) writeSparseFile(join(folder, file.name), file.open());
  exportWarnings(simulation.stack).forEach(warn);
}
