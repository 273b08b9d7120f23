// Writes each device as a sparse file.

import { closeSync, ftruncateSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { SECTOR_BYTES } from '../core/base/units.ts';
import { LINUX_MIN_BUCKETS } from '../core/bcache/format/layout.ts';
import type { Image } from '../core/media/block-device.ts';
import { imagePieces } from '../core/media/image-pieces.ts';
import type { Simulation } from '../core/simulation/simulation.ts';
import { warn, withFile } from './program.ts';

/** An earlier file of that name is replaced only by a complete one. */
export function writeSparseFile(path: string, image: Image): void {
  const partial = `${path}.part`;
  withFile(path, () => {
    const file = openSync(partial, 'w');
    try {
      ftruncateSync(file, image.sizeSectors * SECTOR_BYTES);
      for (const { offsetBytes, bytes } of imagePieces(image)) {
        for (let done = 0; done < bytes.length;)
          done += writeSync(file, bytes, done, bytes.length - done, offsetBytes + done);
      }
    } catch (error) {
      rmSync(partial);
      throw error;
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  });
}

export function prepareFolder(folder: string): void {
  withFile(folder, () => mkdirSync(folder, { recursive: true }));
}

export function exportImages(simulation: Simulation, folder: string): void {
  simulation.flush();
  for (const [name, image] of simulation.stack.images) writeSparseFile(join(folder, `${name}.img`), image);
  const buckets = simulation.stack.bcache?.set.context.layout.buckets ?? Infinity;
  if (buckets < LINUX_MIN_BUCKETS)
    warn(`this cache has ${buckets} buckets, and Linux needs ${LINUX_MIN_BUCKETS}: it will refuse cache.img`);
}
