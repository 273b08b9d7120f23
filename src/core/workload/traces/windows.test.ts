import { describe, expect, test } from 'vitest';
import {
  devicesOf,
  doubtsOf,
  linesOf,
  notesOf,
  rowsOf,
  secondsOf,
  summaryOf,
  TOTALS,
} from '../../testing/trace-samples.ts';

describe('xperf’s dump', () => {
  const hex = (value) => `0x${value.toString(16).padStart(10, '0')}`;
  const header = (columns) =>
    [
      'BeginHeader',
      'P-Start, TimeStamp, Process Name ( PID), ParentPID',
      ...['DiskRead', 'DiskWrite'].map((event) => `  ${event},  TimeStamp,  Process Name ( PID), ${columns}`),
      'DiskFlush, TimeStamp, Process Name ( PID), ThreadID',
      'EndHeader',
      'OS Version: 6.0.6001, Trace Size: 20480KB, Events Lost: 0',
    ].join('\n');
  const start = (r) =>
    `${r.isRead ? 'DiskRead' : 'DiskWrite'}, ${5000 + r.us}, ${['"Unknown" (  -1)', 'a, b (x86).exe ( 812)', 'System (   4)'][r.i % 3]}`;
  const USUAL =
    'ThreadID, IrpPtr, ByteOffset, IOSize, ElapsedTime, DiskNum, IrpFlags, DiskSvcTime, I/O Pri, VolSnap, FileObject, FileName';
  const usual = (r) =>
    `${start(r)}, 44, 0xfffffa80, ${hex(r.offset)}, ${hex(r.bytes)}, 200, ${r.i % 2}, ${r.i < 3 ? '0x060043' : '0x060203'}, 200, 3, Original, 0xfffffa81, "${r.i ? 'D:\\a, b.edb' : 'C:\\$Mft'}"`;

  test.each([
    [USUAL, usual],
    [USUAL.replace('IrpPtr', 'CPU, IrpPtr'), (r) => usual(r).replace(' 44,', ' 44, 3,')],
    ['DiskNum, IOSize, ByteOffset', (r) => `${start(r)}, ${r.i % 2}, ${r.bytes}, ${r.offset}`],
  ])('takes its columns from the header: %s', (columns, row) => {
    const text = `${header(columns)}\n${linesOf((r) => `DiskReadInit, 1, a (1), 4\n${row(r)}\nFileIoRead, 2, a (1), 0x10, 0x200\nDiskFlush, 9999999, a (1), 4`)}`;
    expect(summaryOf(text)).toMatchObject({ format: 'etw', ...TOTALS, processes: 3 });
    expect(devicesOf(text)).toEqual(['0', '1']);
    expect(doubtsOf(text)).toEqual([]);
  });

  test('has processes and flags, with or without the header', () => {
    for (const text of [`${header(USUAL)}\n${linesOf(usual)}`, linesOf(usual)]) {
      expect(summaryOf(text)).toMatchObject({ ...TOTALS, flags: { sync: 3, metadata: 1 } });
      expect(summaryOf(text).processList[1]).toMatchObject({ id: '812', name: 'a, b (x86).exe' });
    }
    expect(notesOf(linesOf(usual))).toContain('has no header');
  });

  test('may have thousands of other events first, and a row that is cut short is reported', () => {
    const text = `${header(USUAL)}\n${'P-Start, 0, a (1), 0\n'.repeat(2100)}${linesOf(usual)}`;
    expect(summaryOf(text)).toMatchObject(TOTALS);
    expect(() => summaryOf(`${text}\nDiskRead, 9, a (1), 44, 0x1, 0x200`)).toThrow('it has 6 fields where 9');
  });
});

describe('Process Monitor', () => {
  const csv = (rows) => rows.map((cells) => cells.map((cell) => `"${cell}"`).join()).join('\r\n');
  const NAMES = ['Time of Day', 'Process Name', 'PID', 'Operation', 'Path', 'Result', 'Detail'];
  const event = (operation, path, detail, result = 'SUCCESS') => [
    '3:02:10.5 PM',
    'a.exe',
    8,
    operation,
    path,
    result,
    detail,
  ];

  test.each([
    ['en-US', (us) => `3:02:1${secondsOf(us)}0 PM`],
    ['de-DE', (us) => `15:02:1${secondsOf(us).replace('.', ',')}0`],
    ['fr-FR', (us) => `15:02:1${secondsOf(us).replace('.', ',')}0`],
    ['de-CH', (us) => `15:02:1${secondsOf(us)}0`],
    ['en-IN', (us) => `03.02.1${secondsOf(us)}0 pm`],
  ])('is read with the numbers of %s', (locale, time) => {
    const rows = linesOf((r) =>
      csv([
        [
          time(r.us),
          'a.exe',
          8,
          r.isRead ? 'ReadFile' : 'WriteFile',
          r.i % 2 ? 'D:\\A, b' : 'd:\\a, B',
          'SUCCESS',
          `Offset: ${r.offset.toLocaleString(locale)}, Length: ${r.bytes.toLocaleString(locale)}${r.i % 2 ? ', Priority: Normal' : ''}`,
        ],
      ]),
    );
    expect(summaryOf(`\ufeff${csv([NAMES])}\r\n${rows}`)).toMatchObject({
      format: 'procmon',
      ...TOTALS,
      processList: [{ id: '8', name: 'a.exe' }],
    });
  });

  test('takes the columns that were chosen, in any order', () => {
    const text = csv([
      ['Detail', 'Path', 'Relative Time', 'TID', 'Operation', 'Duration'],
      ['Offset: 512, Length: 100', 'C:\\a', '00:00:01.5000000', 4, 'IRP_MJ_WRITE', '0.01'],
      ['Offset: 0, Length: 7', 'C:\\a', '00:00:02.0000000', 4, 'FASTIO_READ', '0.01'],
    ]);
    expect(rowsOf(text)).toEqual(['write 512+100 @0', 'read 0+7 @500000']);
    expect(rowsOf(text.replace('Relative Time', 'Date & Time').replaceAll('"00:', '"1/2/2024 00:'))[1]).toBe(
      'read 0+7 @500000',
    );
    expect(notesOf(text.replace('Path', 'User'))).toContain('There is no column Path');
    expect(() => rowsOf(csv([NAMES.slice(0, -1), event('ReadFile', 'a', '')]))).toThrow(
      'without the column Detail',
    );
  });

  test('keeps files apart, appends, flushes, and passes over failures and other events', () => {
    const text = csv([
      NAMES,
      ...Array(2100).fill(event('RegQueryValue', 'HKLM\\a', 'Type: REG_SZ, Length: 4, Data: ""a, b""')),
      event(
        'WriteFile',
        'C:\\a',
        'Offset: 0, Length: 5,000, I/O Flags: Non-cached, Write Through, Priority: Normal',
      ),
      event('ReadFile', 'C:\\b', 'Offset: 0, Length: 4,096, I/O Flags: Paging I/O, Synchronous Paging I/O'),
      event('ReadFile', 'C:\\b', 'Offset: 9,000,000, Length: 4,096', 'END OF FILE'),
      event('WriteFile', 'C:\\a', 'Offset: 0, Length: 1', 'FAST IO DISALLOWED'),
      event('WriteFile', 'C:\\a', 'Offset: -1, Length: 4,000'),
      event('FlushBuffersFile', 'C:\\a', ''),
    ]);
    expect(rowsOf(text)).toEqual([
      'write 0+5000 @0',
      'read 12288+4096 @0',
      'write 5000+4000 @0',
      'flush 0+0 @0',
    ]);
    expect(summaryOf(text)).toMatchObject({ devices: 1, flags: { sync: 2, fua: 1 } });
    expect(notesOf(text)).toContain('not SUCCESS: 2 lines');
  });
});
