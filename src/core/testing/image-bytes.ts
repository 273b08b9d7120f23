// Cache sets as plain bytes, for tests that change them and open them again.

import { peekBytes } from '../media/block-device.ts';
import { imageOfFile, wholeFile } from '../media/byte-source.ts';

/** The cache first. */
export function bytesOfImages(simulation) {
  return [simulation.stack.ssd, ...simulation.stack.disks].map((image) =>
    peekBytes(image, 0, image.sizeSectors),
  );
}

/** They are named image0, image1 and so on. */
export function imagesOfBytes(contents) {
  return contents.map((bytes, i) => {
    const source = {
      sizeBytes: bytes.length,
      read: (offset, length) => bytes.subarray(offset, offset + length),
    };
    return { name: `image${i}`, image: imageOfFile(source, wholeFile('', bytes.length)) };
  });
}
