import { expect, test } from 'vitest';
import { exercisesOf } from './exercises.ts';

test('a seed gives one sheet, and each answer can be worked out from what its question shows', () => {
  const number = (cell) => Number(cell.replaceAll(',', ''));
  const sheets = Array.from({ length: 25 }, (_, seed) => exercisesOf(seed));
  expect(exercisesOf(3)).toEqual(sheets[3]);
  for (const [bucket, key, write, cut, cost] of sheets) {
    const products = bucket.rows.map(([, recency, sectors]) => number(recency) * number(sectors));
    expect(bucket.answer).toBe(products.indexOf(Math.min(...products)));
    expect(key.rows.map(([, , own, bucketGen]) => own !== bucketGen)).toEqual(
      key.rows.map((_, i) => i === key.answer),
    );
    const [sectors, sector] = /(\d+) sectors at sector (\d+)/.exec(write.text).slice(1).map(Number);
    const [zone, pointer] = [sector >> 7, Number(write.rows[sector >> 7][3])];
    expect(write.answer).toBe(
      zone === 0
        ? 0
        : (sector % 128) + sectors > 128
          ? 2
          : pointer === 128 * (zone + 1)
            ? 3
            : Number(pointer !== sector),
    );
    const commands = cut.rows.map(([, command]) => command);
    expect(cut.answer).toBe(
      commands.slice(0, commands.indexOf('flush')).filter((command) => command.endsWith(' 64')).length,
    );
    const host = Number(/wrote (\d+)/.exec(cost.text)[1]);
    expect(cost.choices[cost.answer]).toBe(
      (cost.rows.reduce((sum, [, live]) => sum + Number(live), host) / host).toFixed(2),
    );
  }
  for (let i = 0; i < 5; i++) expect(new Set(sheets.map((sheet) => sheet[i].answer)).size).toBeGreaterThan(1);
});
