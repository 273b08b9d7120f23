import { describe, expect, test } from 'vitest';
import { readTrace } from '../../testing/scenarios.ts';
import { createReplay } from '../packed-trace.ts';

function iosOf(content, chunkBytes = Infinity, thinkTimeUs = null) {
  const replay = createReplay(readTrace(content, chunkBytes), thinkTimeUs);
  const cursor = { index: 0, random: null };
  const ios = [];
  for (let io; (io = replay.next(cursor));)
    ios.push(`${io.operation} ${io.sector}+${io.sectors} @${io.notBeforeUs + io.pauseUs}`);
  return ios;
}

const MSR = '130000000000000001,web,0,Write,8192,4096,10\n130000000000000016,web,0,Read,512,1024,20\n';
const MSR_IOS = ['write 16+8 @0', 'read 1+2 @1.5'];

test.each([
  ['msr', MSR, MSR_IOS],
  [
    'cloudphysics',
    'version,time,op,size,lbn\n1,700,2a,4096,16\n1,702,28,512,3\n',
    ['write 16+8 @0', 'read 3+1 @2000000'],
  ],
  [
    'cloudphysics',
    'version,time,op,size,lbn\n1,7000000000000,2a,512,0\n1,7000000000050,28,512,0',
    ['write 0+1 @0', 'read 0+1 @50'],
  ],
  [
    'iolog2',
    'fio version 2 iolog\n/d add\n/d open\n/d write 0 512\n/d wait 900 0\n/d trim 0 512\n/d sync 0 0\n/d close\n',
    ['write 0+1 @0', 'discard 0+1 @900', 'flush 0+0 @900'],
  ],
  [
    'iolog3',
    'fio version 3 iolog\n5 /d add\n10 /d read 1024 512\n35 /d write 0 512\n',
    ['read 2+1 @0', 'write 0+1 @25'],
  ],
])('reads %s', (format, text, ios) => {
  expect(readTrace(text).summary.format).toBe(format);
  expect(iosOf(text)).toEqual(ios);
});

test('a think time takes the place of the timestamps', () => {
  expect(iosOf(MSR, Infinity, 2000)).toEqual(['write 16+8 @0', 'read 1+2 @2000']);
});

describe.each([1, 7, Infinity])('in chunks of %f bytes, the same trace', (chunkBytes) => {
  test.each([
    ['with a byte-order mark and CRLF', `\ufeff${MSR.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${MSR}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', Buffer.from(MSR, 'utf16le').swap16()],
    ['with semicolons and quotes', MSR.replaceAll(',', ';').replaceAll('web', '"w;b"')],
    [
      'under a title and a header',
      `Tuesday\n\nTimestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n${MSR.toUpperCase().trim()}`,
    ],
  ])('%s', (_name, content) => expect(iosOf(content, chunkBytes)).toEqual(MSR_IOS));
});

test('a trace of several blocks is played whole', () => {
  const ios = iosOf(
    `fio version 2 iolog\n${Array.from({ length: 20000 }, (_, i) => `/d read ${i * 512} 512`).join('\n')}`,
  );
  expect(ios.filter((io, i) => io === `read ${i}+1 @0`)).toHaveLength(20000);
});

test('whatever is adjusted or skipped is counted', () => {
  expect(readTrace(`Tuesday\n${MSR}130000000000000002,web,0,Read,100,10,1\n`).summary.notes).toEqual([
    'Skipped as a title or a comment: 1 line, from line 1.',
    'Widened to whole sectors: 1 line, from line 4.',
    'Played in file order though the time runs backwards: 1 line, from line 4.',
  ]);
});

test.each([
  ['', 'the file is empty'],
  [`#DIV/0!,web,0,Read,0,512,1\n${MSR}`, 'line 1: the timestamp is "#DIV/0!"'],
  [`7,web,0,Raed,0,512,1\n${MSR}`, 'line 1: "7,web,0,Raed,0,512,1" is not a valid row'],
  [`${MSR}1.3E+17,web,0,Read,0,512,1`, 'line 3: the timestamp is "1.3E+17"'],
  ['hello\nworld', 'line 1: "hello" does not start a trace in a known format'],
  ['fio version 2 iolog\n/d add\n', 'it holds no read or write'],
  [`${MSR}130000000000000020,web,0,Read,x,512,1`, 'line 3: the offset is "x", which is not a whole number'],
  [
    `${MSR}130000000000000020,web,0,Erase,0,512,1`,
    'line 3: the type is "Erase", which is none of read, write',
  ],
  [`${MSR}130000000000000020,web,0,Read,0`, 'line 3: it has 5 fields where 6 are expected'],
  [
    `${MSR}130000000000000020,web,1,Read,0,512,1`,
    'line 3: it is for "web disk 1", but earlier lines are for "web disk 0"',
  ],
  ['fio version 2 iolog\n/d read 0 9000000000', 'line 2: the request is 8.38 GiB long'],
  ['fio version 2 iolog\n/d read 9000000000000000 512', 'line 2: the request ends beyond the largest volume'],
  [`${MSR}${'x'.repeat(70000)}`, 'line 3: it is longer than 65536 characters'],
])('refuses case %# with its cause', (text, message) => expect(() => readTrace(text)).toThrow(message));
