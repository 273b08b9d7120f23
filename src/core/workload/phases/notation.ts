// The short notations in a stream's settings. They follow fio's, which many users know.

import { InputError, quote } from '../../base/errors.ts';
import { formatBytes, parseDecimal, parseSize } from '../../base/units.ts';
import { MAX_REQUEST_BYTES } from '../limits.ts';

const MOST_PARTS = 256;

/** `64M`, `25%` of the whole, or `4z` for so many zones. Until their size is known, a zone counts as a byte. */
export function amountOf(text: string, whole: number, zoneBytes: number = 1): number {
  if (/^\d+z$/.test(text)) return parseInt(text, 10) * zoneBytes;
  return text.endsWith('%') ? Math.floor((parseDecimal(text.slice(0, -1)) * whole) / 100) : parseSize(text);
}

/** `1` or `1,3`, or nothing. */
export function parseStreamNumbers(text: string): number[] {
  if (!/^(\d+(\s*,\s*\d+)*)?$/.test(text))
    throw new InputError(`${quote(text)} is not a list of streams’ numbers, such as 1 or 1,3`);
  return text === '' ? [] : text.split(',').map(Number);
}

/** Shares that are left blank divide what remains of 100. */
function fillShares(texts: (string | undefined)[], what: string): number[] {
  if (texts.length > MOST_PARTS) throw new InputError(`there may be at most ${MOST_PARTS} parts`);
  const shares = texts.map((text) => (text?.trim() ? parseDecimal(text.replace(/%\s*$/, '')) : null));
  const given = shares.reduce<number>((sum, share) => sum + (share ?? 0), 0);
  const blanks = shares.filter((share) => share === null).length;
  if (given > 100.01 || (blanks === 0 && given < 99.99))
    throw new InputError(`the shares of ${what} add up to ${Number(given.toFixed(2))}, and must make 100`);
  return shares.map((share) => share ?? Math.max(0, 100 - given) / blanks);
}

export interface SizePart {
  /** Any multiple of the least, up to the most, is as likely as another. */
  least: number;
  most: number;
  percent: number;
}

/** `4k`, `4k-64k`, or `4k/70:64k/30`. */
export function parseSizeMix(text: string): SizePart[] {
  const parts = text.split(':').map((part) => part.split('/'));
  const percents = fillShares(
    parts.map((part) => part.slice(1).join('/')),
    'the sizes',
  );
  return parts.map(([range], i) => {
    const ends = range.split('-').map(parseSize);
    if (ends.length > 2 || ends.some((bytes) => bytes === 0 || bytes > MAX_REQUEST_BYTES))
      throw new InputError(`${quote(range)} is not a size from 1 byte to ${formatBytes(MAX_REQUEST_BYTES)}`);
    return { least: Math.min(...ends), most: Math.max(...ends), percent: percents[i] };
  });
}

/** `80/10:20/90` sends 80% of the requests to the first 10% of the space, and the others to the rest. */
export function parseHeat(text: string): { requests: number; space: number }[] {
  const parts = text.split(':').map((part) => part.split('/'));
  if (parts.some((part) => part.length !== 2))
    throw new InputError(`${quote(text)} is not of the form 80/10:20/90`);
  const requests = fillShares(
    parts.map(([share]) => share),
    'the requests',
  );
  const space = fillShares([...parts.map(([, share]) => share), ''], 'the space');
  return requests.map((share, i) => ({ requests: share, space: space[i] || space[parts.length] }));
}
