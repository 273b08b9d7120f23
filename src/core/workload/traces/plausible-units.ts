// The first check of plausibility, before a file is read: do its offsets and sizes make sense in its format's units?
// Scripts often keep a known layout and put bytes where sectors are usual, or the reverse. Where the values speak
// clearly the other unit is taken. Where they only speak against the usual one it is kept. Both raise a doubt.

import { formatBytes, KIB, MIB, SECTOR_BYTES } from '../../base/units.ts';
import { MAX_VOLUME_BYTES } from '../limits.ts';
import { areMultiples, LARGE_SECTORS, PAGE_SECTORS, shareOf } from './address-units.ts';
import type { Units } from './options.ts';
import type { Reading } from './reading.ts';

export type AddressUnits = Pick<Units, 'offsetUnit' | 'sizeUnit'>;

/** A read or a write, with its numbers as they stand in the file. Discards are left out: they can have any size. */
export interface RawRequest {
  offset: number;
  size: number;
}

export interface UsualUnits extends AddressUnits {
  /** The format's. */
  title: string;
  /** The tool cannot print them in another unit, so they are kept, and only plain signs raise a doubt. */
  hasSureOffsets?: boolean;
  /** Their unit has been guessed from the values already. */
  hasSureSizes?: boolean;
  /** The file itself names them, so they are kept whatever speaks against them. */
  areStated?: boolean;
}

interface Objection {
  reason: string;
  /** Whether it is strong enough to take the other unit. */
  isClear: boolean;
}

/** Fewer different offsets than this may be round by chance, and fewer than twice as many settle nothing. */
const FEW = 3;

function otherUnit(unit: number): number {
  return unit === 1 ? SECTOR_BYTES : 1;
}

/** Whether, in these units, a good part of the requests start where an earlier one ends. */
function adjoin(requests: RawRequest[], offsetUnit: number, sizeUnit: number): boolean {
  const ends = new Set<number>();
  let count = 0;
  for (const { offset, size } of requests) {
    if (ends.has(offset * offsetUnit)) count++;
    ends.add(offset * offsetUnit + size * sizeUnit);
  }
  return count >= Math.max(1, 0.2 * requests.length);
}

function objectionToSizes(requests: RawRequest[], usual: UsualUnits): Objection | null {
  if (requests.length === 0 || usual.hasSureSizes) return null;
  const sizes = requests.map(({ size }) => size);
  const { offsetUnit, sizeUnit } = usual;
  const adjoinOtherwise =
    requests.length >= FEW &&
    adjoin(requests, offsetUnit, otherUnit(sizeUnit)) &&
    !adjoin(requests, offsetUnit, sizeUnit);
  if (sizeUnit === 1) {
    if (shareOf(sizes, (size) => size % SECTOR_BYTES !== 0 && size <= LARGE_SECTORS) <= 0.5) return null;
    const isClear = adjoinOtherwise || (requests.length >= FEW && areMultiples(sizes, PAGE_SECTORS));
    return { reason: 'as bytes, most would not be whole sectors', isClear };
  }
  if (!areMultiples(sizes, SECTOR_BYTES)) return null;
  if (adjoinOtherwise) return { reason: 'as bytes, requests start where others end', isClear: true };
  // Large requests are real if they follow one another, or lie at multiples of their size.
  const areBorneOut =
    adjoin(requests, offsetUnit, sizeUnit) ||
    requests.every(({ offset, size }) => (offset * offsetUnit) % (size * sizeUnit) === 0);
  const areHuge = shareOf(sizes, (size) => size > LARGE_SECTORS) >= 0.1;
  const offsets = requests.map(({ offset }) => offset);
  const mayAllBeBytes = areHuge && !usual.hasSureOffsets && areMultiples(offsets, SECTOR_BYTES);
  if ((areBorneOut && !mayAllBeBytes) || (!areHuge && requests.length < FEW)) return null;
  const largest = formatBytes(Math.max(...sizes) * SECTOR_BYTES);
  return {
    reason: `all are multiples of 512, and as sectors a request would be up to ${largest} long`,
    isClear: areHuge && requests.length >= FEW,
  };
}

/** `sizeUnit` is settled by now. */
function objectionToOffsets(requests: RawRequest[], usual: UsualUnits, sizeUnit: number): Objection | null {
  const offsets = [...new Set(requests.map(({ offset }) => offset))].filter((offset) => offset > 0);
  const lengths = requests.map(({ size }) => size * sizeUnit);
  const { offsetUnit } = usual;
  const areTelling =
    offsets.length >= FEW ||
    (offsets.length > 0 && offsets.every((offset) => offset >= MIB && offset % (4 * KIB) === 0));
  if (!areTelling) return null;
  const adjoinAsUsual = adjoin(requests, offsetUnit, sizeUnit);
  const adjoinOtherwise = !adjoinAsUsual && adjoin(requests, otherUnit(offsetUnit), sizeUnit);
  const areEnough = offsets.length >= 2 * FEW;
  if (offsetUnit === 1) {
    const areRagged = shareOf(offsets, (offset) => offset % SECTOR_BYTES !== 0) > 0.5;
    if (!areRagged || !areMultiples(lengths, SECTOR_BYTES)) return null;
    return {
      reason: 'as bytes, most would not be whole sectors, though the sizes are',
      isClear:
        adjoinOtherwise || sizeUnit !== usual.sizeUnit || (areEnough && areMultiples(offsets, PAGE_SECTORS)),
    };
  }
  if (adjoinAsUsual || !areMultiples(offsets, SECTOR_BYTES)) return null;
  if (adjoinOtherwise && areEnough)
    return { reason: 'as bytes, requests start where others end', isClear: true };
  const highest = Math.max(...offsets);
  if (highest * SECTOR_BYTES > MAX_VOLUME_BYTES)
    return { reason: `as sectors, they would pass ${formatBytes(MAX_VOLUME_BYTES)}`, isClear: true };
  const reason = 'all are multiples of 512, which sector numbers seldom are';
  if (sizeUnit !== usual.sizeUnit) return { reason, isClear: true };
  // Large requests may well lie at multiples of their size, but hardly all at multiples of twice that.
  const shortest = Math.min(...lengths) / SECTOR_BYTES;
  if (shortest >= SECTOR_BYTES)
    return areMultiples(offsets, 2 * shortest) ? { reason, isClear: false } : null;
  // Small requests can lie at the starts of stripes of 256 KiB to 1 MiB. As bytes, those would not be whole pages.
  const arePages = areMultiples(offsets, 4 * KIB) && !areMultiples(offsets, 128 * KIB);
  return { reason, isClear: areEnough && highest >= 16 * MIB && arePages };
}

/** Some tools count a disk's own blocks, and newer disks have blocks of 4 KiB. */
function checkBlockSize(
  requests: RawRequest[],
  offsetUnit: number,
  sizeUnit: number,
  reading: Reading,
): void {
  if (offsetUnit !== SECTOR_BYTES || requests.length < 2 * FEW) return;
  const followed = (unit: number): number =>
    requests.filter(
      ({ offset, size }, i) => requests[i + 1]?.offset * unit === offset * unit + size * sizeUnit,
    ).length;
  if (followed(4 * KIB) >= Math.max(FEW, 0.2 * requests.length) && followed(offsetUnit) === 0)
    reading.doubt(
      'The offsets are assumed to be sectors of 512 bytes, but may be blocks of 4 KiB: requests would then start where others end, and not overlap.',
      { label: 'read the offsets as blocks of 4 KiB', options: { offsetUnit: 4 * KIB } },
    );
}

function settle(
  name: keyof AddressUnits,
  usual: UsualUnits,
  objection: Objection | null,
  reading: Reading,
): number {
  if (!objection) return usual[name];
  const spell = (unit: number): string => (unit === 1 ? 'bytes' : 'sectors');
  const isClear = objection.isClear && !usual.areStated;
  const unit = isClear ? otherUnit(usual[name]) : usual[name];
  const what = name === 'sizeUnit' ? 'sizes' : 'offsets';
  const text = isClear
    ? `The ${what} are assumed to be ${spell(unit)}, though ${usual.title} has ${spell(usual[name])}: ${objection.reason}.`
    : `The ${what} are assumed to be ${spell(unit)}, as in ${usual.title}, but may be ${spell(otherUnit(unit))}: ${objection.reason}.`;
  reading.doubt(text, {
    label: `read the ${what} as ${spell(otherUnit(unit))}`,
    options: { [name]: otherUnit(unit) },
  });
  return unit;
}

/**
 * The units in which to read a file, given its first requests. The usual ones are bytes or sectors. The user's
 * `offsetUnit` and `sizeUnit` come first; a format that is no table lists them in its `adjustable`.
 */
export function plausibleUnits(sample: RawRequest[], usual: UsualUnits, reading: Reading): AddressUnits {
  const { options } = reading;
  const requests = sample.filter(({ offset, size }) => offset >= 0 && size > 0);
  const given = options.offsetUnit
    ? { ...usual, offsetUnit: options.offsetUnit, hasSureOffsets: true }
    : usual;
  const sizeUnit = options.sizeUnit ?? settle('sizeUnit', given, objectionToSizes(requests, given), reading);
  if (options.offsetUnit) return { sizeUnit, offsetUnit: options.offsetUnit };
  const found = objectionToOffsets(requests, usual, sizeUnit);
  const objection = usual.hasSureOffsets ? (found?.isClear ? { ...found, isClear: false } : null) : found;
  if (!objection) checkBlockSize(requests, usual.offsetUnit, sizeUnit, reading);
  return { sizeUnit, offsetUnit: settle('offsetUnit', usual, objection, reading) };
}
