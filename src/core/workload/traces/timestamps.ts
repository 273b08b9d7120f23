// Timestamps can have more digits than a double holds: a Windows file time has 18. So each is read in two
// parts, and only its distance from the first one becomes a number.

import { InputError, quote } from '../../base/errors.ts';
import { isGrouped } from './fields.ts';

const LOW_DIGITS = 9;
const LOW = 1e9;
const MOST_DIGITS = 24;
const DECIMAL = /^\+?(\d*)(?:[.,](\d*))?(?:e([+-]?\d{1,2}))?$/i;
const DATE = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)([.,]\d+)?\s*(?:Z|UTC|([+-])(\d\d):?(\d\d))?$/i;

export function isDate(text: string): boolean {
  return DATE.test(text);
}

/** Seconds from 1 March of the year 0, as a decimal. */
function secondsOfDate(match: RegExpExecArray): string {
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const days = years * 365 + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day;
  const zoneMinutes = match[8] ? Number(`${match[8]}1`) * (Number(match[9]) * 60 + Number(match[10])) : 0;
  return `${((days * 24 + hour) * 60 + minute - zoneMinutes) * 60 + second}${match[7] ?? ''}`;
}

function digitsOfTime(text: string): [whole: string, fraction: string] {
  const match = DECIMAL.exec(text);
  const date = match ? null : DATE.exec(text);
  if (date) return digitsOfTime(secondsOfDate(date));
  const [, whole = '', fraction = '', exponent] = match ?? [];
  if (!match && isGrouped(text))
    throw new InputError(`the timestamp is ${quote(text)}; save it without separators of thousands`);
  if (whole + fraction === '' || whole.length > MOST_DIGITS)
    throw new InputError(`the timestamp is ${quote(text)}, which is not a number from 0 or an ISO date`);
  if (!exponent) return [whole, fraction];
  const [digits, point] = [whole + fraction, whole.length + Number(exponent)];
  if (point > digits.length && point > 6)
    throw new InputError(
      `the timestamp is ${quote(text)}, which has been rounded; save it with all its digits`,
    );
  if (point <= 0) return ['', '0'.repeat(-point) + digits];
  return [digits.slice(0, point).padEnd(point, '0'), digits.slice(point)];
}

function nanosecondsOf(high: number, low: number, fraction: number, unitUs: number): bigint {
  const unitNs = Math.round(unitUs * 1000);
  return (BigInt(high) * BigInt(LOW) + BigInt(low)) * BigInt(unitNs) + BigInt(Math.round(fraction * unitNs));
}

export class Stopwatch {
  private origin: [high: number, low: number, fraction: number, unitUs: number] | null = null;

  /** Microseconds, to the nanosecond, from the first call to `high × 10⁹ + low + fraction` units. */
  private elapsedUs(high: number, low: number, fraction: number, unitUs: number): number {
    const origin = (this.origin ??= [high, low, fraction, unitUs]);
    // Merged files may differ in their units.
    if (unitUs !== origin[3])
      return Number(nanosecondsOf(high, low, fraction, unitUs) - nanosecondsOf(...origin)) / 1000;
    const units = (high - origin[0]) * LOW + (low - origin[1]) + (fraction - origin[2]);
    return Math.round(units * unitUs * 1000) / 1000;
  }

  ofText(text: string, unitUs: number): number {
    const [whole, fraction] = digitsOfTime(text);
    const [high, low] = [Number(whole.slice(0, -LOW_DIGITS)), Number(whole.slice(-LOW_DIGITS))];
    return this.elapsedUs(high, low, fraction ? Number(`.${fraction}`) : 0, unitUs);
  }

  ofTicks(ticks: bigint, unitUs: number): number {
    return this.elapsedUs(Number(ticks / 1_000_000_000n), Number(ticks % 1_000_000_000n), 0, unitUs);
  }
}
