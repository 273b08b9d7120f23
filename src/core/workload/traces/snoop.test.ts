// The dialects of the tools that print columns parted by spaces.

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

const UNTIMED = { ...TOTALS, durationUs: 0 };
const comm = ({ i }) => ['dd', 'Web Content', 'kworker/u8:2'][i % 3];

describe('DTrace’s iosnoop', () => {
  const COLUMNS = {
    s: ['STIME', (r) => 5000000000 + r.us],
    t: ['TIME', (r) => 5000000100 + r.us],
    v: ['STRTIME', () => '2024 Mar  5 10:01:02'],
    e: ['DEVICE', () => 'cmdk0'],
    i: ['INS', () => 0],
    N: ['MAJ MIN', () => '102   4'],
    D: ['DELTA', (r) => 100 + 37 * r.i],
    o: ['DTIME', (r) => 110 + 41 * r.i],
  };
  function output(flags) {
    const front = Object.entries(COLUMNS).flatMap(([flag, column]) => (flags.includes(flag) ? [column] : []));
    const path = '/Users/me/My R 1 512 Files/a, b.txt';
    const names = (r) =>
      flags.includes('g') ? `${path} tar cf x` : `${comm(r)} ${r.i % 2 ? path : '<none>'}`;
    return [
      `${front.map(([name]) => name).join(' ')}   UID   PID D    BLOCK   SIZE ${flags.includes('g') ? 'PATHNAME ARGS' : 'COMM PATHNAME'}`,
      linesOf(
        (r) =>
          `${front.map(([, of]) => of(r)).join(' ')}   501 ${300 + (r.i % 3)} ${r.letter} ${r.sector} ${r.bytes} ${names(r)}`,
      ),
    ];
  }

  test.each(['', ...'stveiNDog', 'st', 'stDo', 'sD', 'tN', 'veNg', 'stveiNDo'])(
    'with the flags "%s"',
    (flags) => {
      const [header, rows] = output(flags);
      const expected = {
        format: 'dtrace',
        ...(/[st]/.test(flags) ? TOTALS : UNTIMED),
        devices: 1,
        processes: 3,
      };
      expect(summaryOf(`${header}\n${rows}\n^C`)).toMatchObject(expected);
      expect(doubtsOf(`${header}\n${rows}`)).toEqual([]);
      expect(summaryOf(rows)).toMatchObject(expected);
      expect(notesOf(rows)).toContain('The file has no header');
    },
  );

  test('with -A', () => {
    const header =
      'TIME STIME DELTA DEVICE INS MAJ MIN UID PID PPID D BLOCK SIZE MOUNT FILE PATH COMM ARGS\n      COMM PATHNAME';
    const rows = linesOf(
      (r) =>
        `${9e8 + 2 * r.us} ${9e8 + r.us} 5 sd0 0 32 ${r.i % 2} 0 77 1 ${r.letter} ${r.sector} ${r.bytes} / a /a tar tar cf`,
    );
    for (const text of [`${header}\n${rows}`, rows]) {
      expect(summaryOf(text)).toMatchObject({ ...TOTALS, processList: [{ id: '77' }] });
      expect(devicesOf(text)).toEqual(['32:0', '32:1']);
    }
  });

  test('names its processes, dates its rows, and reports DTrace’s drops', () => {
    const [header, rows] = output('v');
    const text = `dtrace: system integrity protection is on\n${header}\n${rows.replace('Mar  5 10:01:02', 'Feb 29 23:59:59')}\ndtrace: 12 dynamic variable drops`;
    expect(summaryOf(text).durationUs).toBe((4 * 86400 + 36063) * 1e6);
    expect(summaryOf(text).processList[1].name).toBe('Web Content');
    expect(notesOf(text)).toContain('some requests are missing: 1 line');
    expect(() => summaryOf(`${header}\n${rows}\n2024 Mar  5 10:01:02 501 3`)).toThrow(
      /line 14: .* is not a row of/,
    );
  });
});

describe('perf-tools’ iosnoop', () => {
  const row = (r) =>
    `${comm(r)} ${900 + (r.i % 3)} ${r.letter}${r.i % 2 ? 'S' : ''} 202,1 ${r.sector} ${r.bytes} 1.50`;
  test.each([[], ['STARTs'], ['ENDs'], ['STARTs', 'ENDs']].map((names) => [names]))(
    'with the times %j',
    (names) => {
      const rows = linesOf(
        (r) => `${names.map((_, i) => secondsOf(r.us * (i + 1), 5982800)).join(' ')} ${row(r)}`,
      );
      const expected = { format: 'iosnoop', ...(names.length > 0 ? TOTALS : UNTIMED), flags: { sync: 6 } };
      const text = `# ./iosnoop -ts\nTracing block I/O for 1 seconds (buffered)...\n${names.join(' ')} COMM PID TYPE DEV BLOCK BYTES LATms\n${rows}\n^C\nEnding tracing...\nroot@a:~#`;
      expect(summaryOf(text)).toMatchObject(expected);
      expect(summaryOf(text).processList[1].name).toBe('Web Content');
      expect(summaryOf(rows)).toMatchObject(expected);
    },
  );

  test('has flushes, discards and commands without a block', () => {
    const never = '18446744073709551615 0';
    const rows = [
      `FF 8,0 ${never}`,
      `N 8,0 ${never}`,
      'DS 8,0 8 1024',
      'FWFS 8,16 16 512',
      `WS 8,0 ${never}`,
    ];
    const text = [
      'COMM PID TYPE DEV BLOCK BYTES LATms',
      ...rows.map((each) => `^C<idle> 0 ${each} 0.5`),
    ].join('\n');
    expect(rowsOf(text)).toEqual([
      'flush 0+0 @0',
      'discard 4096+1024 @0',
      'flush 0+0 @0',
      'write 8192+512 @0',
    ]);
    expect(devicesOf(text)).toEqual(['8:0', '8:16']);
  });
});

describe('biosnoop', () => {
  const clock = (us) =>
    us < 2e5 ? secondsOf(us + 8e5).replace(/^0/, '59:59') : secondsOf(us - 2e5).replace(/^0/, '00:00');
  const rest = (r) => `${comm(r)} 77 nvme0n1 ${r.letter} ${r.sector} ${r.bytes}`;
  test.each([
    ['TIME(s)', 'LAT(ms)', (r) => `${secondsOf(r.us)} ${rest(r)} 0.74`],
    ['TIME(s)', 'QUE(ms) LAT(ms)', (r) => `${secondsOf(r.us)} ${rest(r)} 0.01 0.74`],
    ['TIME(s)', 'PATTERN LAT(ms)', (r) => `${secondsOf(r.us)} ${rest(r)} R 0.74`],
    ['TIMESTAMP', 'LAT(ms)', (r) => `2024-03-05 10:01:0${secondsOf(r.us)} ${rest(r)} 0.74`],
    ['\x1b[1mTIME(us)\x1b[0m', 'LAT(us)', (r) => `${r.us} ${rest(r)} 740`],
    ['TIMESTAMP', 'LAT(ms)', (r) => `${r.us < 2e5 ? 23 : '00'}:${clock(r.us)} ${rest(r)} 0.74`],
    [
      'TIME',
      'LAT(ms)',
      (r) => `${r.us < 2e5 ? 11 : 12}:${clock(r.us)} ${r.us < 2e5 ? 'PM' : 'AM'} ${rest(r)} 0.74`,
    ],
  ])('with %s and %s', (time, last, row) => {
    const rows = linesOf(row).replace('\n', '\nPossibly lost 12 samples\n');
    const text = `In file included from x.c:2:\n1 warning generated.\nAttaching 4 probes...\n${time} COMM PID DISK T SECTOR BYTES ${last}\n${rows}\n^C\n@start[0xffff]: 12`;
    expect(summaryOf(text)).toMatchObject({ format: 'biosnoop', ...TOTALS, devices: 1 });
    expect(notesOf(text)).toContain('some requests are missing: 1 line, from line 6');
    expect(doubtsOf(text)).toEqual([]);
  });

  test('without its header, or saved with commas', () => {
    const rows = linesOf((r) => `${secondsOf(r.us)} ${rest(r)} 0.74`);
    expect(summaryOf(rows)).toMatchObject({ format: 'biosnoop', ...TOTALS });
    const saved = `TIME(s) COMM PID DISK T SECTOR BYTES LAT(ms)\n${rows}`
      .replaceAll('Web ', '')
      .replaceAll(' ', ',');
    expect(summaryOf(`${saved}\nPossibly lost 3 samples,,,`)).toMatchObject(TOTALS);
  });

  test('may not know the process or the disk, and prints flushes as empty reads', () => {
    const text =
      'TIME(s) COMM PID DISK T SECTOR BYTES LAT(ms)\n0.0 ? 0 R 8 512 0.1\n0.1 0 sda W 16 512 0.1\n0.2 ? 0 sda R -1 0 0.1';
    expect(rowsOf(text)).toEqual(['read 4096+512 @0', 'write 8192+512 @100000']);
    expect(devicesOf(text)).toEqual(['?', 'sda']);
    expect(() => rowsOf(`${text}\n0.3 a 1 sda W 16 51`)).toThrow('line 5');
  });

  test('of bpftrace has no sectors, and is refused by name', () =>
    expect(() =>
      rowsOf('Attaching 4 probes...\nTIME(ms) DISK COMM PID LAT(ms)\n611 sda bash 4179 10'),
    ).toThrow('this is biosnoop, but it does not give each request’s op, sector and size'));
});

describe('blkparse -f', () => {
  const cpu = (name) =>
    `${name} (sda):\n Reads Queued: 4, 92KiB\t Writes Queued: 8, 184KiB\n Read Dispatches: 4, 92KiB\t Write Dispatches: 8, 1,184KiB\n Reads Requeued: 0\t\t Writes Requeued: 0\n Reads Completed: 4, 92KiB\t Writes Completed: 8, 184KiB\n Read Merges: 0, 0KiB\t Write Merges: 0, 0KiB\n Read depth: 1\t Write depth: 1\n PC Reads Queued: 0, 0KiB\t PC Writes Queued: 0, 0KiB\n PC Read Disp.: 1, 0KiB\t PC Write Disp.: 0, 0KiB\n PC Reads Req.: 0\t\t PC Writes Req.: 0\n PC Reads Compl.: 1\t\t PC Writes Compl.: 0\n IO unplugs: 2\t Timer unplugs: 0\n`;
  const summary = `\n${['CPU0', 'CPU1', 'CPU12', 'Total'].map(cpu).join('')}\nThroughput (R/W): 1,024KiB/s / 0KiB/s\nEvents (sda): 1,212 entries\nSkips: 0 forward (0 -   0.0%)\nInput file sda.blktrace.0 added`;
  const events = (row) => (r) => [...'QGDC'].map((action) => row(r, action)).join('\n');
  test.each([
    [
      'time=1,op=2,offset=3,size=4',
      (r) => `${secondsOf(r.us)} ${r.letter}S ${r.sector} ${r.sectors} ${comm(r)}`,
    ],
    [
      'time=1,op=3,offset=4,size=5',
      events((r, action) => `${secondsOf(r.us)},${action},${r.letter},${r.sector},${r.bytes}`),
    ],
    [
      'time=4,op=7,offset=8,size=9,device=1',
      events((r, action) => `8,0 1 7 ${secondsOf(r.us)} 640 ${action} ${r.letter} ${r.sector} ${r.sectors}`),
    ],
    [
      'time=1,op=2,offset=3,size=5',
      (r) =>
        `${secondsOf(r.us)} ${r.letter} ${r.sector} + ${r.sectors}\n${secondsOf(r.us)} N 0 + 0${r.i % 5 ? '' : '\n8,0 0 0 0.1 0 m N cfq77 insert_request'}`,
    ],
  ])('is read by %s, and its summary is no bad row', (names, row) => {
    const columns = Object.fromEntries(names.split(',').map((pair) => pair.split('=')));
    expect(summaryOf(linesOf(row) + summary, { columns })).toMatchObject(TOTALS);
  });

  test('is refused with the columns that look likely', () =>
    expect(() =>
      summaryOf(linesOf((r) => `640 ${r.sector} ${r.sectors} ${secondsOf(r.us)} ${r.letter}S x`) + summary),
    ).toThrow('--columns time=4,op=5,offset=2,size=3 looks likely'));
});
