// Units that a file does not state. Each guess comes with its reason, which the user is told.

import { KIB, SECTOR_BYTES } from '../../base/units.ts';
import type { Role, TimeUnit, Units } from './options.ts';
import { columnFor, normalName } from './table.ts';
import { isDate } from './timestamps.ts';

export type Guesses = { [Name in keyof Units]?: [value: Units[Name], reason: string] };

/** The years 2001 to 2096. */
export const UNIX_SECONDS = [1e9, 4e9];

function numberOf(text: string): number {
  return Number(text.replace(',', '.'));
}

export function medianStep(times: string[]): number {
  const steps = times.slice(1).map((text, i) => Math.abs(numberOf(text) - numberOf(times[i])) || 0);
  return steps.sort((a, b) => a - b).at(steps.length >> 1) ?? 0;
}

export function guessAddressUnit(values: string[]): [number, string] {
  const numbers = values.map(numberOf).filter((value) => value > 0);
  const aligned = numbers.filter((value) => value % SECTOR_BYTES === 0).length;
  return aligned >= 0.95 * numbers.length
    ? [1, 'the first values are multiples of 512']
    : [SECTOR_BYTES, 'the first values are not multiples of 512'];
}

function guessTimeUnit(times: string[]): [TimeUnit, string] {
  const first = numberOf(times[0]);
  const unix: [TimeUnit, number][] = [
    ['s', 1],
    ['ms', 1e3],
    ['us', 1e6],
    ['ns', 1e9],
  ];
  const match = unix.find(([, scale]) => first >= UNIX_SECONDS[0] * scale && first < UNIX_SECONDS[1] * scale);
  if (match) return [match[0], 'they look like Unix time in that unit'];
  if (first > 1.2e17 && first < 1.6e17) return ['100ns', 'they look like Windows file times'];
  return times.some((text) => numberOf(text) % 1 !== 0)
    ? ['s', 'they have decimals']
    : ['us', 'nothing in the file tells'];
}

function timeUnitOfName(suffix: string): TimeUnit | undefined {
  const names = { ns: /^n/, us: /^(u|micro)/, ms: /^m/, s: /^s/ };
  return (['ns', 'us', 'ms', 's'] as const).find((unit) => names[unit].test(suffix));
}

function addressUnitOfName(name: string): number | undefined {
  return /byte|(offset|size|length)b$/.test(name)
    ? 1
    : /sector/.test(name)
      ? SECTOR_BYTES
      : /ki?b$/.test(name)
        ? KIB
        : undefined;
}

/** For a table in no published format: what its column names state, and guesses at the rest. */
export function unitsOfColumns(
  names: Record<Role, string>,
  values: Record<Role, string[]>,
): { stated: Partial<Units>; guesses: Guesses } {
  const [time, op, offset, size] = [names.time, names.op, names.offset, names.size].map(normalName);
  const stated = {
    timeUnit:
      isDate(values.time.at(0) ?? '') || /^seconds?$/.test(time)
        ? 's'
        : timeUnitOfName(columnFor('time', [time])?.suffix ?? ''),
    offsetUnit: addressUnitOfName(offset),
    sizeUnit: addressUnitOfName(size),
    readFlag: /^(is)?read$/.test(op) ? 1 : /^(is)?write$/.test(op) ? 0 : undefined,
  } as const;
  const countsBlocks: [number, string] = [
    SECTOR_BYTES,
    'the column counts blocks, of a size that it does not state',
  ];
  const inBlocks = /lb[an]|blocks?(no|number|id|count)?$|blkno/;
  return {
    stated,
    guesses: {
      ...(values.time.length > 0 && { timeUnit: guessTimeUnit(values.time) }),
      offsetUnit: inBlocks.test(offset) ? countsBlocks : guessAddressUnit(values.offset),
      sizeUnit: inBlocks.test(size) ? countsBlocks : guessAddressUnit(values.size),
    },
  };
}
