import { describe, expect, test } from 'vitest';
import {
  doubtsOf,
  linesOf,
  notesOf,
  publishedTables,
  REQUESTS,
  secondsOf,
  summaryOf,
  TOTALS,
} from '../../testing/trace-samples.ts';

const swapOffset = (r) => ({ ...r, offset: r.sector, sector: r.offset });
const swapSize = (r) => ({ ...r, bytes: r.sectors, sectors: r.bytes });
const answersOf = (text, options) =>
  doubtsOf(text, options).flatMap(({ answers }) => answers.map((answer) => answer.options));

describe.each(Object.keys(publishedTables()).filter((name) => name !== 'disksim'))('%s', (format) => {
  test('raises no doubt in its own units', () => {
    expect(summaryOf(publishedTables()[format])).toMatchObject({ format, ...TOTALS });
    expect(doubtsOf(publishedTables()[format])).toEqual([]);
  });

  test.each([
    ['offsets', swapOffset, 1],
    ['sizes', swapSize, 1],
    ['offsets and sizes', (r) => swapSize(swapOffset(r)), 2],
  ])('is read right, and says so, with its %s in the other unit', (_, change, doubts) => {
    const text = publishedTables(change)[format];
    expect(summaryOf(text)).toMatchObject({ format, ...TOTALS });
    expect(answersOf(text)).toHaveLength(doubts);
  });
});

test.each([swapOffset, swapSize])('DiskSim’s offsets and sizes may differ in their unit', (change) =>
  expect(summaryOf(publishedTables(change).disksim)).toMatchObject(TOTALS),
);

test('a doubt’s note names the flag that overrides it, and the flag ends the doubt', () => {
  const text = publishedTables(swapOffset).tencent;
  expect(notesOf(text)).toMatch(
    /^The offsets are assumed to be bytes, though Tencent has sectors: .* give --offset-unit sectors\.$/,
  );
  const [answer] = answersOf(text);
  expect(summaryOf(text, answer).highestEndOffset).toBeGreaterThan(500 * TOTALS.highestEndOffset);
  expect(doubtsOf(text, answer)).toEqual([]);
  expect(doubtsOf(text, { offsetUnit: 1 })).toEqual([]);
});

test('large requests that follow one another are believed, and round offsets are kept but doubted', () => {
  const stream = publishedTables((r) => ({ ...r, sector: 2048 + 1024 * r.i, sectors: 1024 })).tencent;
  expect(summaryOf(stream)).toMatchObject({ bytesRead: 4 * 2 ** 19, notes: [] });
  const strided = publishedTables((r) => ({ ...r, sector: 2 ** 19 * r.i })).tencent;
  expect(summaryOf(strided).highestEndOffset).toBe(11 * 2 ** 28 + 16384);
  expect(notesOf(strided)).toContain('as in Tencent, but may be bytes');
});

describe('times in another unit', () => {
  const msr = (time) => linesOf((r) => `${time(r)},hm,0,${r.letter},${r.offset},${r.bytes},1`);
  test.each([
    ['Alibaba in ns', linesOf((r) => `7,${r.letter},${r.offset},${r.bytes},${1577808000000000 + r.us}000`)],
    ['MSR in Unix µs', msr((r) => 1577808000000000 + r.us)],
    ['MSR in seconds', msr((r) => secondsOf(r.us))],
    ['SPC in Unix µs', linesOf((r) => `0,${r.sector},${r.bytes},${r.letter},${1577808000000000 + r.us}`)],
    [
      'Tencent in µs',
      linesOf((r) => `${1538323200000000 + r.us},${r.sector},${r.sectors},${+!r.isRead},1063`),
    ],
    [
      'FIU in seconds',
      linesOf((r) => `${secondsOf(r.us)} 2 a ${r.sector} ${r.sectors} ${r.letter} 6 0 3f4f`),
    ],
  ])('are taken as such: %s', (_, text) => {
    expect(summaryOf(text)).toMatchObject(TOTALS);
    expect(notesOf(text)).toContain('Times are assumed to be');
  });

  test.each([
    [msr((r) => r.us), 'us'],
    [linesOf((r) => `0,${r.sector},${r.bytes},${r.letter},${40 * r.i}`), 'ms'],
    [`time_s,op,lba,bytes\n${linesOf((r) => `${r.us},${r.letter},${r.sector},${r.bytes}`)}`, 'us'],
    [`time_ns,op,lba,bytes\n${linesOf((r) => `${r.i},${r.letter},${r.sector},${r.bytes}`)}`, 'ms'],
  ])('are doubted where the values do not settle it, case %#', (text, timeUnit) => {
    expect(answersOf(text)).toContainEqual({ timeUnit });
    expect(doubtsOf(text, { timeUnit })).toEqual([]);
  });
});

test.each([
  ['The times are in doubt', publishedTables((r) => ({ ...r, us: r.sector })).alibaba],
  ['The times are in doubt', publishedTables((r) => ({ ...r, us: 500000 - r.us })).msr],
  ['The devices are in doubt', linesOf((r) => `${r.i * 7},${r.sector},${r.bytes},${r.letter},0.${r.i + 10}`)],
  ['most requests have a length of 0', publishedTables((r) => ({ ...r, bytes: r.i ? 0 : 512 })).alibaba],
  ['most are not whole sectors', publishedTables((r) => ({ ...r, bytes: 90001 + r.i })).alibaba],
  [
    'far more than a disk is sent',
    `fio version 2 iolog\n${linesOf((r) => `d write ${r.offset} ${r.offset}`)}`,
  ],
  ['holds no MD5 sum', publishedTables().fiu.replaceAll('3f4fc283', 'pool')],
  ['the header has other names', `id,kind,where,amount,when\n${publishedTables().alibaba}`],
  [
    'The ops are in doubt',
    `op,lba,bytes\n${linesOf((r) => `${r.i ? 'TF'[r.i % 2] : 'R'},${r.sector},${r.bytes}`)}`,
  ],
  [
    'The count is in doubt',
    `op,lba,bytes\n${linesOf(
      (r) => `W,${r.sector},${r.bytes}`,
      REQUESTS.flatMap((r) => [r, r]),
    )}`,
  ],
])('columns that fit do not hide values that make no sense: %s', (words, text) =>
  expect(doubtsOf(text).map((doubt) => doubt.text)).toContainEqual(expect.stringContaining(words)),
);

test('a header’s word is kept, and doubted if its sectors look like bytes', () => {
  const text = (size) => `op,sector,sectors\n${linesOf((r) => `${r.letter},${r.sector},${r[size]}`)}`;
  expect(doubtsOf(text('sectors'))).toEqual([]);
  expect(summaryOf(text('bytes')).bytesRead).toBe(512 * TOTALS.bytesRead);
  expect(answersOf(text('bytes'))).toEqual([{ sizeUnit: 1 }]);
});

test('a guess that the values overturn is not stated too', () =>
  expect(notesOf(publishedTables(swapOffset).spc)).not.toContain('assumed to be sectors'));

test('even one row, or large requests only, can raise a doubt', () => {
  expect(answersOf('1538330000,46444544,8,0,1200')).toEqual([{ offsetUnit: 1 }]);
  const large = (sectors) => publishedTables((r) => ({ ...r, sector: r.offset, sectors })).tencent;
  expect(answersOf(large(2048))).toEqual([{ offsetUnit: 1 }]);
  expect(summaryOf(large(2 ** 20)).highestEndOffset).toBeLessThan(2 ** 30);
});

test('offsets that adjoin only as blocks of 4 KiB are doubted', () =>
  expect(answersOf(publishedTables((r) => ({ ...r, sector: 9001 + 2 * r.i, bytes: 8192 })).spc)).toEqual([
    { offsetUnit: 4096 },
  ]));

test('blkparse’s offsets are kept, and doubted if they look like bytes', () => {
  const text = linesOf(
    (r) => `8,0 0 ${r.i} ${secondsOf(r.us)} 7 Q ${r.letter} ${r.offset} + ${r.sectors} [a]`,
  );
  expect(answersOf(text)).toEqual([{ offsetUnit: 1 }]);
  expect(summaryOf(text, { offsetUnit: 1 })).toMatchObject(TOTALS);
});

test.each([512, 1024, 2048])('small requests at multiples of %i sectors stay sectors', (stripe) => {
  const text = publishedTables((r) => ({ ...r, sector: stripe * (40001 + 7 * r.i) })).tencent;
  expect(summaryOf(text).highestEndOffset).toBe(stripe * 40078 * 512 + 16384);
  expect(answersOf(text)).toEqual([{ offsetUnit: 1 }]);
});
