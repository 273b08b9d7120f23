// The text files here were recorded from Linux 6.12 and its tools, apart from status.txt, which is in the layout of bcache-status.

import { readFileSync } from 'node:fs';
import { machineOf } from '../machine.ts';
import { readReports } from '../reports/reports.ts';

export function sample(name) {
  return readFileSync(new URL(`./${name}.txt`, import.meta.url), 'utf8');
}

export function machine(text, options = {}) {
  return machineOf(readReports(text), options);
}

/** The lines of `blkzone report` for these zones of a disk with 256 MiB zones, the first 524 of them conventional. */
export function blkzone(from, to) {
  return Array.from({ length: to - from }, (_, i) => {
    const kind = from + i < 524 ? '0(nw) [type: 1(CONVENTIONAL)]' : '1(em) [type: 2(SEQ_WRITE_REQUIRED)]';
    const start = ((from + i) * 0x80000).toString(16).padStart(9, '0');
    return `  start: 0x${start}, len 0x080000, cap 0x080000, wptr 0x000000 reset:0 non-seq:0, zcond: ${kind}\n`;
  }).join('');
}
