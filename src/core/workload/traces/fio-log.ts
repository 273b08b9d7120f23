// fio's logs of latency, bandwidth and IOPS are mistaken for its iolog, and by chance fit other formats' columns.

import { InputError } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { exactRow, fitsFioLog, hasOffset } from './fio-log-rows.ts';

export function refuseFioLog(sample: Line[]): void {
  const rows = sample.map(({ text }) => exactRow(text.trim()));
  if (!fitsFioLog(rows)) return;
  const advice = rows.some(hasOffset)
    ? 'to play it, name its columns, which are a time in ms, a value, an op (0 is a read), a size and an offset (--columns time=1,op=3,size=4,offset=5 --read-flag 0 --time-unit ms)'
    : 'it has no offsets, so record the job with --write_iolog';
  throw new InputError(
    `this is fio’s log of latency, bandwidth or IOPS; ${advice}. To lay a latency log over a simulated run, drop it on the page’s charts`,
  );
}
