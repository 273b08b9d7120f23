import { describe, expect, test } from 'vitest';
import { blktraceOf, ftraceOf, recording } from '../../../testing/kernel-traces.ts';
import { readTrace } from '../../../testing/scenarios.ts';

const summaryOf = (content, options) => readTrace(content, options).summary;
const notesOf = (content, options) => summaryOf(content, options).notes.join('\n');
const LOAD = { writes: 8, discards: 1, flushes: 1, bytesWritten: 36864, devices: 1 };

describe('recordings', () => {
  test.each([
    ...['', '-tgid', '-no-flags', '-latency', '-verbose', '-fields'].map((kind) => `ftrace${kind}`),
    ...['', '-latency', '-raw', '-steps'].map((kind) => `trace-cmd${kind}`),
  ])('%s holds what blktrace recorded at the same time', (name) => {
    const { format, durationUs, notes, processList, ...counts } = summaryOf(recording(name));
    const binary = summaryOf(recording('plain.blktrace'));
    expect(binary).toMatchObject(counts);
    expect(counts).toMatchObject({ ...LOAD, reads: 6 });
    expect([format, Math.round(durationUs / 100)]).toEqual(['ftrace', 1927]);
    expect(processList.map(({ id, name }) => `${id} ${name}`)).toContain('278 Web Content-2 x');
    expect(notes.join()).not.toMatch(/doubt|assumed|zoned/);
  });

  test.each([
    'perf-script',
    'perf-script-fields',
    'perf-trace',
    'perf-trace-printed',
    'blk-tracer',
    'blk-tracer-classic',
  ])('%s counts each request once', (name) => {
    const summary = summaryOf(recording(name));
    expect(summary).toMatchObject({ ...LOAD, reads: 7, bytesRead: 61440, processes: 4 });
    expect(summary.durationUs / 1e6).toSatisfy((seconds) => seconds > 0.1 && seconds < 0.6);
    expect(summary.processList.map(({ id, name }) => name || id)).toContain('a-1 [002] b:');
  });

  test.each(['D', 'C'])('merged requests move the same bytes when counted as %s', (action) => {
    expect(summaryOf(recording('ftrace'), { action })).toMatchObject({
      ...LOAD,
      writes: 3,
      bytesRead: 45056,
    });
  });
});

describe('lines', () => {
  test.each([
    '<...>-41 [001] d... 5.250000: block_rq_issue: 8,0 WSM 4096 () 16 + 8 [jbd2/sda1-8]',
    'x-41 ( 40) [001] .... 5.250000: block_rq_issue: 8,0 WSM 0 () 16 + 8 [jbd2/sda1-8]',
    'x-41 [001] 5.250000: block_rq_issue: 8,0 WSM 4096 (2a 00 00 00 00 10 00 00 08 00) 16 + 8 [jbd2/sda1-8]',
    'mine: x-41 [001] 5.250000: block_rq_issue: 8,0 WSM 4096 () 16 + 8 rt,0,1 [jbd2/sda1-8]',
    'x y 40/41 [001] 5.250000000:   1 block:block_rq_issue: 8,0 WSM 4096 () 16 + 8 0x2,0,4 [jbd2/sda1-8]',
    '5250.000 (         ): x/41 block:block_rq_issue:8,0 WSM 4096 () 16 + 8 [jbd2/sda1-8]',
    'x-41 [001] 5.25: block_rq_issue: [FAILED TO PARSE] dev=8388608 sector=16 nr_sector=8 rwbs=WSM comm=jbd2/sda1-8 cmd=',
    'x 41 [001] 5.25: block:block_rq_issue: 8,0 WSM 4096 () 16 + 8 [jbd2/sda1-8] ffffffff8152 start ([kernel])',
    'x-41 [001] 5.250000: block_io_start: 8,0 WSM 4096 () 16 + 8 [jbd2/sda1-8]',
    'x-41 [001] 5.250000: block_rq_insert: 8,0 WSM 4096 () 16 + 8 [jbd2/sda1-8]',
  ])('%s', (line) => {
    expect(summaryOf(line)).toMatchObject({
      bytesWritten: 4096,
      highestEndOffset: 12288,
      deviceList: [{ name: '8:0' }],
      processList: [{ id: '41', name: 'jbd2/sda1-8' }],
      flags: { sync: 1, metadata: 1 },
    });
  });

  test('a request that the driver hands back is counted once', () => {
    const issue = ['rq_issue', 'W', 8, 8];
    const text = ftraceOf([issue, ['rq_requeue', 'W', 8, 8], issue, ['rq_complete', 'W', 8, 8], issue]);
    expect(summaryOf(text).writes).toBe(2);
    // The second dispatch may come from another CPU, and so lie in another file.
    const first = blktraceOf([7, 6].map((event) => [event, 1, 8, 4096]));
    const second = blktraceOf([9, 9, 7].map((event) => [event, 1, 8, 4096]));
    expect(summaryOf([first, second]).reads).toBe(1);
  });

  test('other events may fill the start, and may quote one of ours', () => {
    const other = 'sh-1 [000] ..... 1.000000: tracing_mark_write: block_rq_issue: 8,0 W 512 () 1 + 1 [x]\n';
    const text = `# tracer: nop\n${other.repeat(2500)}${ftraceOf([['rq_issue', 'R', 8, 8]])}`;
    expect(summaryOf(text)).toMatchObject({ reads: 1, writes: 0 });
  });

  test('lost events, stacked devices and a clock without a unit are named', () => {
    const line = (time, event) => `dd-1 [000] ..... ${time}: block_${event}\n`;
    const queued = (device) => line(7, `bio_queue: ${device} W 8 + 8 [dd]`);
    const remap = line(7, 'bio_remap: 8,0 W 8 + 8 <- (253,0) 8');
    const text = `CPU:0 [LOST 224 EVENTS]\n${(queued('253,0') + remap + queued('8,0')).repeat(2)}${line(9, 'bio_queue: 8,0 R 0 + 8 [dd]')}`;
    expect(notesOf(text)).toMatch(
      /times are ticks[^]*253:0 passes its requests on to 8:0[^]*lost events: 1 line/,
    );
    expect(summaryOf(text, { timeUnit: 'ms' }).durationUs).toBe(2000);
  });

  test('a line that is cut short is refused', () => {
    const text = ftraceOf([
      ['rq_issue', 'R', 8, 8],
      ['rq_issue', 'R', 8, 128],
    ]).slice(0, -8);
    expect(() => readTrace(text)).toThrow(/line 2: .* is not a whole block event/);
  });

  test('a damaged event is not passed over as another kind of line', () => {
    const good = ftraceOf([['rq_issue', 'R', 8, 8]]);
    expect(() => readTrace(good + good.replace('block_rq_issue', 'Block Rq'))).toThrow(
      /line 2: .* is not a block event/,
    );
    const line = '8,0 0 1 0.000000000 5 Q W 8 + 8 [dd]\n';
    expect(() => readTrace(line + line.replace('8,0', 'sda'))).toThrow(
      /line 2: .* is not a whole blkparse event/,
    );
  });

  test('writes of zeros do not make a disk zoned', () => {
    const zeros = [
      ['bio_queue', 'NS', 2048, 2048],
      ['rq_complete', 'NS', 2048, 2048],
    ];
    const summary = summaryOf(ftraceOf([...zeros, ...zeros, ['bio_queue', 'W', 8, 8]]));
    expect([summary.writes, summary.zoneCommands]).toEqual([1, undefined]);
  });
});

describe('blktrace’s records', () => {
  const ZONE = 8192;
  const zoned = (bit, sector, bytes = 0) => [1, (1 << bit) + 2, sector, bytes];
  const records = [
    zoned(20, ZONE),
    zoned(16, ZONE, 4096),
    zoned(16, ZONE, 4096),
    zoned(21, ZONE),
    zoned(19, ZONE),
  ];

  test.each([true, false])('of 64 bytes name zone commands (little-endian: %s)', (little) => {
    const file = blktraceOf([...records, zoned(17, ZONE), zoned(18, 0), [1, 0x801, 8, 512]], {
      little,
      payload: 5,
    });
    expect(summaryOf(file, { chunkBytes: 53 })).toMatchObject({
      reads: 1,
      writes: 2,
      highestEndOffset: ZONE * 512 + 8192,
      durationUs: 7000,
      flags: { readAhead: 1 },
      processList: [{ id: '7' }],
      deviceList: [{ name: '8:0' }],
      zoneCommands: { appends: 2, resets: 1, resetsOfAll: 1, finishes: 1, opens: 1, closes: 1 },
    });
  });

  test('of a later version are refused by name', () => {
    expect(() => readTrace(blktraceOf(records, { version: 9 }))).toThrow(/only blktrace’s versions 7 and 8/);
  });
});

describe('blkparse with a layout of the user’s own', () => {
  const events = [
    [0, 'W', 1000, 4096],
    [250, 'R', 77000, 65536],
    [500, 'WS', 5008, 8192],
    [750, 'R', 96, 16384],
  ];
  const SUMMARY = 'CPU0 (8,0):\n Reads Queued: 2, 80KiB\t Writes Queued: 2, 12KiB\nEvents (8,0): 8 entries\n';

  test.each([
    ['%5T.%9t %5p %2a %3d %S + %n', (t, a, d, s, n) => `    ${t}   640  ${a} ${d} ${s} + ${n / 512}`],
    ['%D %T.%t %a %d %S + %N %C', (t, a, d, s, n) => `  8,0   ${t} ${a} ${d} ${s} + ${n} my job`],
    ['%T.%t %D %C %p %a %d %S + %n', (t, a, d, s, n) => `${t} 8,128 dd 640 ${a} ${d} ${s} + ${n / 512}`],
    ['%D %2c %8s %5T.%9t %5p %2a %3d %S %N', (t, a, d, s, n) => `8,0 1 5 ${t} 640 ${a} ${d} ${s} ${n}`],
    [
      '%D %2c %8s %5T.%9t %5p %2a %3d %S + %N [%C]',
      (t, a, d, s, n) => `8,0 1 5 ${t} 640 ${a} ${d} ${s} + ${n} [dd]`,
    ],
    ['%z %p %a %d %S + %n', (t, a, d, s, n) => `09:44:1${t.slice(0, -3)} 640 ${a} ${d} ${s} + ${n / 512}`],
  ])('%s', (_format, line) => {
    const lines = events.flatMap(([ms, ...rest]) =>
      ['Q', 'C'].map((a) => line((ms / 1000).toFixed(9), a, ...rest)),
    );
    expect(summaryOf(`${lines.join('\n')}\n${SUMMARY}`)).toMatchObject({
      format: 'blkparse',
      bytesRead: 81920,
      bytesWritten: 12288,
      highestEndOffset: 77000 * 512 + 65536,
      durationUs: 750000,
      processes: 1,
    });
  });

  test('has its offsets in bytes only if its sizes are too', () => {
    const lines = events.map(
      ([ms, op, sector, bytes]) => `8,0 0 1 ${ms / 1000} 5 Q ${op} ${sector * 512} + ${bytes} [dd]\n`,
    );
    const summary = summaryOf(lines.join(''));
    expect(summary.highestEndOffset).toBe(77000 * 512 + 65536);
    expect(summary.notes.join()).toMatch(/sizes are assumed to be bytes.*offsets are assumed to be bytes/);
  });

  test('is still a table to one who names its columns', () => {
    const columns = { time: '1', op: '3', offset: '4', size: '6' };
    expect(summaryOf('0.100 Q W 8 + 8\n0.200 Q R 8 + 8\n', { columns }).format).toBe('csv');
  });
});
