import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { hasPackers, opened, packed, rowsOf, summaryOf } from './testing/packed.ts';

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));
const SET = {
  'set/README.txt': rowsOf(1),
  'set/MD5SUMS': 'd41d8cd98f00b204e9800998ecf8427e  web_1.csv\n',
  'set/sizes.csv': '0,536870912000\n1,42949672960\n',
  '__MACOSX/set/._web_1.csv': '\0\x05\x16\x07',
  'set/web_1.csv': rowsOf(10),
};
const SEVERAL = {
  ...SET,
  'set/web_2.csv.gz': gzipSync(rowsOf(20, 'web', 10)),
  'old/web_1.csv': rowsOf(40),
  'old/mail [1].csv': rowsOf(80, 'mail'),
};

test('the only trace is taken, and named with all that was passed over', async () => {
  expect(await summaryOf(zipOf(SET))).toMatchObject({
    requests: 10,
    notes: [
      'Read from the archive: set/web_1.csv.',
      'Passed over, as no trace: __MACOSX/set/._web_1.csv, set/MD5SUMS, set/README.txt and 1 more.',
    ],
  });
});

test('several traces are listed, and a part that cannot be read is one of them', async () => {
  await expect(summaryOf(zipOf(SEVERAL))).rejects.toThrow(/holds 4 files[^]*set\/web_2.csv.gz .* msr/);
  for (const part of ['garbled\n', gzipSync(rowsOf(20)).subarray(0, 50)])
    await expect(summaryOf(zipOf({ ...SET, 'set/web_2.csv': part }))).rejects.toThrow('holds 2 files');
});

test.each([
  [['set/web_1.csv'], 10],
  [['./set/web_1.csv'], 10],
  [['web_2.csv.gz'], 20],
  [['mail [1].csv'], 80],
  [['set/'], 30],
  [['web_?.csv'], 50],
  [['*'], 150],
  [['set', 'web_2*'], 30],
  [['README.txt'], 1],
])('%j picks %i requests', async (member, requests) => {
  expect((await summaryOf(zipOf(SEVERAL), { member })).requests).toBe(requests);
});

test.each([
  [zipOf(SEVERAL), 'web_1.csv', /several members are called "web_1.csv"[^]*old\/web_1.csv/],
  [zipOf(SEVERAL), 'db', /no member is called "db"[^]*old\/web_1.csv/],
  [gzipSync(rowsOf(3)), 'db', /not a tar or zip archive/],
  [zipOf({ a: `${rowsOf(3)}1,2\n` }), 'a', /^a: line 4/],
])('a wrong pick is explained (%#)', async (bytes, name, message) => {
  await expect(summaryOf(bytes, { member: [name] })).rejects.toThrow(message);
});

test('an archive without a trace says what it holds', async () => {
  await expect(summaryOf(zipOf({ 'trace.dat': '\x17\x08Dtracing6' }))).rejects.toThrow(/trace-cmd report/);
  await expect(summaryOf(zipOf({ 'xl/workbook.xml': '<a/>' }))).rejects.toThrow('save the sheet as CSV');
  await expect(summaryOf(zipOf({}))).rejects.toThrow('holds no files');
});

test('a name cannot steer the terminal', async () => {
  const { notes } = await summaryOf(zipOf({ '../é\x1b[2J\n\u202e.csv': rowsOf(3) }));
  expect(notes.at(-1)).toBe('Read from the archive: ../é\ufffd[2J\ufffd\ufffd.csv.');
});

test('each of several archives gives its trace, beside plain files', async () => {
  const files = opened(zipOf(SET), rowsOf(5), zipOf(SET));
  expect((await summaryOf(files)).requests).toBe(25);
  expect((await summaryOf(files, { member: ['file2/set/web_1.csv'] })).requests).toBe(15);
});

describe.skipIf(!hasPackers)('in a compressed tar', () => {
  test('per-CPU files are one trace', async () => {
    const whole = gunzipSync(readFileSync('public/traces/sqlite.blktrace.gz'));
    const cpus = { 'sda.blktrace.0': whole, 'sda.blktrace.1': '', 'sda.blktrace.2': whole };
    const { requests, notes } = await summaryOf(packed('tar -c * | xz -0', cpus));
    expect(requests).toBe(2 * (await summaryOf(whole)).requests);
    expect(notes.at(-1)).toBe('Read from the archive: sda.blktrace.*.');
    const two = opened(packed('tar -cz *', { ...cpus, 'sdb.blktrace.0': whole }));
    expect((await summaryOf(two, { member: ['sda'] })).requests).toBe(requests);
    expect((await summaryOf(two, { member: ['sda.blktrace.2'] })).requests).toBe(requests / 2);
  });

  test('parts are read side by side, again and again, also from an inner archive', async () => {
    const parts = { a: rowsOf(25_000), b: rowsOf(200, 'b'), c: rowsOf(300, 'c'), d: rowsOf(400, 'd') };
    const files = opened(packed('tar -czf in.tgz b c; xz -0 d; tar -c a in.tgz d.xz | zstd', parts));
    for (const [member, requests] of [
      [['c'], 300],
      [['in.tgz'], 500],
      [['*'], 25_900],
      [['c', 'd.xz'], 700],
    ])
      expect((await summaryOf(files, { member })).requests).toBe(requests);
  });

  test('a name that comes twice gives two members', async () => {
    const bytes = packed('(tar -c a; mv b a; tar -c a) | gzip', { a: rowsOf(3), b: rowsOf(4) });
    expect((await summaryOf(bytes, { member: ['a (2)'] })).requests).toBe(4);
  });
});
