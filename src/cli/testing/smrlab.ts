import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs a built command, as a user would. */
export function command(name, args, input = undefined) {
  const options = { input, maxBuffer: 1 << 30, timeout: 110_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [`dist/cli/${name}.js`, ...args], options);
  return {
    status,
    bytes: stdout,
    get stdout() {
      return stdout.toString();
    },
    stderr: stderr.toString(),
  };
}

export function smrlab(...args) {
  return command('smrlab', args);
}

export function setFlags(changes) {
  return Object.entries(changes).flatMap(([path, value]) => ['--set', `${path}=${value}`]);
}

export function runJson(...args) {
  const { status, stdout, stderr } = smrlab('run', ...args, '--json');
  if (status !== 0) throw new Error(`smrlab run exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A temporary folder. `path(name, content)` names a file in it, and writes it if there is content. */
export function scratchFolder(afterAll) {
  const folder = mkdtempSync(join(tmpdir(), 'smrlab-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

/** Data that may not be copied into the project lies in a folder beside it. Tests skip it when it is absent. */
export function sharedData(name) {
  const path = join(process.env.SMRLAB_DATA ?? '../shared/data', name);
  return existsSync(path) ? path : null;
}
