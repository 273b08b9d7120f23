// Users' images, handed to the system whose format they have.

import { assert, InputError } from '../base/errors.ts';
import { copyOf } from '../base/plain-data.ts';
import type { Image } from '../media/block-device.ts';
import type { Findings, ImageFormat, ImageOptions, ImportedImages, NamedImage } from '../system/images.ts';
import { SYSTEMS, type Scenario } from '../systems.ts';

/** A format that cannot be imported goes first, so that its image is never taken for a damaged one of another. */
function formatOf(images: NamedImage[]): ImageFormat {
  const formats = SYSTEMS.flatMap(({ images: format }) => format ?? []).sort(
    (a, b) => Number(typeof b.import === 'string') - Number(typeof a.import === 'string'),
  );
  const format = formats.find((each) => images.some(({ image }) => each.recognises(image))) ?? formats.at(-1);
  assert(format, 'some system reads images');
  return format;
}

/** Throws if one of the images has a format that no run can start from. */
export function importerOf(images: NamedImage[]): Exclude<ImageFormat['import'], string> {
  const format = formatOf(images);
  if (typeof format.import !== 'string') return format.import;
  throw new InputError(`${images.find(({ image }) => format.recognises(image))?.name}: ${format.import}`);
}

export function importImages(images: NamedImage[], options: ImageOptions = {}): ImportedImages {
  return importerOf(images)(images, options);
}

export function checkImages(images: NamedImage[], options: ImageOptions = {}): Findings {
  return formatOf(images).check(images, options);
}

export function isKnownImage(image: Image): boolean {
  return SYSTEMS.some(({ images }) => images?.recognises(image));
}

/** `base` with the sizes and stored settings of the images. */
export function scenarioOfImages(base: Scenario, images: ImportedImages): Scenario {
  const scenario = copyOf(base);
  images.fit(scenario);
  return scenario;
}
