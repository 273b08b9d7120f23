// What tells an assignment's files from all others. The page needs this much before it loads the rest.

import { compressionOf } from '../../core/base/compression.ts';
import { decodeText } from '../../core/base/text.ts';
import { KIB, MIB } from '../../core/base/units.ts';

export const ASSIGNMENT_KIND = 'smrlab-assignment';
export const HAND_IN_KIND = 'smrlab-hand-in';

export const MOST_ASSIGNMENT_BYTES = MIB;
/** The longest policy fits, even if every character of it is escaped. */
export const MOST_HAND_IN_BYTES = 512 * KIB;

/** It goes by the text alone, so that a file that is cut short is still known for what it was. */
export function kindOfFile(start: Uint8Array): 'assignment' | 'hand-in' | 'zip' | null {
  if (compressionOf(start) === 'zip') return 'zip';
  const found = /"kind"\s*:\s*"smrlab-(assignment|hand-in)"/.exec(decodeText(start));
  return found ? (found[1] as 'assignment' | 'hand-in') : null;
}
