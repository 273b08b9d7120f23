// Before a table in a known format is read: do its times make sense in that format's unit? Other tools use the same
// columns, and scripts rewrite times, so the values often give another unit away.

import { SECOND } from '../../base/units.ts';
import { isGrouped, numberOf } from './fields.ts';
import { isFileTime, medianStep, unixUnitOf } from './guesses.ts';
import { spellTimeUnit, TIME_UNITS, type TimeUnit } from './options.ts';
import type { Reading } from './reading.ts';
import type { TableFormat } from './table-formats.ts';

/** No trace is longer. */
const YEAR_US = 365 * 86400 * SECOND;

export interface TimeObjection {
  /** The unit that the values suggest. */
  unit: TimeUnit;
  reason: string;
  /** Whether it is strong enough to take that unit. */
  isClear: boolean;
}

export function objectionToTimes(
  times: string[],
  usual: TimeUnit,
  format: TableFormat,
): TimeObjection | null {
  if (times.length === 0 || format.hasSureTimes) return null;
  const hasDecimals = times.some((text) => numberOf(text) % 1 > 0 && !isGrouped(text));
  if (TIME_UNITS[usual] <= 1 && hasDecimals)
    return { unit: 's', reason: 'they have decimals', isClear: true };
  if (format.hasUptimes) return null;
  const unix = unixUnitOf(times[0]);
  if (unix === usual || (isFileTime(times[0]) && usual === '100ns')) return null;
  // A slice of a trace whose times count from 0 can look like Unix time in a longer unit.
  if (unix)
    return {
      unit: unix,
      reason: `they also look like Unix time in ${unix}`,
      isClear:
        TIME_UNITS[unix] < TIME_UNITS[usual] ||
        medianStep(times) < 2 ||
        numberOf(times[0]) * TIME_UNITS[usual] > YEAR_US,
    };
  if (isFileTime(times[0]))
    return { unit: '100ns', reason: 'they look like Windows file times', isClear: true };
  if (times.length < 6 || Number.isNaN(numberOf(times[0]))) return null;
  if (usual === '100ns') return { unit: 'us', reason: 'they are not Windows file times', isClear: false };
  return usual === 's' && !times.some((text) => /[.,]/.test(text)) && medianStep(times) >= 5
    ? { unit: 'ms', reason: 'they are whole numbers far apart', isClear: false }
    : null;
}

/** The unit in which to read the times. The user's word comes first. */
export function plausibleTimeUnit(
  times: string[],
  usual: TimeUnit,
  format: TableFormat,
  reading: Reading,
): TimeUnit {
  const objection = reading.options.timeUnit ? null : objectionToTimes(times, usual, format);
  if (!objection) return usual;
  const [taken, other] = objection.isClear ? [objection.unit, usual] : [usual, objection.unit];
  const contrast = objection.isClear
    ? `though ${format.title} has ${spellTimeUnit(usual)}:`
    : `as in ${format.title}, but`;
  reading.doubt(`Times are assumed to be ${spellTimeUnit(taken)}, ${contrast} ${objection.reason}.`, {
    label: `read the times as ${spellTimeUnit(other)}`,
    options: { timeUnit: other },
  });
  return taken;
}
