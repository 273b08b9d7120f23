// Installs the packages if they are missing, or if the lockfile has changed since. It runs before
// anything is installed, so it is plain JavaScript and uses Node alone.

import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

/** @param {string} path @returns {number} */
function modifiedMs(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

if (modifiedMs('node_modules/.package-lock.json') < modifiedMs('package-lock.json')) {
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts', { shell: true, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
