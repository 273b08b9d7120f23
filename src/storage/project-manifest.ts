// What tells a project's file from any other. The page needs this before it loads the reader.

import { decodeUtf8 } from '../core/base/text.ts';

/** The first member of the archive, so its name is the start of the file. */
export const PROJECT_MANIFEST = 'smrlab-project.json';

export function isProjectFile(name: string, start: Uint8Array): boolean {
  return (
    decodeUtf8(start.subarray(0, PROJECT_MANIFEST.length)) === PROJECT_MANIFEST || /\.smrlab$/i.test(name)
  );
}
