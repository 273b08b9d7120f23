// A user's file as images: a raw image, or a tar archive of them.

import { TAR_BLOCK } from '../archive/tar-header.ts';
import { isTar, readTar } from '../archive/tar-reader.ts';
import { compressionOf } from '../base/compression.ts';
import { InputError } from '../base/errors.ts';
import { compareNaturally } from '../base/text.ts';
import { imageOfFile, wholeFile, type ByteSource } from '../media/byte-source.ts';
import type { NamedImage } from '../system/images.ts';
import { isKnownImage } from './import-images.ts';

function startOf(source: ByteSource): Uint8Array {
  return source.read(0, Math.min(TAR_BLOCK, source.sizeBytes));
}

/** Whether `imagesInFile` is the reader for it, if only to say what is wrong. */
export function looksLikeImages(name: string, source: ByteSource): boolean {
  const start = startOf(source);
  return (
    /\.img$/i.test(name) ||
    isTar(start) ||
    isKnownImage(imageOfFile(source, wholeFile(name, source.sizeBytes)))
  );
}

/** From an archive: the members that are named *.img or have a known format, in the order of their names. */
export function imagesInFile(name: string, source: ByteSource): NamedImage[] {
  const start = startOf(source);
  const tool = compressionOf(start);
  if (tool)
    throw new InputError(`it is compressed with ${tool}, and images are read in place; unpack it first`);
  if (!isTar(start)) return [{ name, image: imageOfFile(source, wholeFile(name, source.sizeBytes)) }];
  const images = readTar(source)
    .filter((file) => !/(^|\/)\._[^/]*$/.test(file.name)) // macOS keeps a file's attributes in these
    .sort((a, b) => compareNaturally(a.name, b.name))
    .map((file) => ({ name: `${name}: ${file.name}`, image: imageOfFile(source, file) }))
    .filter((member) => member.name.endsWith('.img') || isKnownImage(member.image));
  if (images.length === 0) throw new InputError('the archive holds no image');
  return images;
}
