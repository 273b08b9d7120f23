// The real kernel, as the tests work it. Each call is one boot.

import { spawnSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export function toolPath(name) {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** Returns the digests that the guest printed, by name. */
function boot(tool, args) {
  const env = { ...process.env, VM_TIMEOUT: '200' };
  const { status, stdout, stderr } = spawnSync(toolPath(tool), args, { env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${tool} exited with ${status}:\n${stdout}${stderr}`);
  return Object.fromEntries([...stdout.matchAll(/^(\S+) ([0-9a-f]{64})$/gm)].map((match) => match.slice(1)));
}

/** Each volume's digest as Linux reads it. Throws unless Linux accepts the set and can go on using it. */
export function readBack(images) {
  return boot('bcache-readback', images);
}

/** Runs shell commands, with the functions of guest.sh, on images that are changed in place. */
export function inLinux(scratch, commands, images) {
  const script = [readFileSync(toolPath('guest.sh'), 'utf8'), ...commands, 'check_log', ''].join('\n');
  return boot('linux-vm', [scratch('job.sh', script), ...images]);
}

export function blankImage(path, sizeBytes) {
  writeFileSync(path, '');
  truncateSync(path, sizeBytes);
  return path;
}
