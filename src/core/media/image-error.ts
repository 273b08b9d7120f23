import { InputError } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';

/** An on-disk structure failed a check. */
export class ImageError extends InputError {
  override name = 'ImageError';

  constructor(structure: string, sector: number, failedCheck: string) {
    super(`${structure} at byte ${sector * SECTOR_BYTES}: ${failedCheck}`);
  }
}
