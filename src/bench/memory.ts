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

/** What each process with all these texts in its command line holds, apart from the files that it maps. */
function heldBytes(marks: string[]): number[] {
  return readdirSync('/proc')
    .filter(
      (name) => /^\d+$/.test(name) && marks.every((mark) => read(`/proc/${name}/cmdline`).includes(mark)),
    )
    .map((pid) => [...read(`/proc/${pid}/status`).matchAll(/^Rss(?:Anon|Shmem):\s+(\d+)/gm)])
    .map((matches) => matches.reduce((sum, match) => sum + Number(match[1]) * KIB, 0));
}

/** The most that those processes hold while the work goes on: together, unless `combine` says otherwise. */
export async function peakBytesDuring(
  marks: string[],
  work: () => Promise<unknown>,
  combine: (a: number, b: number) => number = (a, b) => a + b,
): Promise<number> {
  let peak = 0;
  const timer = setInterval(
    () =>
      (peak = Math.max(
        peak,
        heldBytes(marks).reduce((a, b) => combine(a, b), 0),
      )),
    100,
  );
  await work().finally(() => clearInterval(timer));
  return peak;
}
