// Units that a file does not state. Each guess comes with its reason, which the user is told.

import { guessAddressUnits, statedAddressUnit } from './address-units.ts';
import { columnsFor, normalName } from './column-names.ts';
import { numberOf } from './fields.ts';
import type { Role, TimeUnit, Units } from './options.ts';
import { isDate } from './timestamps.ts';

export type Guesses = { [Name in keyof Units]?: [value: Units[Name], reason: string] };

/** The years 2001 to 2096. */
export const UNIX_SECONDS = [1e9, 4e9];

export function medianStep(times: string[]): number {
  const steps = times.slice(1).map((text, i) => Math.abs(numberOf(text) - numberOf(times[i])) || 0);
  return steps.sort((a, b) => a - b).at(steps.length >> 1) ?? 0;
}

export function unixUnitOf(time: string): TimeUnit | undefined {
  const first = numberOf(time);
  const unix: [TimeUnit, number][] = [
    ['s', 1],
    ['ms', 1e3],
    ['us', 1e6],
    ['ns', 1e9],
  ];
  return unix.find(([, scale]) => first >= UNIX_SECONDS[0] * scale && first < UNIX_SECONDS[1] * scale)?.[0];
}

export function isFileTime(time: string): boolean {
  return numberOf(time) > 1.2e17 && numberOf(time) < 1.6e17;
}

export function guessTimeUnit(times: string[]): [TimeUnit, string] {
  const unit = unixUnitOf(times[0]);
  if (unit) return [unit, 'they look like Unix time in that unit'];
  if (isDate(times[0] ?? '')) return ['s', 'they are dates'];
  if (isFileTime(times[0])) return ['100ns', 'they look like Windows file times'];
  return times.some((text) => numberOf(text) % 1 !== 0)
    ? ['s', 'they have decimals']
    : ['us', 'nothing in the file tells'];
}

function timeUnitOfName(suffix: string): TimeUnit | undefined {
  const names = { ns: /^n/, us: /^(u|micro)/, min: /^min/, ms: /^m/, s: /^s/ };
  return (['ns', 'us', 'min', 'ms', 's'] as const).find((unit) => names[unit].test(suffix));
}

/** For a column that the user has chosen, such as `elapsed_ms`. */
function lastUnitIn(name: string): string {
  return normalName(/[\W_]([nuµμm]?s(?:ecs?)?)\W*$/i.exec(name)?.[1] ?? '');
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
        : timeUnitOfName(columnsFor('time', [time]).at(0)?.suffix ?? lastUnitIn(names.time)),
    offsetUnit: statedAddressUnit(offset),
    sizeUnit: statedAddressUnit(size),
    readFlag: /^(is)?read$/.test(op) ? 1 : /^(is)?write$/.test(op) ? 0 : undefined,
  } as const;
  return {
    stated,
    guesses: {
      ...(values.time.length > 0 && { timeUnit: guessTimeUnit(values.time) }),
      ...guessAddressUnits({ name: offset, values: values.offset }, { name: size, values: values.size }),
    },
  };
}
