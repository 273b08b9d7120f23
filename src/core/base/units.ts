// Sizes and times, and the way people write them. Inside the core a size is in 512-byte sectors
// and a time is in microseconds, and names say so.

import { InputError, quote } from './errors.ts';

export const SECTOR_BYTES = 512;
export const KIB = 1024;
export const MIB = 1024 * KIB;
export const GIB = 1024 * MIB;
export const TIB = 1024 * GIB;

export const MS = 1000;
export const SECOND = 1000 * MS;

const SIZE_SUFFIXES: Record<string, number> = { T: TIB, G: GIB, M: MIB, k: KIB };
const TIME_SUFFIXES: Record<string, number> = {
  h: 3600 * SECOND,
  min: 60 * SECOND,
  s: SECOND,
  ms: MS,
  us: 1,
};

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function roundUpToPowerOfTwo(value: number): number {
  let power = 1;
  while (power < value) power *= 2;
  return power;
}

/** A decimal comma becomes a point, unless it might be a separator of thousands. */
function withPoint(text: string): string {
  if (/^\s*[1-9]\d{0,2},\d{3}(?!\d)/.test(text))
    throw new InputError(
      `${quote(text)} is ambiguous; write thousands with no separator, and decimals with a point`,
    );
  return text.trim().replace(',', '.');
}

export function parseDecimal(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(withPoint(text))) return Number(withPoint(text));
  throw new InputError(`${quote(text)} is not a number like 0.25`);
}

/** Suffixes are powers of 1024. The result may have a fraction of a byte. */
export function parseUnroundedSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?$/i.exec(withPoint(text));
  if (!match) throw new InputError(`${quote(text)} is not a size; write it like 4096, 512k, 64M or 2G`);
  const suffix = Object.keys(SIZE_SUFFIXES).find((name) => name.toLowerCase() === match[2]?.toLowerCase());
  return Number(match[1]) * (suffix ? SIZE_SUFFIXES[suffix] : 1);
}

/** Reads `4096`, `512k` or `1.5 GiB` as bytes. */
export function parseSize(text: string): number {
  const bytes = parseUnroundedSize(text);
  if (!Number.isInteger(bytes)) throw new InputError(`${quote(text)} is not a whole number of bytes`);
  return bytes;
}

/** Reads `2ms`, `1.5s` or `0` as microseconds. Any other bare number would be ambiguous. */
export function parseDuration(text: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(us|µs|ms|s|min|h)?$/.exec(withPoint(text).toLowerCase());
  if (!match || (!match[2] && Number(match[1]) !== 0)) {
    throw new InputError(`${quote(text)} is not a time; write it with a unit, like 500us, 2ms or 1s`);
  }
  return Math.round(Number(match[1]) * (TIME_SUFFIXES[match[2]] ?? 1));
}

function spell(value: number, suffixes: Record<string, number>): string {
  const exact = Object.entries(suffixes).find(([, unit]) => value !== 0 && value % unit === 0);
  return exact ? `${value / exact[1]}${exact[0]}` : String(value);
}

/** The shortest text that `parseSize` reads back exactly. */
export function spellSize(bytes: number): string {
  return spell(bytes, SIZE_SUFFIXES);
}

/** The shortest text that `parseDuration` reads back exactly. */
export function spellDuration(us: number): string {
  return spell(us, TIME_SUFFIXES);
}

function threeDigits(value: number): string {
  return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function formatBytes(bytes: number): string {
  const unit = Object.entries(SIZE_SUFFIXES).find(([, size]) => bytes >= size);
  return unit ? `${threeDigits(bytes / unit[1])} ${unit[0].toUpperCase()}iB` : `${Math.round(bytes)} B`;
}

export function formatSectors(sectors: number): string {
  return formatBytes(sectors * SECTOR_BYTES);
}

export function formatDuration(us: number): string {
  if (us >= 72 * 3600 * SECOND) return `${threeDigits(us / (86400 * SECOND))} days`;
  if (us >= 7200 * SECOND) return `${threeDigits(us / (3600 * SECOND))} h`;
  if (us >= SECOND) return `${threeDigits(us / SECOND)} s`;
  return us >= MS ? `${threeDigits(us / MS)} ms` : `${Math.round(us)} µs`;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `plural(2, 'key')` is "2 keys". */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}
