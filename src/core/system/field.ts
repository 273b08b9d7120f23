// One setting: how it is read from text, how it is written back, and what it is for. The setup form,
// `--set` and scenario files all go through these, so they accept and refuse exactly the same.

import { InputError, quote } from '../base/errors.ts';
import { roundSizes, type SizeStep } from '../base/round-sizes.ts';
import { parseDecimal, parseDuration, parseSize, spellDuration, spellSize } from '../base/units.ts';

export type Value = number | boolean | string;

export interface Kind<V extends Value> {
  unit: string;
  choices?: readonly string[];
  parse(text: string): V;
  spell(value: V): string;
  /** Present if sizes such as 553.31GiB are taken: `parse` rounds them to this. */
  sizeStep?: SizeStep;
}

export interface Field<V extends Value = Value, Context = never> extends Kind<V> {
  default: V;
  /** For a setting that the first release lacked: the value under which its scenarios play as they did. */
  firstRelease?: V;
  /** The first version of scenario files that gets the default in place of that value, if it is later than 2. */
  addedInVersion?: number;
  help: string;
  /** Shown only among "more settings". */
  advanced?: boolean;
  /** Can be changed while the run goes on. */
  live?: boolean;
  /** Whether the setting has any effect, given the others. */
  applies?(context: Context): boolean;
}

export type Fields<Section, Context> = {
  [Name in keyof Section]: Section[Name] extends Value
    ? Field<Value, Context> & { default: Section[Name] }
    : never;
};

function ranged(
  unit: string,
  min: number,
  max: number,
  parse: (text: string) => number,
  spell: (value: number) => string,
): Kind<number> {
  return {
    unit,
    spell,
    parse(text: string): number {
      const value = parse(text);
      if (value >= min && value <= max) return value;
      const range =
        max === Infinity
          ? `at least ${spell(min)}`
          : min === -Infinity
            ? `at most ${spell(max)}`
            : `from ${spell(min)} to ${spell(max)}`;
      throw new InputError(`${quote(text)} is out of range; it must be ${range}`);
    },
  };
}

function parseWhole(text: string): number {
  if (/^-?\d+$/.test(text.trim())) return Number(text);
  throw new InputError(`${quote(text)} is not a whole number`);
}

export function whole(min: number, max: number, unit: string = ''): Kind<number> {
  return ranged(unit, min, max, parseWhole, String);
}

export function decimal(min: number, max: number, unit: string = ''): Kind<number> {
  const parse = (text: string): number =>
    text.trim().startsWith('-') ? -parseDecimal(text.replace('-', '')) : parseDecimal(text);
  return ranged(unit, min, max, parse, String);
}

/** Kept as it is written, once `check` has let it pass. */
export function text(
  check: (value: string) => unknown,
  unit: string = '',
  longest: number = 4096,
): Kind<string> {
  return {
    unit,
    spell: (value) => value,
    parse(value: string): string {
      if (value.length > longest) throw new InputError(`it is longer than ${longest} characters`);
      check(value.trim());
      return value.trim();
    },
  };
}

export function duration(minUs: number, maxUs: number): Kind<number> {
  return ranged('time', minUs, maxUs, parseDuration, spellDuration);
}

/** For a text with sizes in it, such as `4k-1.2M`. It is kept with those sizes rounded. */
export function withSizes(kind: Kind<string>, sizeStep: number = 1): Kind<string> {
  return { ...kind, sizeStep, parse: (value) => kind.parse(roundSizes(value, sizeStep).text) };
}

export function size(minBytes: number, maxBytes: number, step: SizeStep = 1): Kind<number> {
  const parse = (text: string): number => parseSize(roundSizes(text, step).text);
  const kind = ranged('bytes', minBytes, maxBytes, parse, spellSize);
  return {
    ...kind,
    sizeStep: step,
    parse(text: string): number {
      const bytes = kind.parse(text);
      const fits = step === 'power of two' ? (bytes & (bytes - 1)) === 0 : bytes % step === 0;
      if (fits) return bytes;
      throw new InputError(
        `${quote(text)} is not ${step === 'power of two' ? 'a power of two' : `a multiple of ${spellSize(step)}`}`,
      );
    },
  };
}

export function choice<const V extends string>(choices: readonly V[]): Kind<V> {
  return {
    unit: '',
    choices,
    spell: (value) => value,
    parse(text: string): V {
      const value = choices.find((name) => name === text.trim().toLowerCase());
      if (value) return value;
      throw new InputError(`${quote(text)} is none of ${choices.join(', ')}`);
    },
  };
}

const SWITCH_WORDS = choice(['0', '1', 'false', 'true', 'off', 'on']);

export const SWITCH: Kind<boolean> = {
  unit: '',
  spell: (value) => (value ? '1' : '0'),
  parse: (text) => ['1', 'true', 'on'].includes(SWITCH_WORDS.parse(text)),
};

/** What to tell the user if a setting takes this text only by rounding it. */
export function roundingOf(kind: Kind<Value>, text: string): string | null {
  if (kind.sizeStep === undefined) return null;
  try {
    kind.parse(text);
    return roundSizes(text, kind.sizeStep).notes.join('; ') || null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
