import { describe, expect, test } from 'vitest';
import { devicesOf, notesOf, rowsOf, summaryOf } from '../../testing/trace-samples.ts';

const table = (header, count, row) => [header, ...Array.from({ length: count }, (_, i) => row(i))].join('\n');

describe('a column has one role', () => {
  test.each(['start_sector', 'start_lba', 'start_block'])('%s is no time', (name) => {
    expect(rowsOf(`time_us,op,${name},num_sectors\n0,R,1,8\n1000,W,16,8`)[1]).toBe('write 8192+4096 @1000');
    expect(notesOf(`op,${name},sectors\nR,1,8\nW,16,8`)).toContain('No column holds a time');
  });

  test('the user’s choice takes it from any other', () => {
    const text = 'time_us,op,start,size\n0,R,512,512\n7,W,4096,512';
    expect(rowsOf(text, { columns: { offset: 'start' } })[1]).toBe('write 4096+512 @7');
    expect(() => rowsOf(text, { columns: { offset: '3', time: '3' } })).toThrow(
      'both the time and the offset',
    );
  });
});

describe('a table of block events', () => {
  const text = 'time_us,action,rwbs,sector,sectors\n0,Q,W,8,8\n1,P,N\n2,D,W,8,16\n3,C,W,8,24\n';
  test('counts one action, and tallies the rest', () => {
    expect(rowsOf(text)).toEqual(['write 4096+4096 @0']);
    expect(notesOf(text)).toContain('events of other kinds: 3 lines');
    expect(rowsOf(text, { action: 'C' })).toEqual(['write 4096+12288 @0']);
    expect(rowsOf(text.replace('Q', 'G'))).toEqual(['write 4096+8192 @0']);
    expect(summaryOf('event,op,lba,len\nissue,read,8,8\ncomplete,read,8,8').reads).toBe(1);
  });

  test('has blkparse’s flags', () => {
    expect(rowsOf(`${text}4,Q,FWFS,16,8\n5,Q,FWS`).slice(1)).toEqual([
      'flush 0+0 @4',
      'write 8192+4096 @4',
      'flush 0+0 @5',
    ]);
  });

  test('is not one whose actions are ops', () => {
    const ops = 'action,lba,len\nR,8,8\nD,8,8\nW,8,8';
    expect(summaryOf(ops)).toMatchObject({ reads: 1, writes: 1, discards: 1 });
    expect(notesOf(ops, { action: 'Q' })).toContain('has no effect');
  });
});

test('a chosen format stands', () => {
  const text = '0.5 0 4096 2048 0\n';
  expect(summaryOf(text, { format: 'disksim' })).toMatchObject({ format: 'disksim', bytesWritten: 2 ** 20 });
  expect(summaryOf(text, { format: 'disksim-bytes' })).toMatchObject({
    format: 'disksim-bytes',
    bytesWritten: 2048,
  });
});

describe('times from 0', () => {
  test.each([
    ['tencent', '0,800,8,0,1\n1,1600,8,1,1', ['read 409600+4096 @0', 'write 819200+4096 @1000000']],
    ['tencent', '0,800,8,1,1063\n1,1600,8,1,7', ['write 409600+4096 @0', 'write 819200+4096 @1000000']],
    ['alibaba', '0,R,0,4096,0\n0,W,4096,4096,1000', ['read 0+4096 @0', 'write 4096+4096 @1000']],
  ])('%s is known by its columns', (format, text, rows) => {
    expect(summaryOf(text).format).toBe(format);
    expect(rowsOf(text)).toEqual(rows);
    expect(notesOf(text)).toContain('The format is assumed');
  });

  test('a doubt is stated', () => {
    expect(() => rowsOf('0,R,0,4096,1\n10,W,4096,4096,1')).toThrow('the time may be the first column');
    const text = '0,0,800,1,1\n1,0,1600,0,0';
    expect(summaryOf(text).format).toBe('disksim');
    expect(notesOf(text)).toMatch(/also fit Tencent[^]*the length is 0: 1 line/);
  });
});

test('every column that names a device counts, and unused ones are named', () => {
  const text = 'time_us,host,disk,op,offset,size,cpu\n0,a,0,W,0,512,7\n1,b,0,W,0,512,7';
  expect(devicesOf(text)).toEqual(['a:0', 'b:0']);
  expect(notesOf(text)).toContain('Columns that are not used: "cpu".');
  expect(notesOf(text, { columns: { device: 'disk' } })).toContain('not used: "host", "cpu".');
  expect(devicesOf(text, { columns: { device: 'host+7' } })).toEqual(['a:7', 'b:7']);
  expect(devicesOf('major,minor,rwbs,sector,nr_sector\n8,0,WS,8,8\n8,16,WS,8,8')).toEqual(['8:0', '8:16']);
  expect(devicesOf('host,device_id,opcode,offset,length,timestamp\na,1,W,0,512,1\nb,1,W,0,512,2')).toEqual([
    'a:1',
    'b:1',
  ]);
});

test('separators of thousands in times are never taken for decimals silently', () => {
  const text = (name, ...times) =>
    table(`${name}\top\toffset\tsize`, times.length, (i) => `${times[i]}\tW\t0\t512`);
  expect(() => rowsOf(text('time_us', '1,354', '2,541'))).toThrow('may separate thousands or decimals');
  expect(summaryOf(text('time_us', '1,354', '2,541'), { timeUnit: 'ms' }).durationUs).toBe(1187);
  expect(() => rowsOf(text('time_ms', '884', '1.766'))).toThrow('have separators of thousands');
  expect(() => rowsOf(text('time', '999,000', '1,000,000'))).toThrow('have separators of thousands');
  expect(notesOf(text('time_ms', '1,354', '2,541'))).toContain('If it separates thousands');
  expect(notesOf(text('time_us', '0,354', '2,541'))).not.toContain('thousands');
  expect(() => rowsOf('time,op,lba,len\n1 765,W,515 192,8')).toThrow('separators of thousands');
});

test.each([
  ['unaligned bytes', 'offset,size', (i) => `${100 + i * 7700},${i % 2 ? 4000 : 100}`, '100+100'],
  ['unaligned sectors', 'offset,size', (i) => `${100 + i * 7700},${i % 2 ? 8 : 1}`, '51200+512'],
  ['large aligned requests', 'lba,len', (i) => `${8 + i * 8000},${i % 2 ? 1024 : 512}`, '4096+262144'],
  ['adjoining sectors', 'lba,len', (i) => `${1 + i * 4096},4096`, '512+2097152'],
  ['adjoining bytes', 'lba,len', (i) => `${1 + i},512`, '512+512'],
  ['pages in bytes', 'lba,len', (i) => `${8 + i * 8000},4096`, '4096+4096'],
  ['hex', 'lba,sectors', () => '0x1F,0x8', '15872+4096'],
  ['megabytes', 'offset (MB),size (KB)', () => '1.5,4', '1572864+4096'],
  ['kbytes', 'lba,io_size_kbytes', () => '8,512', '4096+524288'],
  ['NLB from 0', 'slba,nlb', () => '8,7', '4096+4096'],
  ['NLB from 1', 'slba,nlb', () => '8,8', '4096+4096'],
])('addresses: %s', (_, names, row, range) => {
  expect(rowsOf(table(`op,${names}`, 10, (i) => `W,${row(i)}`))[0]).toBe(`write ${range} @0`);
});

test('biosnoop’s output and NVMe’s opcodes are read', () => {
  const biosnoop =
    'TIME(s) COMM PID DISK T SECTOR BYTES LAT(ms)\n0.0 a 1 sda R 8 512 0.5\n0.5 Web Content 1 sda W 8 512 0.5';
  expect(rowsOf(biosnoop)).toEqual(['read 4096+512 @0', 'write 4096+512 @500000']);
  expect(rowsOf('time (min),opcode,slba,nlb\n0,2,8,0\n1,0x01,8,7')).toEqual([
    'read 4096+512 @0',
    'write 4096+4096 @60000000',
  ]);
});

describe('a header that has a published format’s names', () => {
  test.each([
    ['time,major,minor,op,lba,size', '0.5,8,0,W,8,4096', '1.5,8,0,W,16,4096'],
    ['timestamp,volume_id,io_type,offset,size', '1700000000000,1,W,4096,4096', '1700000001000,1,W,8192,4096'],
    ['device_id,opcode,offset,length,timestamp', '1,W,4096,4096,1700000000', '1,W,8192,4096,1700000001'],
    [
      'Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime',
      '2024-01-01T00:00:00Z,h,0,Write,4096,4096,1',
      '2024-01-01T00:00:01Z,h,0,Write,8192,4096,1',
    ],
  ])('but other times does not get its units: %s', (...lines) => {
    expect(rowsOf(lines.join('\n'))[1]).toBe('write 8192+4096 @1000000');
  });

  test('keeps them for a slice of times from 0, and says so', () => {
    const text = 'device_id,opcode,offset,length,timestamp\n1,W,0,512,1500000000\n1,W,0,512,1500000700';
    expect(summaryOf(text).durationUs).toBe(700);
    expect(notesOf(text)).toContain('also look like Unix time in s');
  });

  test('but only some of them says whose units it gets', () => {
    expect(notesOf('time,major,minor,op,lba,size\n5,8,0,W,8,8')).toContain('assumed to be FIU’s');
  });
});

test('a chosen column’s name gives its unit', () => {
  const text = 'elapsed_ms,op,lba,KBytes\n0,W,8,64\n1.5,W,16,4.000';
  expect(rowsOf(text, { columns: { time: 'elapsed_ms', size: 'KBytes' } })).toEqual([
    'write 4096+65536 @0',
    'write 8192+4096 @1500',
  ]);
});

test('merged files may differ in their unit of time', () => {
  const files = [
    'time_ns,op,lba,bytes\n1700000005000000000,W,8,512\n1700000006000000000,W,8,512',
    'time_s,op,lba,bytes\n1700000005.5,R,8,512',
  ];
  expect(rowsOf(files)).toEqual(['write 4096+512 @0', 'read 4096+512 @500000', 'write 4096+512 @1000000']);
});

test('a table that fits DiskSim’s columns with a device for each row is doubted', () => {
  expect(notesOf(table('', 100, (i) => `${i}, ${9000 + i}, ${8 * i}, 4096, 0`))).toContain('in doubt');
});

test('fio’s log of latencies is named, and plays by its columns if it has offsets', () => {
  const log = (rest) => table('', 100, (i) => `${i}, ${40 + (i % 5)}, ${i % 2}, 4096, ${rest(i)}`);
  const [plain, placed] = [log(() => 0), log((i) => `${8192 * i}, 0`)];
  expect(() => summaryOf(plain)).toThrow(/fio’s log of latency.*has no offsets.*write_iolog/);
  expect(() => summaryOf('0, 283, 1, 4096\n0, 110, 1, 4096')).toThrow('drop it on the page’s charts');
  expect(() => summaryOf('91, 166153, 0, 0, 0\n91, 171428, 1, 0, 0')).toThrow('has no offsets');
  expect(() => summaryOf(placed)).toThrow('--columns time=1,op=3,size=4,offset=5 --read-flag 0');
  const columns = { time: '1', op: '3', size: '4', offset: '5' };
  expect(rowsOf(placed, { columns, readFlag: 0, timeUnit: 'ms' })[1]).toBe('write 8192+4096 @1000');
  expect(summaryOf(plain, { format: 'disksim' }).requests).toBe(100);
  expect(summaryOf(table('', 100, (i) => `${i},${i % 5},0,512,0`)).requests).toBe(100);
});

test('start is the address where no other column is', () => {
  expect(rowsOf('time_us,op,start,size\n0,R,512,512\n7,W,4096,512')[1]).toBe('write 4096+512 @7');
  expect(rowsOf('start,op,lba,size\n0,R,1,512\n7,W,8,512')[1]).toBe('write 4096+512 @7');
  expect(notesOf('op,start,size\nR,512,512')).toContain('"start" is assumed to hold the offset');
  expect(() => rowsOf('start,op,size\n0.5,R,512')).toThrow('no column is known to hold the offset');
});

describe('times of day', () => {
  const timed = (...times) => table('time;op;lba;bytes', times.length, (i) => `${times[i]};W;8;512`);
  const timesOf = (content) => rowsOf(content).map((row) => Number(row.split('@')[1]) / 1e6);
  test.each([
    [
      ['09:14:05.042', '9:14:06,5', '21:00:00'],
      [0, 1.458, 42354.958],
    ],
    [
      ['23:59:59.5', '00:00:00.5', '23:59:59.75', '00:00:01'],
      [0, 1, 0.25, 1.5],
    ],
    [
      ['11:59:59 PM', '12:00:01 AM', '11:59:59 a.m.', '12:00:01\u202fp. m.'],
      [0, 2, 43200, 43202],
    ],
    [
      ['12:59:59', '01:00:01'],
      [0, 2],
    ],
    [
      ['22:00:00', '06:00:00', '22:00:00', '06:00:00'],
      [0, 28800, 86400, 115200],
    ],
    [
      ['上午 11:59:59', '下午 12:00:00', '오후 1:00:00', '13.00.01,5'],
      [0, 1, 3601, 3602.5],
    ],
  ])('%j', (times, seconds) => expect(timesOf(timed(...times))).toEqual(seconds));

  test('midnight is noted, also between merged files', () => {
    expect(notesOf(timed('23:59:59', '00:00:01'))).toContain('passing midnight: 1 line, from line 3');
    expect(timesOf([timed('23:59:58', '00:00:02'), timed('00:00:01')])).toEqual([0, 3, 4]);
  });

  test('a time that is none is a bad row', () =>
    expect(() => rowsOf(timed('09:14:05', '14:05.1'))).toThrow('line 3: the time is "14:05.1"'));
});
