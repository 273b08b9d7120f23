// Which requests a job sends, and their sizes.

import { InputError, quote } from '../../base/errors.ts';
import { SECTOR_BYTES, spellSize } from '../../base/units.ts';
import { parseSizeMix } from '../phases/notation.ts';
import type { JobOptions } from './job-options.ts';

export interface Mix {
  isRandom: boolean;
  /** In percent, for reads, writes and trims. */
  shares: [number, number, number];
  /** The first of those three that it sends. */
  direction: number;
  trimsFirst: boolean;
  /** What follows the colon in `rw`. */
  modifier: number;
  /** For reads, writes and trims, in a stream's notation. */
  sizes: string[];
  /** Of the requests that it sends. */
  least: number;
  most: number;
  /** Of all three kinds, whether it sends them or not. */
  smallest: number;
  isUnaligned: boolean;
}

const MODES = 'read, write, trim, rw, trimwrite, randread, randwrite, randtrim, randrw, randtrimwrite';

/** fio gives what the shares leave of 100 to the largest, or to the last of the largest. */
function toppedUp(split: string, { warn }: JobOptions): string {
  const parts = split.split(':').map((part) => part.split('/'));
  const shares = parts.map(([, share]) => Number(share));
  const sum = shares.reduce((a, b) => a + b);
  if (shares.some((share) => !(share > 0)) || sum >= 100) return split;
  const largest = shares.lastIndexOf(Math.max(...shares));
  warn(`bssplit’s shares add up to ${sum}; as in fio, ${parts[largest][0]} gets the rest`);
  parts[largest][1] = String(shares[largest] + 100 - sum);
  return parts.map((part) => part.join('/')).join(':');
}

/** bssplit outweighs bsrange, and that outweighs bs. */
function sizesOf(options: JobOptions): string[] {
  const ours = (size: string): string => spellSize(options.numberOf(size));
  const parse = (value: string, name: string): string => {
    const text =
      name === 'bs'
        ? ours(value)
        : name === 'bsrange'
          ? value.split('/')[0].split(/[-:]/).map(ours).join('-')
          : toppedUp(value.replace(/(?<=^|:)[^:/]+/g, ours), options);
    parseSizeMix(text);
    return text;
  };
  const [split, range, plain] = ['bssplit', 'bsrange', 'bs'].map((name) => options.triple(name, parse, ''));
  return [0, 1, 2].map((i) => split?.[i] || range?.[i] || plain?.[i] || '4k');
}

export function leastOf(sizes: string): number {
  return Math.min(...parseSizeMix(sizes).map(({ least }) => least));
}

export function mixOf(options: JobOptions): Mix {
  const { random, kind, modifier } = options.read(['rw'], (value) => {
    const [, random, kind, sign, number] =
      /^(rand)?(read|write|trim|rw|readwrite|trimwrite)(?::(-?)(.+))?$/.exec(value) ?? [];
    if (!kind) throw new InputError(`${quote(value)} is none of ${MODES}`);
    return { random, kind, modifier: number ? (sign ? -1 : 1) * options.numberOf(number) : 0 };
  }) ?? { random: '', kind: 'read', modifier: 0 };
  const mixed = options.read(['rwmixread', 'rwmixwrite'], (value, name) => {
    const percent = options.numberOf(value.replace(/%$/, ''));
    if (percent > 100) throw new InputError('it is above 100');
    return name === 'rwmixread' ? percent : 100 - percent;
  });
  const reads = kind === 'read' ? 100 : kind === 'rw' || kind === 'readwrite' ? (mixed ?? 50) : 0;
  const shares: Mix['shares'] = kind === 'trim' ? [0, 0, 100] : [reads, 100 - reads, 0];
  const sizes = sizesOf(options);
  if (kind === 'trimwrite' && sizes[1] !== sizes[2])
    options.warn('each trim has the size of the write that follows it');
  const ends = sizes
    .flatMap((text, i) => (shares[i] > 0 ? parseSizeMix(text) : []))
    .flatMap(({ least, most }) => [least, most]);
  const odd = ends.find((bytes) => bytes % SECTOR_BYTES !== 0);
  if (odd !== undefined) {
    const isDecimal = /ib/i.test(options.last('bs', 'bsrange', 'bssplit')?.value ?? '');
    options.warn(
      `a block of ${odd} bytes is not whole sectors, so the disk gets every sector that it touches${isDecimal ? '; to fio, 4KiB is 4000 bytes and 4k is 4096' : ''}`,
    );
  }
  return {
    isRandom: Boolean(random),
    shares,
    direction: shares.findIndex((share) => share > 0),
    trimsFirst: kind === 'trimwrite',
    modifier,
    sizes,
    least: Math.min(...ends),
    most: Math.max(...ends),
    smallest: Math.min(...sizes.map(leastOf)),
    isUnaligned: odd !== undefined,
  };
}
