// Times of day, such as 09:14:05.042 or 3:02:10,03 PM. They have no date, so a long step back means a new day.

import { InputError, quote } from '../../base/errors.ts';
import { SECOND } from '../../base/units.ts';
import type { Reading } from './reading.ts';

const HOUR = 3600;
const DAY = 24 * HOUR;
/** The end of summer time sets clocks back by an hour. */
const LONGEST_STEP_BACK = HOUR + 60;

/** As Windows writes them in its languages. */
const MORNING = 'a\\.?\\s?m\\.?|上午|午前|오전|π\\.?μ\\.?|ص|SA';
const AFTERNOON = 'p\\.?\\s?m\\.?|下午|午後|오후|μ\\.?μ\\.?|م|CH';
/** A space that was saved in a legacy code page arrives as U+FFFD or a question mark. */
const HALF = `[\\s\\ufffd?]*(?:(${MORNING})|(${AFTERNOON}))?[\\s\\ufffd?]*`;
const CLOCK = new RegExp(`^${HALF}(\\d{1,2})([:.])([0-5]\\d)\\4([0-5]\\d|60)(?:[.,:](\\d+))?${HALF}$`, 'i');

export function isClockTime(text: string): boolean {
  return CLOCK.test(text);
}

/** Makes one word of a date and its time. */
export function joinDate(text: string): string {
  return text.replace(/\b(\d{4}-\d\d-\d\d) (?=\d\d:)/, '$1T');
}

/** In a table that is parted by spaces, makes one field of a time and the AM or PM after it. */
export function joinHalfOfDay(fields: string[]): string[] {
  const at = fields.findIndex(
    (text, i) => i > 0 && text.length === 2 && /^[AP]M$/i.test(text) && isClockTime(fields[i - 1]),
  );
  if (at > 0) fields[at - 1] += ` ${fields.splice(at, 1)[0]}`;
  return fields;
}

/** Reads one file's times of day, in its order. It gives microseconds, as the reading's stopwatch does. */
export function openClock(reading: Reading): (text: string, place: number) => number {
  /** The seconds that are added to a time of day, and the last sum. */
  let [base, last] = [0, NaN];
  return (text, place) => {
    const match = CLOCK.exec(text);
    if (!match) {
      const hint = /^\d+:\d\d[.,]\d$/.test(text)
        ? '; a spreadsheet has cut it short, so take the tool’s own file'
        : '';
      throw new InputError(
        `the time is ${quote(text)}, which is not a time of day such as 15:02:10.034${hint}`,
      );
    }
    const [, amBefore, pmBefore, hourText, , minute, second, fraction = '0', amAfter, pmAfter] = match;
    const isAfternoon = Boolean(pmBefore || pmAfter);
    const hasHalf = isAfternoon || Boolean(amBefore || amAfter);
    const hour = hasHalf ? (Number(hourText) % 12) + (isAfternoon ? 12 : 0) : Number(hourText);
    const seconds = hour * HOUR + Number(minute) * 60 + Number(second);
    if (Number.isNaN(last)) {
      // A merged file starts on the day that brings it nearest to the first file's start.
      reading.firstTimeOfDay ??= seconds;
      base = DAY * (1 + Math.round((reading.firstTimeOfDay - seconds) / DAY));
    } else if (base + seconds < last - LONGEST_STEP_BACK) {
      const isHalfDay = !hasHalf && hour === 1 && Math.floor((last - base) / HOUR) === 12;
      base += isHalfDay ? DAY / 2 : DAY;
      reading.tally(
        isHalfDay ? 'Taken as passing from 12 to 1 on a clock of 12 hours' : 'Taken as passing midnight',
        place,
      );
    }
    // A request from just before midnight may be printed just after it.
    const isLate = base + seconds > last + DAY - LONGEST_STEP_BACK;
    if (!isLate) last = base + seconds;
    return reading.stopwatch.ofText(`${base + seconds - (isLate ? DAY : 0)}.${fraction}`, SECOND);
  };
}
