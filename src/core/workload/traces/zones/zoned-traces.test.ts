import { describe, expect, test } from 'vitest';
import { reportOf } from '../../../report/report.ts';
import { iologOfRun } from '../../../run/export-iolog.ts';
import { Simulation } from '../../../run/simulation.ts';
import { stateHash } from '../../../run/state-hash.ts';
import { zonesOfVolume } from '../../../run/zone-append.ts';
import { applyChanges } from '../../../scenario/settings.ts';
import { changesForZones, describePlaying } from '../../../scenario/zoned-traces.ts';
import { ftraceOf, recording } from '../../../testing/kernel-traces.ts';
import { dice, readTrace, scenarioWith } from '../../../testing/scenarios.ts';

const MIB = 1 << 20;
const SAME_DISK = { 'disk.band_size': '4M', 'disk.conventional_bands': 2 };

function start(trace, changes = {}, preset = 'smr-host-managed') {
  const scenario = scenarioWith(changes, preset);
  return Simulation.create(applyChanges(scenario, changesForZones(scenario, trace.summary)), { trace });
}

function play(...given) {
  const simulation = start(...given);
  simulation.run();
  const pointers = (count) => [...zonesOfVolume(simulation.stack, 0).state.writePointer.slice(0, count)];
  return { ...reportOf(simulation), pointers };
}

const SOUND = { firstError: null, mismatches: 0 };

describe('recorded traces of zoned disks', () => {
  test.each(['zones-6.1.ftrace', 'zones-6.1.blktrace', 'zones-6.1.blkparse', 'zones-6.12.ftrace'])(
    '%s',
    (name) => {
      const trace = readTrace(recording(name));
      expect(trace.summary).toMatchObject({ reads: 4, writes: 17, discards: 0 });
      // The open of an empty zone cannot be told from a reset.
      expect(trace.summary.zoneCommands).toMatchObject({ resets: 4, resetsOfAll: 1, finishes: 1, closes: 1 });
      expect(trace.summary.deviceList[0].zones).toMatchObject({
        zoneBytes: 4 * MIB,
        filledAtStart: { 3: 5 * 65536 },
      });
      expect(play(trace)).toMatchObject({ ...SOUND, requests: 21 });
      expect(play(trace, SAME_DISK).pointers(8)).toEqual([0, 0, 0, 0, 128, 128, 0, 0]);
    },
  );

  test.each(['btrfs.ftrace', 'btrfs.blktrace'])(
    '%s leaves the write pointers where blkzone found them',
    (name) => {
      const trace = readTrace(recording(name));
      const report = play(trace, SAME_DISK);
      expect(report).toMatchObject({
        ...SOUND,
        writes: 191,
        zoneCommands: { appends: 117, reachedZones: true },
      });
      expect(report.pointers(9)).toEqual([0, 0, 0x220, 0xc40, 0x1ff0, 0, 0x1ff8, 0x1fc0, 0x12b0]);
      expect(play(trace)).toMatchObject(SOUND);
    },
  );

  test.each(['smr-drive-managed', 'bcache-smr', 'smr-host-aware'])(
    'btrfs’s and fio’s also play on %s',
    (preset) => {
      for (const name of ['btrfs.ftrace', 'fio-zbd.blktrace']) {
        const trace = readTrace(recording(name));
        for (const fit of ['none', 'compact', 'fold'])
          expect(play(trace, { 'volume.fit': fit }, preset)).toMatchObject({
            ...SOUND,
            requests: trace.summary.requests,
          });
      }
    },
  );

  test('an exported iolog has its resets as trims, which are resets again once the size is given', () => {
    const log = [...iologOfRun(start(readTrace(recording('fio-zbd.blktrace')), SAME_DISK), {})].join('');
    const trace = readTrace(log, { zoneSize: 4 * MIB });
    expect(trace.summary).toMatchObject({ writes: 80, discards: 0, zoneCommands: { resets: 7 } });
    expect(play(trace)).toMatchObject(SOUND);
  });

  test('the user is told how the disk differs', () => {
    const { summary } = readTrace(recording('btrfs.ftrace'));
    const told = (changes, preset = 'smr-host-managed') =>
      describePlaying(scenarioWith(changes, preset), summary, {}).join();
    expect(told(SAME_DISK)).toBe('');
    expect(told({ 'disk.conventional_bands': 0 })).toMatch(
      /zones are 4 MiB and the disk’s hold 8 MiB.*will refuse the writes to the conventional/,
    );
    expect(told({}, 'bcache-smr')).toMatch(/a reset is played as a discard/);
  });

  test('zones are not folded, and a size that the commands do not fit is refused', () => {
    const trace = readTrace(recording('btrfs.ftrace'));
    const small = { 'volume.fit': 'fold', 'volume.grow': 0, 'volume.size': '16M' };
    expect(() => start(trace, small)).toThrow(/zones cannot be folded/);
    expect(() => readTrace(recording('fio-zbd.blktrace'), { zoneSize: 8 * MIB })).toThrow(
      /no zone of 8 MiB starts/,
    );
  });
});

/** What a host may send to twelve zones, of which the first is conventional. Some hold data before the trace begins. */
function hostOf(seed, zoneSectors, namesCommands) {
  const below = dice(seed);
  const pointers = Array.from({ length: 12 }, () => (below(2) * below(16) * zoneSectors) / 16);
  const events = [];
  function send(letters, sector, sectors, landing = sector) {
    const rwbs = namesCommands || !letters.startsWith('Z') ? letters : 'NS';
    events.push(['rq_issue', rwbs, sector, sectors], ['rq_complete', rwbs, landing, sectors]);
  }
  for (let i = 0; i < 200; i++) {
    const [zone, roll] = [1 + below(11), below(100)];
    const [start, pointer] = [zone * zoneSectors, pointers[zone]];
    const sectors = Math.min(8 * (1 + below(Math.min(256, zoneSectors / 32))), zoneSectors - pointer);
    if (roll < 8) send('W', 8 * below(100), 8);
    else if (roll < 9) {
      send('ZRA', 0, 0);
      pointers.fill(0);
    } else if (roll < 14 || sectors === 0) {
      send('ZR', start, 0);
      pointers[zone] = 0;
    } else if (roll < 17) {
      send('ZF', start, 0);
      pointers[zone] = zoneSectors;
    } else if (roll < 21) for (const letters of ['ZO', 'ZC']) send(letters, start, 0);
    else if (roll < 35 && pointer > 0) send('R', start + 8 * below(pointer / 8), 8);
    else {
      if (zone % 3 === 0) send('ZA', start, sectors, start + pointer);
      else send('W', start + pointer, sectors);
      pointers[zone] += sectors;
    }
  }
  return { text: ftraceOf(events), pointers };
}

describe('made traces', () => {
  const DISKS = [
    {},
    { 'disk.band_size': '1M', 'disk.conventional_bands': 7 },
    { 'disk.band_size': '2M', 'disk.zone_capacity': '1500k', 'volume.fit': 'compact' },
    { 'disk.band_size': '16M', 'disk.max_active': 11, 'workload.queue_depth': 8, 'volume.fit': 'fold' },
  ];

  test.each([1, 2, 3])('play on any zones, named or not (seed %i)', (seed) => {
    for (const namesCommands of [true, false]) {
      const { text, pointers } = hostOf(seed, 4096, namesCommands);
      const trace = readTrace(text);
      const { bytesRead, bytesWritten } = trace.summary;
      expect(trace.summary.deviceList[0].zones).toMatchObject({ zoneBytes: 2 * MIB, conventionalZones: 1 });
      for (const disk of DISKS)
        expect(play(trace, disk)).toMatchObject({ ...SOUND, bytesRead, bytesWritten });
      const same = { 'disk.band_size': '2M', 'disk.restrict_reads': 1 };
      if (namesCommands) expect(play(trace, same).pointers(12).slice(1)).toEqual(pointers.slice(1));
    }
  });

  test('a run that is saved between the pieces of a request ends the same', () => {
    const trace = readTrace(hostOf(1, 4096, true).text);
    const simulation = start(trace, { 'disk.band_size': '512k' });
    while (simulation.state.host.cursor.preludes === 0) simulation.step();
    const copy = Simulation.restore(simulation.checkpoint(), { trace });
    for (const each of [simulation, copy]) each.run();
    expect(stateHash(copy)).toBe(stateHash(simulation));
  });

  test('a real drive’s zones play on a real drive and on a small one', () => {
    const trace = readTrace(hostOf(2, 524288, false).text);
    expect(trace.summary.deviceList[0].zones.zoneBytes).toBe(256 * MIB);
    for (const preset of ['ultrastar-hc620-15tb', 'smr-host-managed'])
      expect(play(trace, {}, preset)).toMatchObject(SOUND);
  });

  test('a table may name the commands in words, and a reset’s length gives the size of a zone', () => {
    const rows = [
      'append,3145728,4096',
      'Zone Append,3145728,4096',
      'zone_finish,3145728',
      'reset,3145728,3145728',
    ];
    const ops = [...rows, 'write,3145728,4096', 'REQ_OP_ZONE_RESET_ALL,,'];
    const trace = readTrace(
      `time_us,op,offset_bytes,size_bytes\n${ops.map((row, i) => `${i}00,${row}\n`).join('')}`,
    );
    expect(trace.summary.deviceList[0].zones.zoneBytes).toBe(3 * MIB);
    const zoneCommands = { appends: 2, finishes: 1, resets: 1, resetsOfAll: 1 };
    expect(play(trace)).toMatchObject({ ...SOUND, writes: 3, zoneCommands });
    expect(() => readTrace('time,op,offset,size\n0,write,0,4096\n1,append,100,4096\n')).toThrow(/"append"/);
  });

  test('writes that begin their zone again follow a reset that was not recorded', () => {
    const text = ftraceOf([2048, 2056, 2048].map((sector) => ['rq_issue', 'W', sector, 8]));
    expect(readTrace(text).summary.zoneCommands).toBeUndefined();
    const trace = readTrace(text, { zoneSize: MIB });
    expect(trace.summary.notes.join()).toMatch(/a reset that the trace lacks/);
    expect(play(trace)).toMatchObject({ ...SOUND, zoneCommands: { resets: 1 } });
  });
});
