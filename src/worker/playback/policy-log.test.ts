import { expect, test } from 'vitest';
import { PolicyLog } from './policy-log.ts';

/** A line at each moment, and a request for each ten. */
function play(log, from, to, word = 'line') {
  for (let moment = from; moment < to; moment++)
    log.add(
      { type: 'policy-logged', hook: 'clean', text: `${word} ${moment}` },
      moment,
      Math.floor(moment / 10),
    );
}
const at = (moment) => ({ moment, request: moment / 10 });
const texts = (log, moment, count, filter = '') =>
  log.view(moment, filter, count).lines.map(({ text }) => text);

test('a rewind keeps the lines ahead and repeats none, and a fork drops the old future', () => {
  const log = new PolicyLog();
  play(log, 0, 100);
  log.jump(100, at(20));
  play(log, 20, 50);
  expect(texts(log, 50, 4)).toEqual(['line 47', 'line 48', 'line 49', 'line 50']);
  expect(log.view(50, '', 4).matches).toBe(100);
  log.fork(50);
  play(log, 50, 51, 'other');
  expect(texts(log, 51, 2)).toEqual(['line 49', 'other 50']);
  expect(log.marks.at(-1)).toBe(5);
  expect(texts(log, 51, 9, 'OTHER')).toEqual(['other 50']);
});

test('a long run keeps its latest lines and marks all over, and going back brings the early lines again', () => {
  const log = new PolicyLog();
  play(log, 0, 200_000);
  const { matches, firstRequest } = log.view(200_000, '', 1);
  expect(matches).toBeLessThanOrEqual(5000);
  expect(firstRequest).toBe((200_000 - matches) / 10);
  expect(log.marks.length).toBeLessThanOrEqual(600);
  expect([log.marks[0], log.marks.at(-1) > 19_900]).toEqual([0, true]);
  log.jump(200_000, at(10));
  play(log, 10, 12);
  expect(texts(log, 12, 9)).toEqual(['line 10', 'line 11']);
});
