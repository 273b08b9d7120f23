// Users' image files under Node. They are opened for reading only.

import { fstatSync, openSync } from 'node:fs';
import { InputError } from '../core/base/errors.ts';
import type { FindOptions } from '../core/bcache/image/find-journal.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { imagesInFile } from '../core/simulation/image-files.ts';
import { importImages, type ImportedImages, type NamedImage } from '../core/simulation/imported.ts';
import { sourceOfDescriptor } from './files.ts';
import { withFile } from './program.ts';

const opened = new Set<string>();

function identityOf({ dev, ino }: { dev: number; ino: number }): string {
  return `${dev} ${ino}`;
}

/** Whether this process reads from the file, which must then not be replaced. */
export function isOpenedImage(stats: { dev: number; ino: number }): boolean {
  return opened.has(identityOf(stats));
}

function sourceOf(path: string): ByteSource {
  const file = openSync(path, 'r');
  const stats = fstatSync(file);
  if (!stats.isFile()) throw new InputError('it is not a plain file');
  opened.add(identityOf(stats));
  const source = sourceOfDescriptor(file);
  return { ...source, read: (offset, length) => withFile(path, () => source.read(offset, length)) };
}

export function openImages(paths: string[]): NamedImage[] {
  return paths.flatMap((path) => withFile(path, () => imagesInFile(path, sourceOf(path))));
}

export function loadImages(paths: string[], options: FindOptions = {}): ImportedImages {
  return importImages(openImages(paths), options);
}
