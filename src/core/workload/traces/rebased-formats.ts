// Alibaba's and Tencent's rows are known by their Unix times. Where those were made to start at 0, no one row
// tells the format, and the columns are judged as wholes.

import { SECTOR_BYTES } from '../../base/units.ts';
import { numberOf } from './fields.ts';
import { guessTimeUnit, unixUnitOf } from './guesses.ts';
import { alibaba, looksLike, tencent, type TableFormat } from './table-formats.ts';

export interface Resemblance {
  format: TableFormat;
  /** Why the content does not settle it, or null if it does. */
  doubt: string | null;
}

/** Null unless nearly all rows have the pattern. */
function columnsOf(pattern: string, rows: string[][]): number[][] | null {
  const fitting = rows.filter((fields) => fields.length === pattern.length && looksLike(pattern, fields));
  if (fitting.length === 0 || fitting.length < 0.9 * rows.length) return null;
  return [...pattern].map((_, column) => fitting.map((fields) => numberOf(fields[column])));
}

function rises(values: number[]): boolean {
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const [up, down] = [steps.filter((step) => step > 0), steps.filter((step) => step < 0)];
  return up.length > 10 * down.length;
}

function isInSectors(value: number): boolean {
  return value % SECTOR_BYTES === 0;
}

function withTimeAssumed(format: TableFormat): TableFormat {
  const { timeUnit = 'us', ...units } = format.units;
  const reason = `${format.title}’s are, though these are not Unix times`;
  return {
    ...format,
    units,
    guess: ({ time }) => ({ timeUnit: unixUnitOf(time[0]) ? guessTimeUnit(time) : [timeUnit, reason] }),
  };
}

function asAlibaba([first, , offsets, lengths, last]: number[][]): Resemblance {
  const doubt =
    !rises(last) || rises(first)
      ? 'the time may be the first column and not the last'
      : [...offsets, ...lengths].every(isInSectors)
        ? null
        : 'the offsets and lengths may not be bytes';
  return { format: withTimeAssumed(alibaba), doubt };
}

function asTencent([, offsets, sizes]: number[][]): Resemblance {
  const doubt =
    Math.max(...offsets) <= Math.max(...sizes)
      ? 'the second column may be a device and not an offset'
      : sizes.every(isInSectors)
        ? 'the offsets and sizes may not be sectors'
        : null;
  return { format: withTimeAssumed(tencent), doubt };
}

export function resemblanceOf(rows: string[][]): Resemblance | null {
  const [likeAlibaba, likeTencent] = [columnsOf('nonnn', rows), columnsOf('nnnfn', rows)];
  return likeAlibaba ? asAlibaba(likeAlibaba) : likeTencent ? asTencent(likeTencent) : null;
}
