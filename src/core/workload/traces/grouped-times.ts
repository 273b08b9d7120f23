// A time of `1,354` is either 1.354 or 1354. The column as a whole may tell which; if not, the user is told.

import { InputError, quote } from '../../base/errors.ts';
import { isDecimalPoint, isGrouped, numberOf } from './fields.ts';
import { TIME_UNITS, type TimeUnit } from './options.ts';
import type { Reading } from './reading.ts';

export function checkTimeGrouping(
  times: string[],
  separator: string,
  unit: TimeUnit,
  reading: Reading,
): void {
  const example = times.find(isGrouped);
  const isPlain = (text: string): boolean => /^\d{1,3}$/.test(text);
  // One time such as 0,354 or 1,35 or 1354,000 shows that the mark is a decimal one.
  if (!example || times.some((text) => !isGrouped(text) && !isPlain(text) && numberOf(text) >= 0)) return;
  const mark = example.includes(',') ? 'comma' : 'point';
  const isCertain = times.some(
    (text, i) =>
      isGrouped(text) &&
      (Number.isNaN(numberOf(text)) ||
        (isPlain(times[i - 1] ?? '') && Number(times[i - 1]) > 10 * numberOf(text))),
  );
  if (isCertain)
    throw new InputError(
      `its times, such as ${quote(example)}, have separators of thousands; save them as plain digits`,
    );
  if (isDecimalPoint(example, separator)) return;
  // As decimals, all these times would lie within a millisecond.
  if (TIME_UNITS[unit] <= 1 && !reading.options.timeUnit)
    throw new InputError(
      `in times such as ${quote(example)} the ${mark} may separate thousands or decimals; save them as plain digits, or give the unit of what stands before it (--time-unit)`,
    );
  reading.remark(
    `In times such as ${quote(example)} the ${mark} is assumed to be a decimal one. If it separates thousands, choose a unit 1,000 times as long.`,
  );
}
