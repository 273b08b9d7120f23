import { expect, test } from 'vitest';
import { iologOfRun } from '../../run/export-iolog.ts';
import { Simulation } from '../../run/simulation.ts';
import { stateHash } from '../../run/state-hash.ts';
import { consoleOf } from '../../testing/console.ts';
import { simulate } from '../../testing/scenarios.ts';

const SMALL = { 'disk.bands': 8, 'disk.band_size': '1M' };
const SHORT = { ...SMALL, 'disk.zone_capacity': '768k', 'disk.max_active': 3 };
const APPENDS = {
  'workload.pattern': 'zone-append',
  'workload.request_size': '80k',
  'workload.queue_depth': 16,
  'workload.requests': 600,
};
const zoned = (changes) => consoleOf(changes, 'smr-host-managed');

test.each(['host-managed', 'host-aware'])(
  'on a %s disk an append says where it landed, and reads back',
  (kind) => {
    const disk = zoned({ ...SMALL, 'disk.kind': kind });
    expect(disk.last('write 4096 8; zone append 2 16')).toMatch(/^ok: write 2 landed at sector 4104 /);
    expect(disk.last('read 4096 32')).toMatch(
      /^ok: 8 sectors of write 1, 16 sectors of write 2, 8 sectors of zeros/,
    );
    expect(disk.of('zone-appended')).toMatchObject([{ zone: 2, sector: 4104, sectors: 16 }]);
    expect(disk.last('zone append 2 2048')).toContain('21/05');
  },
);

test.each([
  ['zone append 0 8', '24/00 invalid field: zone 0 is conventional'],
  ['zone append 8 8', '21/00 address out of range: there is no zone 8'],
  ['zone append 1 0', 'COUNT'],
  ['zone append 1 1536; zone append 1 8', 'zone 1 is full'],
  ['zone append 1 1500; zone append 1 40', 'zone 1 has room for 36 more of the 1536 sectors'],
  ['write 2048 1544', '21/05'],
  ['zone read-only 1; zone append 1 8', '27/08'],
  ['fault disk0 write 1; zone append 1 8', '0C/00'],
  [
    'zone append 1 8; zone append 2 8; zone open 5; zone close 1; zone append 3 8',
    'reset one of them (1, 2, 5)',
  ],
])('%s is refused, and changes nothing', (script, message) => {
  const disk = zoned(SHORT);
  const commands = script.split(';');
  disk.run(commands.slice(0, -1).join(';'));
  const before = [disk.lines('zone report'), disk.of('zone-appended')];
  expect(disk.last(commands.at(-1))).toContain(message);
  expect([disk.lines('zone report'), disk.of('zone-appended')]).toEqual(before);
});

test('the report, the gauges and the dump show the capacity and the active limit', () => {
  const disk = zoned(SHORT);
  disk.run('zone append 1 8; zone append 2 8; zone close 1');
  const report = disk.lines('zone report');
  expect([report[0], report[1]].map((line) => /cap (\w+)/.exec(line)[1])).toEqual(['0x000800', '0x000600']);
  expect(report.at(-1)).toBe('active zones: 2 of at most 3');
  const [drive] = disk.simulation.stack.disks;
  expect(drive.gauges()).toMatchObject([
    { used: 1, limit: 3 },
    { name: 'active zones', used: 2, limit: 3 },
  ]);
  const dump = new DataView(drive.zbdZoneInfo().buffer);
  expect([dump.getUint32(84, true), dump.getUint32(192 + 64 + 16, true)]).toEqual([3, 768 * 1024]);
});

test.each([
  ['smr-host-managed', { ...SMALL, 'disk.zone_capacity': '2M' }, /zone_capacity.*larger than a zone/],
  [
    'smr-host-managed',
    { 'disk.block_size': '4k', 'disk.zone_capacity': '9k', 'workload.requests': 0 },
    /blocks of 4k/,
  ],
  ['smr-host-managed', { ...SHORT, 'disk.host_layer': 'log' }, /host layer log uses every sector/],
  ['smr-host-managed', { ...SHORT, 'workload.streams': 4 }, /streams.*max_active allows 3/],
  ['smr-host-managed', { ...SHORT, 'workload.request_size': '512k' }, /divide disk.zone_capacity/],
  ['smr-host-managed', { ...SHORT, 'workload.fill': 1 }, /workload.fill/],
  ['smr-host-managed', { ...SHORT, ...APPENDS, 'workload.request_size': '1M' }, /fit the 768k/],
  ['smr-log', APPENDS, /this disk shows none/],
  ['bcache-cmr', APPENDS, /bcache hides any zones/],
  ['bcache-cmr', { 'disk.kind': 'host-managed', 'disk.zone_capacity': '1M' }, /bcache uses every sector/],
  ['pool', { 'disk.zone_capacity': '1M' }, /the pool uses every sector/],
  ['pool', { 'disk.max_active': 8 }, /the pool does not count/],
])('%s with %o is refused by name', (preset, changes, message) => {
  expect(() => simulate(changes, null, preset)).toThrow(message);
});

test('the console refuses an append through a cache', () => {
  expect(consoleOf({ 'disk.kind': 'host-aware' }).last('zone append 1 8')).toContain(
    'nothing in front of it',
  );
});

test.each([
  { ...SMALL, ...APPENDS },
  { ...SMALL, ...APPENDS, 'disk.kind': 'host-aware', 'workload.flush_every': 7, 'disk.count': 2 },
  { ...SHORT, ...APPENDS },
  { ...SHORT, 'workload.request_size': '64k', 'workload.requests': 600 },
])('%o fills and resets zones without an error', (changes) => {
  const disk = zoned(changes);
  disk.simulation.run();
  expect(disk.simulation.state.host.counters).toMatchObject({ writes: 600, errors: 0 });
  expect(disk.of('zone-changed').filter(({ to }) => to === 'empty').length).toBeGreaterThan(20);
  for (let zone = 0; zone < 8; zone++) expect(disk.last(`read ${zone * 2048} 2048`)).toMatch(/^ok/);
});

test('appends go on after power cuts, which never leave too many zones active', () => {
  const disk = zoned({ ...SHORT, ...APPENDS, 'workload.request_size': '128k' });
  for (let cut = 0; cut < 40; cut++) {
    disk.run('play 13; powercut');
    expect(disk.lines('zone report').at(-1)).toMatch(/zones: [0-3] of/);
  }
  expect(disk.of('write-cache-lost').length).toBeGreaterThan(10);
  expect(disk.simulation.state.host).toMatchObject({ mismatches: 0, counters: { errors: 0 } });
});

test('an active limit does not let appends outrun the platter', () => {
  const { simulation } = zoned({ ...SHORT, ...APPENDS, 'workload.request_size': '128k' });
  simulation.run();
  const { busyUntilUs } = simulation.stack.disks[0].platter.state.head;
  expect(simulation.world.clock.nowUs).toBeGreaterThan(0.95 * busyUntilUs);
});

test('a run of appends is the same after a checkpoint, and its iolog has the places where they landed', () => {
  const disk = zoned({ ...SHORT, ...APPENDS });
  disk.run('play 100');
  const copy = Simulation.restore(disk.simulation.checkpoint());
  for (const each of [disk.simulation, copy]) each.run();
  expect(stateHash(copy)).toBe(stateHash(disk.simulation));
  const log = [...iologOfRun(zoned({ ...SHORT, ...APPENDS }).simulation, {})].join('');
  expect([...log.matchAll(/ write (\d+)/g)].map((match) => match[1] / 512)).toEqual(
    disk.of('zone-appended').map(({ sector }) => sector),
  );
});
