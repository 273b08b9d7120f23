// Packed traces for tests, made by the real tools.

import { execSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { sourceOfBytes } from '../content.ts';
import { finish, TraceFiles } from '../trace-files.ts';

export const hasPackers = ['bzip2', 'xz', 'zstd', 'pzstd', 'zip', 'tar'].every(
  (program) => !spawnSync(program, ['--help']).error,
);

/** Rows in MSR's format, one each millisecond. */
export function rowsOf(count, host = 'web', first = 0) {
  const row = (i) =>
    `${128166372000000000n + BigInt(i * 1e4)},${host},0,${i % 3 ? 'Write' : 'Read'},${((i * 7919) % 99991) * 4096},4096,${i % 977}\n`;
  return Array.from({ length: count }, (_, i) => row(first + i)).join('');
}

/** What a shell command prints, in a folder that holds these files. */
export function packed(command, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'smrlab-test-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return execSync(command, { cwd: folder, maxBuffer: 1 << 30, stdio: 'pipe' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function opened(...files) {
  const sources = files.map((bytes, i) => ({ name: `file${i}`, source: sourceOfBytes(Buffer.from(bytes)) }));
  return new TraceFiles(sources, sourceOfBytes);
}

export async function summaryOf(files, options = {}) {
  const traceFiles = files instanceof TraceFiles ? files : opened(files);
  return (await finish(traceFiles.read(options, { add() {}, clear() {} }))).summary;
}
