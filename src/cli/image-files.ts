// Users' image files under Node. They are opened for reading only.

import { fstatSync, openSync } from 'node:fs';
import { InputError } from '../core/base/errors.ts';
import type { FindOptions } from '../core/bcache/image/find-journal.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { imagesInFile } from '../core/simulation/image-files.ts';
import { importImages, type ImportedImages, type NamedImage } from '../core/simulation/imported.ts';
import { sourceOfDescriptor } from './files.ts';
import { noteInput } from './outputs.ts';
import { withFile } from './program.ts';

function sourceOf(path: string): ByteSource {
  const file = openSync(path, 'r');
  if (!fstatSync(file).isFile()) throw new InputError('it is not a plain file');
  noteInput(path);
  const source = sourceOfDescriptor(file);
  return { ...source, read: (offset, length) => withFile(path, () => source.read(offset, length)) };
}

export function openImages(paths: string[]): NamedImage[] {
  return paths.flatMap((path) => withFile(path, () => imagesInFile(path, sourceOf(path))));
}

export function loadImages(paths: string[], options: FindOptions = {}): ImportedImages {
  return importImages(openImages(paths), options);
}
