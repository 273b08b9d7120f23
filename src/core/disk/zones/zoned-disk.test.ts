import { expect, test } from 'vitest';
import { consoleOf } from '../../testing/console.ts';

const zoned = (changes = {}) =>
  consoleOf({ 'disk.bands': 6, 'disk.band_size': '1M', 'disk.max_open': 2, ...changes }, 'smr-host-managed');
const conditions = (disk) =>
  disk
    .lines('zone report')
    .map((line) => /\((\w\w)\)/.exec(line)[1])
    .join(' ');

test.each([
  ['write 2056 8', '21/04 unaligned write: zone 1 takes writes only at its write pointer, sector 2048'],
  ['write 2040 16', '21/05 write boundary violation'],
  ['write 2048 2056', '21/05 write boundary violation'],
  ['zone finish 1; write 2048 8', '24/00 invalid field: zone 1 is full'],
  ['zone reset 0', '24/00 invalid field: zone 0 is conventional'],
  ['write 12288 8', '21/00 address out of range'],
  ['zone open 6', '21/00 address out of range'],
  ['zone open 1; zone open 2; write 6144 8', '55/0E insufficient zone resources'],
  ['zone read-only 1; write 2048 8', '27/08'],
  ['zone offline 1; read 2048 8', '2C/0E'],
  ['set disk.band_size=2M', 'disk.band_size cannot change'],
  ['zone open x', 'N must be a whole number'],
  ['write 0 8 8', '"8" is too much'],
])('%s is refused, and changes nothing', (script, message) => {
  const disk = zoned();
  const commands = script.split(';');
  disk.run(commands.slice(0, -1).join(';'));
  const before = disk.lines('zone report');
  expect(disk.lines(commands.at(-1))).toEqual([expect.stringContaining(`error: ${message}`)]);
  expect(disk.lines('zone report')).toEqual(before);
});

test('a drive that restricts reads refuses them past a pointer and across zones', () => {
  expect(zoned().last('read 2048 8')).toMatch(/^ok: 8 sectors of zeros/);
  const disk = zoned({ 'disk.restrict_reads': 1 });
  expect(disk.last('write 2048 8; read 2048 16')).toContain('21/06');
  expect(disk.last('zone finish 1; read 4088 16')).toContain('21/07');
});

test('a write must end with a physical block', () => {
  expect(zoned({ 'disk.block_size': '4k' }).last('write 2048 7')).toContain('21/04');
});

test('open all takes only closed zones, finish all skips empty ones, and a restart closes open ones', () => {
  const disk = zoned();
  disk.run('write 2048 8; zone open 2; flush; powercut');
  expect(conditions(disk)).toBe('nw cl em em em em');
  disk.run('zone open all');
  expect(conditions(disk)).toBe('nw oe em em em em');
  disk.run('zone finish all');
  expect(conditions(disk)).toBe('nw fu em em em em');
  expect(disk.last('zone reset all; read 2048 8')).toMatch(/^ok: 8 sectors of zeros/);
});

test('a host-aware disk takes any write, and its pointer becomes the highest end', () => {
  const disk = zoned({ 'disk.kind': 'host-aware' });
  expect(disk.last('write 2048 1024; flush; write 2056 8; flush; read 2048 1024')).toMatch(
    /^ok: 8 sectors of write 1, 8 sectors of write 2, 1,008 sectors of write 1/,
  );
  expect(disk.lines('zone report')[1]).toContain(
    'wptr 0x000400 reset:0 non-seq:1, zcond: 2(oi) [type: 3(SEQ_WRITE_PREFERRED)]',
  );
  expect(disk.simulation.stack.disks[0].stagedSectors()).toBe(8);
});

test('resetting a host-aware zone drops its staged writes for good, with nothing to clean', () => {
  const disk = zoned({ 'disk.kind': 'host-aware' });
  expect(
    disk.last(
      'write 2048 1024; flush; write 2056 8; flush; zone reset 1; flush; powercut; wait 60s; read 2048 16',
    ),
  ).toMatch(/^ok: 16 sectors of zeros/);
  expect(disk.of('band-cleaned')).toEqual([]);
});

test('a power cut in a reset leaves a host-aware zone as it was', () => {
  const disk = consoleOf({ 'disk.band_size': '1M' }, 'smr-host-aware');
  expect(disk.last('write 3000 8; write 2500 8; flush; powercut after 0; zone reset 1')).toContain(
    'the power was cut',
  );
  expect(conditions(disk).split(' ')[1]).not.toBe('em');
  expect(disk.run('read 2500 8; read 3000 8').join()).toMatch(
    /^ok: 8 sectors of write 2.*ok: 8 sectors of write 1/,
  );
});

test('after a power cut part-way through a reset of all zones, the read check knows which were emptied', () => {
  const disk = consoleOf({ 'disk.band_size': '1M' }, 'smr-host-aware');
  expect(
    disk.last(
      'write 3000 8; write 2500 8; write 5000 8; write 4500 8; flush; powercut after 1; zone reset all',
    ),
  ).toContain('the power was cut');
  expect(disk.run('read 2500 8; read 4500 8').join()).toMatch(
    /^ok: 8 sectors of zeros.*ok: 8 sectors of write 4/,
  );
  expect(disk.simulation.state.host.mismatches).toBe(0);
});
