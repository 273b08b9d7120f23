// The formats whose offsets are within files, blocks or objects, and NetApp's.

import { describe, expect, test } from 'vitest';
import {
  devicesOf,
  doubtsOf,
  linesOf,
  notesOf,
  oracleGeneralOf,
  rowsOf,
  secondsOf,
  summaryOf,
  TOTALS,
} from '../../testing/trace-samples.ts';
import { isQuick } from '../../testing/quick.ts';
import { FileLayout } from './file-layout.ts';

const unix = (r) => secondsOf(r.us, 1680000000);
const thesios = (r) =>
  `f1,${r.offset},app,1600000000,COLD,REPLICATED,${r.isRead ? 'READ' : 'WRITE'},OTHER,0,${r.i % 2},${r.bytes},0,0,${unix(r)},0.0,0.0,0.01`;
const THESIOS =
  'filename,file_offset,application,c_time,io_zone,redundancy_type,op_type,service_class,from_flash_cache,cache_hit,request_io_size_bytes,disk_io_size_bytes,response_io_size_bytes,start_time,disk_time,simulated_disk_start_time,simulated_latency';
const HFPLAYER =
  '#DUMP_OFFSET.I,ELAPSED_USECS.D,ELAPSED_TICKS.I,CMD.S,INFLIGHT_IOS.I,TS.I,SEQID.I,LUN_SSID.I,OP.I,PHASE.I,LBA.I,NBLKS.I,LATENCY_TICKS.I,HOST_ID.I,HOST_LUN.I,LATENCY_USECS.D';
const hfplayer = (r) =>
  `${100 + r.i},${r.us}.250,7,${r.isRead ? 'RD_IN' : 'WR_IN'},1,9,${r.i},2,${+!r.isRead},0,${r.sector},${r.sectors},300,1,2,150.5`;

test.each([
  ['thesios', THESIOS, thesios],
  [
    'tectonic',
    '# block_id io_offset io_size op_time op_name user_namespace user_name rs_shard_id op_count host_name',
    (r) =>
      `40 ${r.offset} ${r.bytes} ${unix(r)} ${(r.isRead ? [1, 2, 5] : [3, 4, 6])[(r.i >> 2) % 3]} 1 3 0 1 9`,
  ],
  [
    'tectonic',
    'block_id io_offset io_size op_time op_name pipeline user_namespace user_name',
    (r) => `40 ${r.offset} ${r.bytes} ${unix(r)} ${r.isRead ? 2 : 4} 1 3 0`,
  ],
  [
    'tectonic',
    'op_time,block_id,block_id_size,io_size,io_offset,user_name,user_namespace,op_name,op_count,host_name,rs_shard_id',
    (r) =>
      `${unix(r)},ab12,40,${r.bytes},${r.offset},3,1,${r.isRead ? 'getChunkData.Permanent' : 'putChunk.NotInitialized'},1,9,0`,
  ],
  ['hfplayer', HFPLAYER, hfplayer],
  ['hfplayer', HFPLAYER.replace(/#|\.[IDS]/g, ''), hfplayer],
])('%s is known by its header, and with a doubt by its rows, case %#', (format, header, row) => {
  const [rows, expected] = [linesOf(row), { format, ...TOTALS }];
  expect(summaryOf(`${header}\n${rows}`)).toMatchObject(expected);
  expect(doubtsOf(`${header}\n${rows}`)).toEqual([]);
  expect(summaryOf(rows)).toMatchObject(expected);
  expect(notesOf(rows)).toContain('has no header');
  const separator = header.includes(',') ? ',' : ' ';
  const reversed = `${header.replace(/^# ?/, '')}\n${rows}`.replace(/.+/g, (line) =>
    line.split(separator).reverse().join(';'),
  );
  expect(summaryOf(reversed)).toMatchObject(expected);
});

test('hfplayer’s LUNs are devices, and a row that contradicts itself is refused', () => {
  const text = `${HFPLAYER}\n${linesOf((r) => hfplayer(r).replace(/,2,([01]),0,/, `,${r.i % 2},$1,0,`))}`;
  expect(devicesOf(text)).toEqual(['0', '1']);
  expect(() => summaryOf(text.replace('RD_IN', 'WR_IN'))).toThrow(
    'line 2: its CMD is "WR_IN" but its OP is 0',
  );
});

describe('files', () => {
  const file = (...rows) =>
    ['filename,file_offset,op_type,request_io_size_bytes,start_time', ...rows].join('\n');
  test('lie side by side, also when the trace comes in parts', () => {
    const parts = [
      file('a,100,READ,50,1.0', 'a,9000,WRITE,1,3.0'),
      file('b,100,READ,50,2.0', 'a,100,WRITE,50,4.0'),
    ];
    expect(rowsOf(parts)).toEqual([
      'read 100+50 @0',
      'read 12388+50 @1000000',
      'write 9000+1 @2000000',
      'write 100+50 @3000000',
    ]);
    expect(summaryOf(parts)).toMatchObject({ requests: 4, devices: 1 });
  });

  test('may be named by a column of any table', () =>
    expect(rowsOf('path,op,offset,size\na,W,0,512\nb,W,0,512', { columns: { file: 'path' } })[1]).toBe(
      'write 4096+512 @0',
    ));

  test.each([2 ** 12, 2 ** 29])(
    'never overlap, and keep their runs, with very many of them and offsets near %i',
    (far) => {
      const layout = new FileLayout();
      const placeAll = () =>
        Array.from({ length: isQuick ? 20000 : 500000 }, (_, i) => [
          layout.place(i, far - 100, 3000),
          layout.place(i, far + 2900, 100),
        ]);
      placeAll();
      layout.settle();
      const places = placeAll();
      expect(
        places.every(([first, next], i) => next === first + 3000 && first >= (places[i - 1]?.[1] ?? 0) + 100),
      ).toBe(true);
      expect(places.at(-1)[1]).toBeLessThan(2 ** 40);
    },
  );
});

describe('oracleGeneral', () => {
  const bytes = oracleGeneralOf([
    [10, 2n ** 64n - 1n, 5000, 3],
    [10, 2n ** 64n - 2n, 100, -1],
    [12, 2n ** 64n - 1n, 5000, 2n ** 63n - 1n],
  ]);
  test('has objects and no operation, and says so', () => {
    expect(rowsOf(bytes, { chunkBytes: 7 })).toEqual([
      'read 0+5000 @0',
      'read 8192+100 @0',
      'read 0+5000 @2000000',
    ]);
    expect(notesOf(bytes)).toContain('has no operation');
    expect(summaryOf(bytes, { everyOp: 'write' }).writes).toBe(3);
  });

  test('may hold addresses', () => {
    const options = { offsetUnit: 512, everyOp: 'read' };
    expect(rowsOf(oracleGeneralOf([[1, 16, 512, -1]]), options)).toEqual(['read 8192+512 @0']);
    expect(doubtsOf(oracleGeneralOf([[1, 16, 512, -1]]), options)).toEqual([]);
  });

  test.each([0, 0xff])('is not a file of the byte %i', (byte) =>
    expect(() => summaryOf(new Uint8Array(240).fill(byte))).toThrow(),
  );
});
