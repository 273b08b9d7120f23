import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs that is on PATH. @param {string[]} names @returns {string | undefined} */
export function findProgram(names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** The browser named by SMRLAB_CHROMIUM, or else one on PATH. @returns {string | undefined} */
export function findChromium() {
  return process.env.SMRLAB_CHROMIUM || findProgram(['chromium', 'chromium-browser', 'google-chrome']);
}
