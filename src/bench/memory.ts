// Memory as Linux counts it.

import { readdirSync, readFileSync } from 'node:fs';
import { KIB } from '../core/base/units.ts';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return ''; // the process has ended
  }
}

/** What the processes with all these texts in their command line hold, apart from the files that they map. */
function heldBytes(marks: string[]): number {
  const processes = readdirSync('/proc').filter(
    (name) => /^\d+$/.test(name) && marks.every((mark) => read(`/proc/${name}/cmdline`).includes(mark)),
  );
  const kib = processes.flatMap((pid) => [
    ...read(`/proc/${pid}/status`).matchAll(/^Rss(?:Anon|Shmem):\s+(\d+)/gm),
  ]);
  return kib.reduce((sum, match) => sum + Number(match[1]) * KIB, 0);
}

/** The most that those processes hold together while the work goes on. */
export async function peakBytesDuring(marks: string[], work: () => Promise<unknown>): Promise<number> {
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, heldBytes(marks))), 100);
  await work().finally(() => clearInterval(timer));
  return peak;
}
