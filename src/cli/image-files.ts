// Users' image files and block devices under Node. They are opened for reading only.

import { closeSync, constants, openSync, statSync } from 'node:fs';
import { InputError } from '../core/base/errors.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { imagesInFile } from '../core/run/image-files.ts';
import { importImages } from '../core/run/import-images.ts';
import type { ImageOptions, ImportedImages, NamedImage } from '../core/system/images.ts';
import { sourceOfDescriptor } from './files.ts';
import { noteInput } from './outputs.ts';
import { warn, withFile } from './program.ts';

/** Linux refuses an exclusive open of a block device that is mounted, or registered with bcache. */
function isInUse(device: string): boolean {
  try {
    closeSync(openSync(device, constants.O_RDONLY | constants.O_EXCL));
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EBUSY';
  }
}

function sourceOf(path: string): ByteSource {
  const stats = statSync(path);
  if (!stats.isFile() && !stats.isBlockDevice())
    throw new InputError('it is not a plain file or a block device');
  if (stats.isBlockDevice() && isInUse(path))
    warn(`${path} is in use, so what is read from it may be out of date or look damaged; stop it first`);
  const file = openSync(path, 'r');
  noteInput(path);
  const source = sourceOfDescriptor(file);
  return { ...source, read: (offset, length) => withFile(path, () => source.read(offset, length)) };
}

export function openImages(paths: string[]): NamedImage[] {
  return paths.flatMap((path) => withFile(path, () => imagesInFile(path, sourceOf(path))));
}

export function loadImages(paths: string[], options: ImageOptions = {}): ImportedImages {
  return importImages(openImages(paths), options);
}
