// Sees to it that the browser tests have a Chromium: the one that is there, or Debian's package when run
// as root on Debian, or Playwright's own.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { findChromium } from './find-program.js';

/** @returns {boolean} */
function isRootOnDebian() {
  return (
    process.getuid?.() === 0 &&
    existsSync('/etc/os-release') &&
    /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'))
  );
}

const chromium = findChromium();
if (!chromium) {
  const command = isRootOnDebian()
    ? 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium'
    : 'npx playwright install chromium';
  process.exitCode = spawnSync(command, { shell: true, stdio: 'inherit' }).status ?? 1;
} else if (!existsSync(chromium)) {
  console.error(`error: SMRLAB_CHROMIUM is ${chromium}, and there is no such file`);
  process.exitCode = 2;
}
