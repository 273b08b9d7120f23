// The units of a table's offsets and sizes: what the columns' names state, and what their values suggest.

import { GIB, KIB, MIB, SECTOR_BYTES } from '../../base/units.ts';
import { numberOf } from './fields.ts';

type Guess = [bytes: number, reason: string];

export interface AddressColumn {
  /** Normalised. */
  name: string;
  values: string[];
}

const PAGE_BYTES = 4 * KIB;
export const PAGE_SECTORS = PAGE_BYTES / SECTOR_BYTES;
/** Linux's usual limit on a request, 1280 KiB. */
export const LARGE_SECTORS = 2560;

const STATED_UNITS: [RegExp, number][] = [
  [/(?<!bloc|bl|chun|dis|trac)(ki?|kilo)bytes?$/, KIB],
  [/(?<!nu|su|ite)(mi?|mega)bytes?$/, MIB],
  [/byte|(offset|size|length)b$/, 1],
  [/sector/, SECTOR_BYTES],
  [/4k(i?b)?$/, PAGE_BYTES],
  [/ki?b$/, KIB],
  [/mib$/, MIB],
  [/gib$/, GIB],
];

const GUESSED_UNITS: [RegExp, Guess][] = [
  [/mb$/, [MIB, 'MB is taken as MiB']],
  [/gb$/, [GIB, 'GB is taken as GiB']],
  [
    /lb[an]|^nlb|blocks?(no|number|id|count)?$|blkno/,
    [SECTOR_BYTES, 'the column counts blocks, of a size that it does not state'],
  ],
];

export function statedAddressUnit(name: string): number | undefined {
  return STATED_UNITS.find(([pattern]) => pattern.test(name))?.[1];
}

function guessFromName(name: string): Guess | undefined {
  return GUESSED_UNITS.find(([pattern]) => pattern.test(name))?.[1];
}

export function shareOf(values: number[], test: (value: number) => boolean): number {
  const positive = values.filter((value) => value > 0);
  return positive.length === 0 ? 1 : positive.filter(test).length / positive.length;
}

export function areMultiples(values: number[], of: number): boolean {
  return shareOf(values, (value) => value % of === 0) >= 0.95;
}

export function guessAddressUnit(values: string[]): Guess {
  return areMultiples(values.map(numberOf), SECTOR_BYTES)
    ? [1, 'the first values are multiples of 512']
    : [SECTOR_BYTES, 'the first values are not multiples of 512'];
}

/** Beside offsets in sectors, sizes that are multiples of 512 may still be sectors. */
function signOfSectors(offsets: number[], sizes: number[]): Guess | undefined {
  const adjoining = (scale: number): number =>
    offsets.filter((offset, i) => sizes[i] > 0 && offsets[i + 1] === offset + sizes[i] / scale).length;
  const [asSectors, asBytes] = [adjoining(1), adjoining(SECTOR_BYTES)];
  if (asSectors > asBytes && asSectors >= 0.1 * offsets.length)
    return [SECTOR_BYTES, 'requests then start where the one before ends'];
  const areSmall = shareOf(sizes, (size) => size < PAGE_BYTES) === 1;
  return asBytes === 0 && offsets.length >= 8 && areSmall && areMultiples(offsets, PAGE_SECTORS)
    ? [SECTOR_BYTES, 'as bytes, all would be under the 4 KiB to which the offsets are aligned']
    : undefined;
}

export function guessAddressUnits(
  offset: AddressColumn,
  size: AddressColumn,
): { offsetUnit: Guess; sizeUnit: Guess } {
  const [offsets, sizes] = [offset.values.map(numberOf), size.values.map(numberOf)];
  const [offsetName, sizeName] = [offset, size].map(
    ({ name }) => statedAddressUnit(name) ?? guessFromName(name)?.[0],
  );
  const isRagged = !areMultiples(sizes, SECTOR_BYTES);
  const raggedBytes: Guess | undefined =
    offsetName === 1 && !areMultiples(offsets, SECTOR_BYTES)
      ? [1, 'the offsets are bytes, and not whole sectors either']
      : !areMultiples(sizes, PAGE_SECTORS) && shareOf(sizes, (value) => value > LARGE_SECTORS) >= 0.1
        ? [1, 'as sectors, many would be over 1.25 MiB, and many not whole pages']
        : undefined;
  const offsetUnit: Guess =
    guessFromName(offset.name) ??
    (isRagged && (sizeName ?? raggedBytes?.[0]) === 1
      ? [1, 'the sizes are bytes, and not whole sectors']
      : guessAddressUnit(offset.values));
  const isBesideSectors = (offsetName ?? offsetUnit[0]) === SECTOR_BYTES;
  const telling = isRagged ? raggedBytes : isBesideSectors ? signOfSectors(offsets, sizes) : undefined;
  return { offsetUnit, sizeUnit: guessFromName(size.name) ?? telling ?? guessAddressUnit(size.values) };
}
