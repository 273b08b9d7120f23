import { expect, test } from 'vitest';
import { GIB, MIB } from '../base/units.ts';
import { reportOf } from '../report/report.ts';
import { Simulation } from '../run/simulation.ts';
import { applyChanges } from '../scenario/settings.ts';
import { zoneContentsOf } from './contents.ts';
import { blkzone, machine, sample } from './testing/samples.ts';

function shape(text) {
  const { bands, band_size, conventional_bands } = machine(text).scenario.disk;
  return [bands, band_size, conventional_bands];
}
const assumed = (text) =>
  machine(text)
    .assumed.map(({ path }) => path)
    .filter((path) => /band/.test(path));
const leftOut = (text) =>
  machine(text)
    .leftOut.map((each) => each.text)
    .join('\n');
const absolute = (text) =>
  text.replace(
    /start: (\w+)(.*wptr )(\w+)/g,
    (_, start, between, pointer) =>
      `start: ${start}${between}0x${(Number(start) + Number(pointer)).toString(16)}`,
  );

test.each([
  ['blkzone', sample('blkzone')],
  ['blkzone without cap', sample('blkzone').replace(/ cap \w+,/g, '')],
  ['blkzone with absolute pointers', absolute(sample('blkzone'))],
  ['blkzone with no pointer in some zones', sample('blkzone').replace(/wptr \w+(?=.*(nw|fu))/g, 'wptr N/A')],
  ['blkzone, wrapped by a mail program', sample('blkzone').replace(/ non-seq/g, '\nnon-seq')],
  ['zbd', sample('zbd')],
  ['zbd without cap', sample('zbd').replace(/, cap \d+/g, '')],
  ['zbd, wrapped', sample('zbd').replace(/, cap /g, ', cap\n')],
  ['zbd -csv', sample('zbd-csv')],
  ['zbd -csv without its header', sample('zbd-csv').replace(/.*\n/, '')],
  [
    'zbd -csv from a spreadsheet',
    sample('zbd-csv')
      .replace(/\b0+(?=\d)/g, '')
      .replaceAll(', ', ';'),
  ],
  [
    'zbd -csv with its columns reversed',
    sample('zbd-csv').replace(/.+/g, (row) => row.split(', ').reverse().join()),
  ],
  ['zbd -i -u 4096', sample('zbd-info-in-blocks')],
  [
    'zbd -u 4096, with its command',
    `$ zbd report -u 4096 /dev/sda\n${sample('zbd-info-in-blocks').replace(/^(?!Zone \d).*\n/gm, '')}`,
  ],
  ['both tools', sample('blkzone') + sample('zbd')],
])('%s gives the same disk', (_, text) => {
  expect(shape(text)).toEqual([16, 4 * MIB, 2]);
  expect([machine(text).choices.length, assumed(text)]).toEqual([1, []]);
  expect(leftOut(text)).toBe(
    'The run starts with empty zones, without the 5 MiB that the list shows in 2 zones.',
  );
});

test.each(['zbd-csv', 'zbd', 'blkzone'])(
  'a line break anywhere in a line of %s is harmless, or is reported',
  (name) => {
    const lines = sample(name).split('\n').slice(0, 5);
    const outcome = (text) => JSON.stringify([shape(text), leftOut(text)]);
    const whole = outcome(lines.join('\n'));
    for (const row of [0, 4])
      for (let at = 1; at < lines[row].length; at++) {
        const text = lines
          .map((line, i) => (i === row ? `${line.slice(0, at)}\n${line.slice(at)}` : line))
          .join('\n');
        let result;
        try {
          result = outcome(text);
        } catch (error) {
          result = error.message;
        }
        if (result !== whole) expect(result, text).toMatch(/cut short|^line \d+: /);
      }
  },
);

test('a row of zbd -csv with a cell too many is reported', () => {
  expect(leftOut(sample('zbd-csv').replace('00000013631488', '0000001363,1488'))).toContain('cut short');
});

test('the limits and the capacity of a zone are taken, and kept in the small copy', () => {
  const { scenario, small } = machine(sample('zbd-capacity'));
  expect(scenario.disk).toMatchObject({
    kind: 'host-managed',
    conventional_bands: 0,
    zone_capacity: 48 * MIB,
    max_open: 4,
    max_active: 6,
  });
  expect(small.disk).toMatchObject({ band_size: 4 * MIB, zone_capacity: 3 * MIB, max_open: 4 });
});

test('a real drive’s list is read whole, runs, and is scaled down', () => {
  const { scenario, small } = machine(blkzone(0, 55880));
  expect(scenario.disk).toMatchObject({
    bands: 55880,
    band_size: 256 * MIB,
    conventional_bands: 524,
    rpm: 7200,
  });
  expect(small.disk).toMatchObject({ bands: 100, band_size: 4 * MIB, conventional_bands: 1 });
  const simulation = Simulation.create(applyChanges(scenario, { 'workload.requests': '300' }));
  simulation.run();
  expect(reportOf(simulation)).toMatchObject({ requests: 300, errors: 0 });
});

test.each([
  [
    'its head and its tail',
    `${blkzone(0, 5)}...\n${blkzone(55875, 55880)}`,
    55880,
    559,
    ['disk.conventional_bands'],
  ],
  ['the border and the tail', `${blkzone(522, 526)}[...]\n${blkzone(55879, 55880)}`, 55880, 524, []],
  [
    'its head',
    `# blkzone report /dev/sdb | head\n${blkzone(0, 10)}`,
    1000,
    10,
    ['disk.bands', 'disk.conventional_bands'],
  ],
  ['a piece', `# blkzone report -c 600 /dev/sdb\n${blkzone(0, 600)}`, 600, 524, ['disk.bands']],
  [
    'a piece from the middle',
    `# blkzone report -o 0x20000000 -c 2 /dev/sdb\n${blkzone(1024, 1026)}`,
    1026,
    10,
    ['disk.bands', 'disk.conventional_bands'],
  ],
  ['a piece and a count', `${blkzone(520, 530)}$ blkzone report /dev/sdb | wc -l\n55880`, 55880, 524, []],
  ['a piece and sysfs', `${blkzone(520, 530)}/sys/block/sdb/queue/nr_zones:55880`, 55880, 524, []],
])('of %s, what is not shown is marked as assumed', (_, text, zones, conventional, paths) => {
  expect([shape(text), assumed(text)]).toEqual([[zones, 256 * MIB, conventional], paths]);
});

test('the picture counts the conventional zones before a partial list', () => {
  const { zoned } = machine(`${blkzone(522, 526)}55880 zones`).subject;
  expect(zoneContentsOf(zoned)).toMatchObject({ conventional: 524, empty: 2, unlisted: 55354 });
});

test('preferred zones make a host-aware disk', () => {
  expect(machine(sample('zbd').replaceAll('swr', 'swp')).scenario.disk.kind).toBe('host-aware');
});

test('two disks are told apart', () => {
  const text = sample('blkzone') + sample('zbd-capacity');
  expect(machine(text).choices).toHaveLength(2);
  expect(machine(text, { pick: 1 }).scenario.disk.band_size).toBe(64 * MIB);
});

test('a zoned disk lies behind a cache, unless its size or its name speaks against that', () => {
  const zones = `${blkzone(520, 530)}55880 zones\n`;
  expect(machine(`Total Cache Size  500GiB\n${zones}`).scenario).toMatchObject({
    cache: { enabled: true },
    disk: { kind: 'host-managed', host_layer: 'log' },
  });
  expect(machine(sample('status') + zones).choices).toHaveLength(2);
});

test('what a run cannot have is named', () => {
  const large = 'Zone 00000: swr, ofst 0, len 2147483648, cap 1129316352, wp 0, ol, non_seq 0, reset 0';
  expect(shape(large)).toEqual([2, GIB, 0]);
  expect(leftOut(large)).toMatch(/at most 1 GiB[^]*1 read-only or offline zone/);
  expect(leftOut(sample('blkzone').slice(0, -40))).toContain('This line is cut short');
  expect(assumed('Zone 00000: swr, ofst 0, len 524288, cap 524288, wp 0, em, non_seq 0, reset 0')).toEqual([
    'disk.band_size',
  ]);
});

test.each([
  [
    sample('blkzone').replace('0x000004000, len 0x002000', '0x000004000, len 0x004000'),
    'line 3: this zone has 8 MiB',
  ],
  [sample('blkzone').replace('0x000004000', '0x000004100'), 'line 3: this zone does not start at a multiple'],
  [sample('blkzone').replace('len 0x002000', 'len 0x000000'), 'line 1: a zone must have a length'],
  [
    sample('blkzone').replace('len 0x002000', 'len 0xzz'),
    'line 1: its start, length or capacity is no number',
  ],
  [sample('blkzone').replace('type: 1', 'type: 9'), 'line 1: its type is none of'],
  ['  start: 0x000000000, len 0x0800', 'line 1: it is cut short'],
  ['Zone 00000: cnv, ofst 0, len 256, cap 256', 'if zbd was given -u'],
])('a broken list is refused (%#)', (text, message) => expect(() => machine(text)).toThrow(message));
