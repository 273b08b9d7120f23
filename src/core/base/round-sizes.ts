// Tools print sizes such as 553.31GiB, which are seldom a whole number of sectors. These are rounded to what a setting can take.

import { formatCount, KIB, MIB, parseUnroundedSize, roundUpToPowerOfTwo, spellSize } from './units.ts';

export type SizeStep = number | 'power of two';

/** A size with decimals and a unit. Any other size is meant exactly, and is never rounded. */
const WITH_DECIMALS = /(?<![\w.])\d+[.,](\d+)\s*([kmgt])i?b?\b/gi;

/** A power of two is taken only if it is off by less than the last digit, as 64k is from 0.06M. */
function nearest(bytes: number, step: SizeStep, lastDigitBytes: number): number {
  if (step === 'power of two') {
    const above = roundUpToPowerOfTwo(bytes);
    return [above, above / 2].find((power) => Math.abs(power - bytes) < lastDigitBytes) ?? bytes;
  }
  if (bytes % step === 0) return bytes;
  // Whole blocks of 4 KiB suit every device.
  const grain = bytes >= MIB ? Math.max(step, 4 * KIB) : step;
  // For many settings 0 means "off", so nothing is rounded to that.
  return Math.round(bytes / grain) * grain || bytes;
}

/** The text with each such size rounded, and a note for each. A size that fits already stays as it is. */
export function roundSizes(given: string, step: SizeStep): { text: string; notes: string[] } {
  const notes: string[] = [];
  const text = given.replace(WITH_DECIMALS, (size: string, decimals: string, unit: string) => {
    const bytes = parseUnroundedSize(size);
    const lastDigitBytes = parseUnroundedSize(`0.${'1'.padStart(decimals.length, '0')}${unit}`);
    const rounded = nearest(bytes, step, lastDigitBytes);
    if (rounded === bytes || !Number.isSafeInteger(rounded)) return size;
    notes.push(`${size} is rounded to ${formatCount(rounded)} bytes`);
    return spellSize(rounded);
  });
  return { text, notes };
}
