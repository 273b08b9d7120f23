// fio's logs of latency, bandwidth and IOPS are mistaken for its iolog, and by chance fit other formats' columns.

import { InputError } from '../../base/errors.ts';
import type { Line } from '../../base/text.ts';
import { SECTOR_BYTES } from '../../base/units.ts';

/** A time, a value, a direction, a size, with log_offset=1 an offset, and a priority. */
const ROW = /^\d+, (\d+), [012], (\d+)(, \d+)?, (?:[01]|0x[\da-f]+)$/;

export function refuseFioLog(sample: Line[]): void {
  const rows = sample.flatMap(({ text }) => {
    const [, value, size, offset] = ROW.exec(text.trim()) ?? [];
    return Number(size) % SECTOR_BYTES === 0 ? [{ value, isPlaced: Boolean(offset) && size !== '0' }] : [];
  });
  if (rows.length < sample.length || new Set(rows.map(({ value }) => value)).size < 2) return;
  const advice = rows[0].isPlaced
    ? 'to play it, name its columns, which are a time in ms, a value, an op (0 is a read), a size and an offset (--columns time=1,op=3,size=4,offset=5 --read-flag 0 --time-unit ms)'
    : 'it has no offsets, so record the job with --write_iolog';
  throw new InputError(`this is fio’s log of latency, bandwidth or IOPS; ${advice}`);
}
