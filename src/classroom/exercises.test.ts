import { createHash } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { fewer } from '../core/testing/quick.ts';
import { exercisesOf } from './exercises.ts';

const number = (cell) => parseFloat(cell.replaceAll(',', ''));
let sheets;
beforeAll(() => void (sheets = fewer([...Array(25).keys()], 8).map(exercisesOf)), 120_000);

test('sheets that were handed out keep their first five questions and answers', () => {
  const asked = sheets
    .slice(0, 8)
    .map((sheet) => sheet.slice(0, 5).map(({ rows, choices, answer }) => [rows, choices, answer]));
  expect(createHash('sha1').update(JSON.stringify(asked)).digest('hex')).toBe(
    '4e17525c5b047f4b75667d670b086e6fc2b66971',
  );
});

test('each exercise has four different choices, and says why each wrong one is wrong', () => {
  for (const { text, choices, answer, reason, whyWrong } of sheets.flat()) {
    expect(new Set(choices).size).toBe(4);
    expect(whyWrong.map((why) => why === '')).toEqual(choices.map((_, i) => i === answer));
    expect([text, reason, ...whyWrong].join()).not.toMatch(/undefined|NaN/);
  }
});

test('the answers on a drive follow from the rules that their questions state', () => {
  const reachMs = (seekMs, passMs) => (passMs < seekMs ? passMs + 10 : passMs);
  for (const [read, queue, cache] of sheets.map((sheet) => sheet.slice(5))) {
    const [seekMs, first, sectors] = read.rows[0].map(number);
    expect(number(read.choices[read.answer])).toBeCloseTo(reachMs(seekMs, first / 20) + sectors / 20);
    const times = queue.rows.map(([, seek, pass]) => reachMs(number(seek), number(pass)));
    expect(times.map((time) => time === Math.min(...times))).toEqual(times.map((_, i) => i === queue.answer));
    const steps = cache.rows.map(([, what]) => what);
    const saved = steps
      .slice(
        0,
        steps.findLastIndex((what) => /flush|pause/.test(what)),
      )
      .filter((what) => what.startsWith('Write'));
    expect(cache.choices[cache.answer]).toMatch(new RegExp(`${saved.length === 5 ? 'five' : saved.length}$`));
  }
});

test('a seed gives one sheet, and the first five answers can be worked out from what their questions show', () => {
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
  for (let i = 0; i < 8; i++) expect(new Set(sheets.map((sheet) => sheet[i].answer)).size).toBeGreaterThan(1);
});
