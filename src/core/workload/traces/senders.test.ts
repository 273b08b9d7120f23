import { describe, expect, test } from 'vitest';
import { readTrace } from '../../testing/scenarios.ts';
import { blkparseOf } from '../../testing/traces.ts';
import { startCursor } from '../cursor.ts';
import { createReplay } from '../replay.ts';
import { mapTrace } from '../trace-mapping.ts';
import { IoFlag } from '../workload.ts';

function iosOf(trace) {
  const replay = createReplay(trace, mapTrace(trace.summary, 'all', 'none'), [0], { timeScale: 1 });
  const ios = [];
  for (let io, cursor = startCursor(1); (io = replay.next(cursor));) ios.push(io);
  return ios;
}

/** Each I/O's operation, task and flags. */
const sendersOf = (content, options) =>
  iosOf(readTrace(content, options)).map(({ operation, task, flags }) =>
    [operation, task, ...Object.keys(IoFlag).filter((name) => flags & IoFlag[name])].join(' '),
  );

function record(little, pid, event, flags, payload = '') {
  const view = new DataView(new ArrayBuffer(48));
  [
    [0, 0x65617407],
    [24, 4096],
    [28, event + flags * 65536],
    [32, pid],
  ].forEach(([at, word]) => view.setUint32(at, word, little));
  view.setUint16(46, payload.length, little);
  return Buffer.concat([Buffer.from(view.buffer), Buffer.from(payload)]);
}

const EVENTS = [
  [70, 'RA', 0, 8],
  [0, 'W', 0, 8],
  [70, 'WSM', 0, 8],
  [9, 'WF', 0, 8],
];
const SENDERS = ['read 1 Async ReadAhead', 'write 2 Async', 'write 1 Sync Metadata', 'write 3 Sync Fua'];
const table = (header, row) => [header, ...EVENTS.map(row)].join('\n');
const opOf = (rwbs) => (rwbs[0] === 'R' ? 'read' : 'write');
const binary = (little) =>
  Buffer.concat([
    record(little, 70, 0, 0x400, 'tar\0rubbish'),
    ...[0x801, 0x2, 0x100a, 0x8002].map((flags, i) => record(little, EVENTS[i][0], 1, flags)),
  ]);

test.each([
  ['blktrace', binary(true)],
  ['big-endian blktrace', binary(false)],
  ['blkparse', blkparseOf(EVENTS)],
  ['a table with RWBS', table('pid,rwbs,lba,bytes', ([pid, rwbs]) => `${pid},${rwbs},8,4096`)],
  ['iosnoop', table('COMM PID TYPE BLOCK BYTES', ([pid, rwbs]) => `Web Content ${pid} ${rwbs} 8 4096`)],
  ['names alone', table('COMM TYPE BLOCK BYTES', ([pid, rwbs]) => `${pid}th worker ${rwbs} 8 4096`)],
  ['threads', table('pid,tid,op,lba,bytes', ([pid, rwbs]) => `5,${pid},${rwbs},8,4096`)],
  [
    'letters beside the op',
    table('op,lba,bytes,pid,flags', ([pid, rwbs]) => `${opOf(rwbs)},8,4096,${pid},${rwbs.slice(1)}`),
  ],
  [
    'words beside the op',
    table('op,lba,bytes,pid,flags', ([pid, rwbs], i) =>
      [opOf(rwbs), 8, 4096, pid, ['read-ahead', 'REQ_IDLE', 'REQ_SYNC|REQ_META', 'fua'][i]].join(),
    ),
  ],
  [
    'a column for each flag',
    table('op,lba,bytes,Process ID,is_sync,meta,readahead,FUA', ([pid, rwbs]) =>
      [opOf(rwbs), 8, 4096, pid, ...[...'SMAF'].map((letter) => +rwbs.includes(letter))].join(),
    ),
  ],
])('the process and the flags come from %s', (_, content) => {
  expect(sendersOf(content)).toEqual(SENDERS);
  expect(readTrace(content).summary).toMatchObject({
    processes: 3,
    flags: { sync: 2, metadata: 1, readAhead: 1, fua: 1 },
  });
});

test('processes are listed with their names, the busiest first', () => {
  expect(readTrace(binary(true)).summary.processList[0]).toEqual({ id: '70', name: 'tar', requests: 2 });
  expect(readTrace(blkparseOf(EVENTS.toReversed())).summary.processList[0].name).toBe('job 70');
});

test('FIU has processes and no flags', () => {
  const text =
    '10 25 Web Content 16 8 W 6 0 3f4f\n20 26 cp 1 2 R 6 0 2e56\n30 025 Web Content 1 2 R 6 0 2e56';
  expect(sendersOf(text)).toEqual(['write 1', 'read 2', 'read 1']);
  expect(readTrace(text).summary).toMatchObject({
    flags: null,
    processList: [{ id: '25', name: 'Web Content', requests: 2 }, { id: '26' }],
  });
});

test('a write after a flush of its own is synchronous, and only a write has FUA', () => {
  const text = blkparseOf([
    [1, 'FW', 0, 8],
    [1, 'RF', 0, 8],
  ]);
  expect(sendersOf(text)).toEqual(['flush 0', 'write 1 Sync', 'read 1 Async']);
});

test('a completion has the flags, but not the sender', () => {
  const text = blkparseOf(EVENTS, 'C');
  expect(sendersOf(text)).toEqual(SENDERS.map((io) => io.replace(/\d/, '0')));
  expect(readTrace(text).summary.notes.join()).toContain('so that process is not used');
  expect(sendersOf('action,pid,rwbs,lba,bytes\nC,7,WS,8,4096')).toEqual(['write 0 Sync']);
});

describe('a table', () => {
  test.each([
    'op,lba,bytes\nW,8,4096',
    'action,op,lba,bytes\nQ,W,8,4096',
    'op,lba,bytes,flags\nW,8,4096,0x800',
    'op,lba,bytes,meta\nW,8,4096,hello',
    'op,lba,bytes,fua,pid\nW,8,4096,0',
  ])('says nothing of a write in %j', (text) => expect(sendersOf(text)).toEqual(['write 0']));

  test('can have its columns chosen', () => {
    const text = 'op,lba,bytes,pid,who,how,meta\nW,8,4096,1,a,S,1\nW,8,4096,1,b,,0';
    expect(sendersOf(text, { columns: { process: 'who', flags: 'how+meta' } })).toEqual([
      'write 1 Sync Metadata',
      'write 2 Async',
    ]);
    expect(sendersOf(text, { columns: { process: 'none', flags: 'none' } })).toEqual(['write 0', 'write 0']);
    expect(() => readTrace(text, { columns: { flags: 'pid' } })).toThrow('line 2: the flags are "1"');
  });
});

test('processes past those that are counted still keep tasks of their own', () => {
  const pids = [...Array(65540).keys(), 65538, 2 ** 28 - 1];
  const trace = readTrace(`pid,rwbs,lba,bytes\n${pids.map((pid) => `${pid},WFSM,8,4096`).join('\n')}`);
  const ios = iosOf(trace);
  expect(new Set(ios.map(({ task }) => task)).size).toBe(65541);
  expect(ios.at(-1)).toMatchObject({ operation: 'write', volume: 0, flags: ios[0].flags });
  expect(trace.summary.notes.join()).toContain('more than 65,536 processes');
});

test('a stored trace whose headers hold only the operation and the device plays as one task without flags', () => {
  const deviceList = Array.from({ length: 65536 }, (_, i) => ({
    name: String(i),
    highestEndOffset: 0,
    requests: 0,
  }));
  const summary = { requests: 1, discards: 0, flushes: 0, deviceList };
  const trace = { summary, block: () => Float64Array.of(1 + 4 * 65535, 16, 8, 5) };
  const replay = createReplay(trace, mapTrace(summary, '65535', 'none'), [0], { timeScale: 1 });
  expect(replay.next(startCursor(1))).toMatchObject({ operation: 'write', task: 0, flags: 0, sector: 16 });
});

test('a name in another encoding gets a note', () => {
  const text = Buffer.from('comm,op,lba,bytes\nSaë,W,8,4096', 'latin1');
  expect(readTrace(text).summary.notes.join()).toContain('not UTF-8 or UTF-16');
});
