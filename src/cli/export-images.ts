// Writes each device as a sparse file.

import { ftruncateSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { SparseFile } from '../core/media/image-pieces.ts';
import type { Simulation } from '../core/run/simulation.ts';
import { writeAll } from './files.ts';
import { checkOutput, replaceFile } from './outputs.ts';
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
  for (const { name } of simulation.stack.exports().files) checkOutput(join(folder, name));
}

/** After a power cut that has not been recovered from, the images go out as the cut left them. */
export function exportImages(simulation: Simulation, folder: string): void {
  if (!simulation.isRecovering) simulation.flush();
  const files = simulation.stack.exports().files;
  for (const file of files) writeSparseFile(join(folder, file.name), file.open());
  const kindOf = (name: string): string => name.replace(/\d+/, '0');
  const strays = readdirSync(folder).filter(
    (other) =>
      files.some(({ name }) => kindOf(name) === kindOf(other)) && files.every(({ name }) => name !== other),
  );
  if (strays.length > 0) warn(`${folder} also holds ${strays.join(', ')}, of another run`);
  simulation.stack.exports().warnings.forEach(warn);
}
