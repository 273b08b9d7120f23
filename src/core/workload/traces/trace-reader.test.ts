import { describe, expect, test } from 'vitest';
import { readTrace } from '../../testing/scenarios.ts';
import { startCursor } from '../cursor.ts';
import { createReplay } from '../replay.ts';
import { mapTrace } from '../trace-mapping.ts';

function iosOf(
  content,
  { pace = { timeScale: 1 }, devices = 'all', fit = 'none', sectors = 0, ...options } = {},
) {
  const trace = readTrace(content, options);
  const replay = createReplay(trace, mapTrace(trace.summary, devices, fit), [sectors], pace);
  const ios = [];
  for (let io, cursor = startCursor(1); (io = replay.next(cursor));)
    ios.push(`${io.operation}${io.volume || ''} ${io.sector}+${io.sectors} @${io.notBeforeUs + io.pauseUs}`);
  return ios;
}

/** Events are [nanoseconds, sector, bytes, event, flags]. */
function blktrace(events, little = true) {
  return Buffer.concat(
    events.map(([ns, sector, bytes, event, flags], i) => {
      const view = new DataView(new ArrayBuffer(48 + i));
      view.setUint32(0, 0x65617407, little);
      view.setBigUint64(8, 2n ** 60n + BigInt(ns), little);
      view.setBigUint64(16, BigInt(sector), little);
      view.setUint32(24, bytes, little);
      view.setUint32(28, event + flags * 65536, little);
      view.setUint16(46, i, little);
      return Buffer.from(view.buffer);
    }),
  );
}

function vscsi(records) {
  const bytes = Buffer.alloc(32 * records.length);
  records.forEach(([opcode, sector, length, us], i) => {
    [length, 1, opcode + 0x01000000, sector, 0, us].forEach((word, at) =>
      bytes.writeUInt32LE(word, 32 * i + 4 + 4 * at),
    );
  });
  return bytes;
}

const MSR = '130000000000000001,web,0,Write,8192,4096,10\n130000000000000016,web,0,Read,512,1024,20\n';
const IOS = ['write 16+8 @0', 'read 1+2 @1.5'];
const at = (us) => ['write 16+8 @0', `read 1+2 @${us}`];
const event = (seconds, rest) => `  8,0  1  7  ${seconds}  99  ${rest}\n`;

const TEXTS = [
  ['msr', MSR, IOS],
  ['spc', '3,16,4096,w,0.000000\n3,1,1024,R,0.25\n', at(250000)],
  ['alibaba', '9,W,8192,4096,1577808000000046\n9,R,512,1024,1577808000000050\n', at(4)],
  ['tencent', '1538323200,16,8,1,1063\n1538323201,1,2,0,1063\n', at(1e6)],
  [
    'systor',
    'Timestamp,Response,IOType,LUN,Offset,Size\n1456095145.133076000,,W,0,8192,4096\n1456095145.133077500,0.1,R,0,512,1024\n',
    IOS,
  ],
  [
    'fiu',
    '777599999908936 25 kjournald 16 8 W 6 0 3f4f\n777599999910436 25 Web Content 1 2 R 6 0 2e56\n',
    IOS,
  ],
  ['cloudphysics', 'version,time,op,size,lbn\n1,700,2a,4096,16\n1,702,28,1024,1\n', at(2e6)],
  ['cloudphysics', 'version,time,op,size,lbn\n1,7000000000000,2a,4096,16\n1,7000000000050,28,1024,1', at(50)],
  ['disksim', '7961.833 0 16 8 0\n7962.333 0 1 2 1\n', at(500)],
  ['disksim', '938513000 4 16 8 0\n938514500 4 1 2 1\n', IOS],
  ['disksim-bytes', '0.000 0 8192 4096 0\n22.810 0 512 1024 1\n', at(22810)],
  [
    'csv',
    'Op,Length,LBA,Time (ms)\nwrite,4096,16,5\nread,1024,1,7\ntrim,512,3,8\nflush,,,9\n',
    [...at(2000), 'discard 3+1 @3000', 'flush 0+0 @4000'],
  ],
  [
    'csv',
    'timestamp,is_write,offset_bytes,sectors\n2024-02-29T23:59:59.5Z,true,8192,8\n2024-03-01T01:00:00+01:00,false,512,2\n',
    at(500000),
  ],
  [
    'iolog2',
    'fio version 2 iolog\n/d add\n/d open\n/d write 0 512\n/d wait 900 0\n/d trim 0 512\n/d sync 0 0\n/d close\n',
    ['write 0+1 @0', 'discard 0+1 @900', 'flush 0+0 @900'],
  ],
  [
    'iolog3',
    'fio version 3 iolog\n5 my file add\n10 my file write 8192 4096\n35 my file read 512 1024\n',
    at(25),
  ],
  [
    'blkparse',
    event('0.000000000', 'C R 7 + 1 [0]') +
      event('1.000000000', 'Q FWFS 16 + 8 [a]') +
      event('1.000001000', 'D W 16 + 8 [a]') +
      event('1.000002000', 'Q DS 8 + 8 [a]') +
      event('1.000003000', 'Q FWS [a]') +
      event('1.000004000', 'Q R 36 (12 01 80) [a]') +
      'Total (8,0):\n',
    ['flush 0+0 @0', 'write 16+8 @0', 'discard 8+8 @2', 'flush 0+0 @3'],
  ],
];

describe.each(TEXTS)('%s, case %#', (format, text, ios) => {
  test('is recognised and read', () => {
    expect(readTrace(text).summary.format).toBe(format);
    expect(iosOf(text)).toEqual(ios);
  });

  const isCsv = text.includes(',') && format !== 'blkparse';
  const variants = {
    'a byte-order mark and CRLF': `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big-endian UTF-16 without a mark': Buffer.from(text, 'utf16le').swap16(),
    'a title, blank lines and no final newline': `Tuesday’s run, 2 of 3\n\n${text.replaceAll('\n', '\n\n').trim()}`,
    capitals: text.toUpperCase(),
    tabs: text.replace(isCsv ? /,/g : / +/g, '\t'),
    'decimal commas': text.replaceAll(',', isCsv ? ';' : ',').replaceAll('.', ','),
    quotes: isCsv ? text.replace(/[^,\n]+/g, '"$&"') : text,
  };
  test('is the same as people save it, in chunks of any size', () => {
    for (const [name, content] of Object.entries(variants))
      for (const chunkBytes of [1, 7, 4096]) expect(iosOf(content, { chunkBytes }), name).toEqual(ios);
  });
});

test('vscsi is read, and its other commands are counted', () => {
  const bytes = vscsi([
    [0x2a, 16, 4096, 10],
    [0x12, 0, 36, 11],
    [0x28, 1, 1024, 14],
    [0x35, 0, 0, 15],
  ]);
  expect(iosOf(bytes, { chunkBytes: 5 })).toEqual([...at(4), 'flush 0+0 @5']);
  expect(readTrace(bytes).summary.notes.join()).toContain('1 record, from record 2');
});

test.each([true, false])('blktrace’s per-CPU files are merged by time (little-endian: %s)', (little) => {
  const first = blktrace(
    [
      [0, 0, 0, 1, 0x400],
      [1000, 16, 4096, 1, 2],
      [1100, 16, 4096, 7, 2],
      [4000, 8, 512, 1, 0x2002],
    ],
    little,
  );
  const second = blktrace(
    [
      [2500, 1, 1024, 1, 1],
      [5000, 0, 0, 1, 6],
      [6000, 9, 512, 1, 1],
    ],
    little,
  );
  const files = [first, '', second.subarray(0, -3)];
  expect(iosOf(files, { chunkBytes: 50 })).toEqual([...IOS, 'discard 8+1 @3', 'flush 0+0 @4']);
  expect(readTrace(files).summary.notes).toContain(
    'Skipped because the file ends inside it: 1 record, from record 3 of file2 (47 bytes).',
  );
});

test('one Q at the end of a long file outweighs the events before it, unless the user chooses', () => {
  const text = event('0.0', 'D W 16 + 8 [a]').repeat(20000) + event('1.0', 'Q R 1 + 2 [a]');
  expect(iosOf(text)).toEqual(['read 1+2 @0']);
  expect(readTrace(text, { action: 'D' }).summary.writes).toBe(20000);
});

test('blkparse’s wrapped negative time is before the start, and not forty years after it', () => {
  const text = ['0.000000000', '1266874889.709550616', '0.000002000']
    .map((time) => event(time, 'C W 1 + 1 [0]'))
    .join('');
  expect(readTrace(text).summary.durationUs).toBe(2);
});

test('columns and units can be corrected', () => {
  const columns = { time: '4', op: '1', offset: '3', size: '2' };
  expect(
    iosOf('0 1 2 5\n1 2 1 7\n', { columns, readFlag: 1, offsetUnit: 4096, sizeUnit: 512, timeUnit: 'ms' }),
  ).toEqual(['write 16+1 @0', 'read 8+2 @2000']);
  expect(iosOf('0.5 0 1024 512 1\n', { offsetUnit: 512, sizeUnit: 512 })).toEqual(['read 1024+512 @0']);
  expect(readTrace('0.5 0 1024 512 1\n', { sizeUnit: 512 }).summary.notes).toEqual([
    'Times are assumed to be milliseconds: they have decimals, as DiskSim’s do.',
    'Offsets are assumed to be bytes: the first values are multiples of 512.',
  ]);
});

test('timestamps are stretched, or give way to a think time', () => {
  expect(iosOf(MSR, { pace: { timeScale: 10 } })).toEqual(at(15));
  expect(iosOf(MSR, { pace: { thinkTimeUs: 2000 } })).toEqual(at(2000));
});

describe('devices', () => {
  const spc = (rows) => rows.map(([device, sector]) => `${device},${sector},4096,w,0.0`).join('\n');
  test('each gets a volume, or some are picked', () => {
    const text = spc([
      [7, 8],
      [3, 8],
      [7, 16],
    ]);
    expect(iosOf(text)).toEqual(['write1 8+8 @0', 'write 8+8 @0', 'write1 16+8 @0']);
    expect(iosOf(text, { devices: '3' })).toEqual(['write 8+8 @0']);
    expect(() => iosOf(text, { devices: '4' })).toThrow('no device "4"; it has 7, 3');
  });

  test('more than there are volumes lie side by side, and never on each other', () => {
    expect(new Set(iosOf(spc(Array.from({ length: 300 }, (_, device) => [device, 1e9])))).size).toBe(300);
  });

  test('compacting keeps the order and the overlaps; folding keeps each request whole', () => {
    const text = spc([
      [0, 1e9 + 4],
      [0, 124],
      [0, 1e9],
    ]);
    expect(iosOf(text, { fit: 'compact' })).toEqual(['write 260+8 @0', 'write 124+8 @0', 'write 256+8 @0']);
    expect(iosOf(text, { fit: 'fold', sectors: 128 })).toEqual([
      'write 4+8 @0',
      'write 120+8 @0',
      'write 0+8 @0',
    ]);
  });

  test('a footprint too large to hold is kept more coarsely, and still keeps requests apart', () => {
    const text = `fio version 2 iolog\n${Array.from({ length: 40 }, (_, i) => `d write ${i * 2 ** 32} ${2 ** 30}`).join('\n')}`;
    expect(readTrace(text).footprint.chunkSectors).toBe(256);
    expect(iosOf(text, { fit: 'compact' }).at(-1)).toBe(`write ${39 * 2 ** 21}+${2 ** 21} @0`);
  });
});

test('a trace of several blocks is played whole', () => {
  const ios = iosOf(
    `fio version 2 iolog\n${Array.from({ length: 20000 }, (_, i) => `/d read ${i * 512} 512`).join('\n')}`,
  );
  expect(ios.filter((io, i) => io === `read ${i}+1 @0`)).toHaveLength(20000);
});

test('whatever is adjusted or skipped is counted', () => {
  const text = `Tuesday\n${MSR}130000000000000002,web,0,Read,100,10,1\n${MSR.replace('8192', 'x')}130000000000000020,web,0,,0,512,1`;
  expect(readTrace(text, { skipBadRows: true }).summary.notes.sort()).toEqual([
    'Played in file order though the time runs backwards: 1 line, from line 4.',
    'Skipped as a title or a comment: 1 line, from line 1.',
    'Skipped as unreadable: 1 line, from line 5 (the offset is "x", which is not a whole number in plain digits).',
    'Skipped because the op is blank: 1 line, from line 7.',
    'Widened to whole sectors: 1 line, from line 4.',
  ]);
});

test.each([
  ['', 'the file is empty'],
  [`#DIV/0!,web,0,Read,0,512,1\n${MSR}`, 'line 1: the timestamp is "#DIV/0!"'],
  [`7,web,0,Raed,0,512,1\n${MSR}`, 'line 1: the op is "Raed"'],
  [`${MSR}1.3E+17,web,0,Read,0,512,1`, 'line 3: the timestamp is "1.3E+17", which has been rounded'],
  ['hello\nworld', 'line 1: "hello" does not start a trace in a known format'],
  ['fio version 2 iolog\n/d add\n', 'it holds no read or write'],
  [`${MSR}130000000000000020,web,0,Read,0`, 'line 3: it has 5 fields where 6 are expected'],
  ['0,16,4096,w,0,026214\n', 'line 1: it has 6 fields where 5 are expected; a number with a comma'],
  ['time,rw,offset,size\n1,0,512,512\n', 'formats differ on whether 0 or 1 is a read'],
  ['time,offset,size\n1,512,512\n', 'no column is known to hold the op'],
  [event('0.0', 'Q W 16 + 8 [a]') + '8,0 1 7 0.1', 'line 2: "8,0 1 7 0.1" is not a whole blkparse event'],
  [
    Buffer.concat([blktrace([[0, 0, 512, 1, 1]]), Buffer.alloc(48)]),
    'record 2: it does not start with blktrace’s magic',
  ],
  [[MSR, '3,16,4096,w,0.0'], 'file1: it is SPC, and cannot be merged with MSR'],
  [Buffer.from([0xfd, 0x37, 0x7a, 0x58, 0x5a, 0]), 'it is packed with xz'],
  ['fio version 2 iolog\n/d read 0 9000000000', 'line 2: the request is 8.38 GiB long'],
  ['fio version 2 iolog\n/d read 9000000000000000 512', 'line 2: the request ends beyond the largest volume'],
  [`${MSR}${'x'.repeat(70000)}`, 'line 3: it is longer than 65536 characters'],
])('refuses case %# with its cause', (content, message) => expect(() => readTrace(content)).toThrow(message));

describe('no row goes missing', () => {
  const notesOf = (content, options) => readTrace(content, options).summary.notes.join('\n');

  test.each([0, 1, 2])('a line break in a quoted cell of row %i keeps the row, and is noted', (broken) => {
    const rows = [0, 1, 2].map(
      (i) => `${i === broken ? '"say ""a"",\r\nb\nc"' : 'x'},${i},write,${4096 * i},512`,
    );
    const text = ['note,time_us,op,offset_bytes,size_bytes', ...rows].join('\n');
    expect(iosOf(text)).toEqual(['write 0+1 @0', 'write 8+1 @1', 'write 16+1 @2']);
    expect(notesOf(text)).toContain(`as part of a quoted cell: 2 lines, from line ${broken + 3}.`);
  });

  test('a quote that is never closed swallows no other row', () => {
    const text =
      'time_us,op,offset_bytes,size_bytes,note\n0,read,0,512,"a\n1,read,512,512,b\n2,read,0,512,"c\n';
    expect(iosOf(text)).toHaveLength(3);
  });

  test('a device without Q events is counted by its D events, unless the user has chosen', () => {
    const event = (device, action, sector) => `${device} 0 1 0.000000000 7 ${action} W ${sector} + 8 [x]`;
    const text = [
      event('8,16', 'C', 8),
      event('8,16', 'D', 8),
      event('8,0', 'Q', 0),
      event('8,0', 'D', 0),
    ].join('\n');
    expect(readTrace(text).summary.writes).toBe(2);
    expect(notesOf(text)).toContain('Device 8:16 has no Q events, so its D events are counted.');
    expect(readTrace(text, { action: 'Q' }).summary.writes).toBe(1);
    expect(notesOf(text, { action: 'Q' })).toContain('Device 8:16 has no Q events, so it is left out.');
  });
});
