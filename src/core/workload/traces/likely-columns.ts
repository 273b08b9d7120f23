// For a table without a header, such as blkparse -f prints: the roles that the values suggest. They are only
// offered to the user, because a number alone does not say what it counts.

import { GIB } from '../../base/units.ts';
import { isRwbs } from './block-events.ts';
import { isClockTime } from './clock-times.ts';
import { numberOf } from './fields.ts';
import { isOperationWord } from './operations.ts';
import type { TraceOptions } from './options.ts';
import { areMost } from './tool-table.ts';

/** Null unless there is an op, an offset and a size. */
export function likelyColumns(rows: string[][]): TraceOptions['columns'] | null {
  const width = rows.at(rows.length >> 1)?.length ?? 0;
  const whole = rows.filter((fields) => fields.length === width);
  const columns = Array.from({ length: width }, (_, i) => ({
    number: String(i + 1),
    texts: whole.map((fields) => fields[i]),
  }));
  const take = (
    test: (texts: string[]) => boolean,
    weight: (texts: string[]) => number = () => 0,
  ): string | undefined => {
    const [best] = columns
      .filter(({ texts }) => test(texts))
      .sort((a, b) => weight(b.texts) - weight(a.texts));
    return best && columns.splice(columns.indexOf(best), 1)[0].number;
  };
  const areWhole = (texts: string[]): boolean => areMost(texts, (text) => /^(\d+|0x[\da-f]+)$/i.test(text));
  const largest = (texts: string[]): number => Math.max(...texts.map((text) => numberOf(text) || 0));
  const rise = (texts: string[]): boolean =>
    areMost([...texts.keys()].slice(1), (i) => numberOf(texts[i]) >= numberOf(texts[i - 1])) &&
    new Set(texts).size > 1;

  const op = take(
    (texts) =>
      areMost(texts, (text) => isOperationWord(text) || isRwbs(text)) &&
      texts.some((text) => /^[rw]/i.test(text)),
  );
  const fineTime = take((texts) => areMost(texts, isClockTime) || (!areWhole(texts) && rise(texts)));
  const size = take(
    (texts) => areWhole(texts) && areMost(texts, (text) => numberOf(text) % 8 === 0) && largest(texts) > 0,
    // Sizes are few and round, and a process's number may be a multiple of 8 by chance.
    (texts) => texts.filter((text) => GIB % numberOf(text) === 0).length,
  );
  const offset = take((texts) => areWhole(texts) && !rise(texts), largest) ?? take(areWhole, largest);
  const time = fineTime ?? take((texts) => areWhole(texts) && rise(texts), largest);
  const device = take((texts) => areMost(texts, (text) => /^\d+[,:]\d+$/.test(text)));
  return op && offset && size ? { ...(time && { time }), op, offset, size, ...(device && { device }) } : null;
}
