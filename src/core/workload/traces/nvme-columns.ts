// Tables of NVMe commands: their ops may be opcodes, and their NLB may count from 0, as it does in a command.

import { normalName } from './column-names.ts';
import { numberOf } from './fields.ts';
import type { Role } from './options.ts';
import type { Reading } from './reading.ts';

export interface NvmeHabits {
  hasNvmeOpcodes: boolean;
  /** What is added to each size, in its own unit. */
  sizeBias: 0 | 1;
}

export function nvmeHabitsOf(
  names: Record<Role, string>,
  values: Record<Role, string[]>,
  reading: Reading,
): NvmeHabits {
  const hasNlb = normalName(names.size) === 'nlb';
  const hasNvmeOpcodes =
    (hasNlb || normalName(names.offset) === 'slba') &&
    reading.options.readFlag === undefined &&
    values.op.some((text) => numberOf(text) === 2);
  if (hasNvmeOpcodes)
    reading.remark('Ops are assumed to be NVMe’s opcodes: 0 is a flush, 1 a write and 2 a read.');
  if (!hasNlb) return { hasNvmeOpcodes, sizeBias: 0 };
  const sizes = values.size.map(numberOf).filter((size) => size >= 0);
  const isFromZero = 2 * sizes.filter((size) => size === 0 || size % 2 === 1).length >= sizes.length;
  reading.remark(
    isFromZero
      ? 'NLB is assumed to count from 0, as in NVMe: most are 0 or odd. If it does not, rename the column to "blocks".'
      : 'NLB is assumed to count from 1, unlike NVMe’s: most are even.',
  );
  return { hasNvmeOpcodes, sizeBias: isFromZero ? 1 : 0 };
}
