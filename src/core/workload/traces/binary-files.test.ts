import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { TraceReader } from './trace-reader.ts';

const noise = (seed) => createHash('shake256', { outputLength: 8192 }).update(`${seed}`).digest();
const read = (bytes) => [
  ...new TraceReader([{ name: 'a', chunks: () => [bytes] }], {}, { add() {}, clear() {} }).read(),
];
const ROWS = '0,8,4096,w,0.0\n0,16,4096,r,0.1\n'.repeat(20);

test.each([
  [0, '\x17\x08Dtracing6', 'trace-cmd report'],
  [0, 'PERFILE2', 'perf script'],
  [0, 'PML_', 'Process Monitor'],
  [0, 'PAR1', 'Parquet'],
  [0, '%PDF-1.7', 'PDF'],
  [0, '7z\xbc\xaf', '7z x'],
  [0, 'Rar!\x1a\x07', 'unrar'],
  [0, '\x04"M\x18', 'lz4 -d'],
  [72, '\x02\0\x02\xc0', 'xperf'],
  [510, '\x55\xaa', 'disk image'],
])('a file with a mark at %i, %j, is named', (at, mark, words) => {
  const bytes = noise(0);
  bytes.write(mark, at, 'latin1');
  expect(() => read(bytes)).toThrow(words);
});

test('other binary files are not quoted, even if they start as UTF-16 would', () => {
  for (let seed = 0; seed < 30; seed++) {
    const bytes = noise(seed);
    if (seed % 3 < 2) bytes[seed % 3] = 0;
    expect(() => read(bytes)).toThrow(/^it is a binary file, and not a trace in any known format$/);
  }
});

test.each([
  ['UTF-16', Buffer.from(`\ufeff# 磁盘跟踪\n${ROWS}`, 'utf16le')],
  ['UTF-16 without a mark, high byte first', Buffer.from(ROWS, 'utf16le').swap16()],
  ['a code page', Buffer.from(`# Größe \x96 ${'\xe9'.repeat(200)}\n${ROWS}\x1a`, 'latin1')],
])('%s is text', (_, bytes) => {
  expect(() => read(bytes)).not.toThrow();
});
