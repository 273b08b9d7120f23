import { describe, expect, test } from 'vitest';
import { reportLines } from '../report/report-text.ts';
import { reportOf } from '../report/report.ts';
import { simulate } from '../testing/scenarios.ts';
import { zoneRequest } from '../workload/workload.ts';
import { zonesOfVolume } from './zone-append.ts';

const ZONE = 2048;
const DISK = {
  'disk.bands': 8,
  'disk.band_size': '1M',
  'disk.conventional_bands': 1,
  'workload.requests': 0,
};

function start(preset = 'smr-host-managed', changes = DISK) {
  const simulation = simulate(changes, null, preset);
  const send = (io) => simulation.perform({ volume: 0, ...io });
  return {
    simulation,
    manage: (command, zone, zones = 1) => send(zoneRequest(command, zone * ZONE, zones * ZONE)).error,
    append: (sector) =>
      send({ operation: 'write', zoneCommand: 'append', sector, sectors: 8 }).request.sector,
    write: (sector) => send({ operation: 'write', sector, sectors: 8 }).error,
    holdsData: (sector) => send({ operation: 'read', sector, sectors: 8 }).request.data[0].content > 0,
    codes: () => [...zonesOfVolume(simulation.stack, 0).state.condition].slice(1, 5),
  };
}

describe('zone commands on a zoned disk', () => {
  test('an append lands at the write pointer, and a reset takes the data away', () => {
    const { simulation, manage, append, holdsData } = start();
    expect([append(ZONE), append(ZONE), append(ZONE + 800)]).toEqual([ZONE, ZONE + 8, ZONE + 16]);
    expect(holdsData(ZONE + 8)).toBe(true);
    expect(manage('reset', 1)).toBeNull();
    expect(holdsData(ZONE + 8)).toBe(false);
    expect(append(ZONE)).toBe(ZONE);
    expect(reportOf(simulation)).toMatchObject({
      writes: 4,
      discards: 0,
      mismatches: 0,
      zoneCommands: { appends: 4, resets: 1, reachedZones: true },
    });
  });

  test('open, close and finish change a zone, and a reset of all spares the conventional one', () => {
    const { simulation, manage, write, holdsData, codes } = start();
    for (const zone of [0, 1, 2]) write(zone * ZONE);
    expect([manage('close', 1), manage('finish', 2), manage('open', 3)]).toEqual([null, null, null]);
    expect(codes()).toEqual([4, 14, 3, 1]);
    expect(manage('reset-all', 0, 8)).toBeNull();
    expect(codes()).toEqual([1, 1, 1, 1]);
    expect([0, ZONE, 2 * ZONE].map(holdsData)).toEqual([true, false, false]);
    expect(reportOf(simulation).mismatches).toBe(0);
  });

  test('a command that names no sequential zone is refused', () => {
    const { manage } = start();
    expect(manage('reset', 0)).toMatch(/zone 0 is conventional/);
    expect(manage('reset', 1.5)).toMatch(/not the start of a zone/);
    expect(manage('finish', 8)).toMatch(/out of range/);
  });
});

test.each(['smr-drive-managed', 'bcache-smr'])(
  'on %s they are writes and discards, as the report says',
  (preset) => {
    const { simulation, manage, append, holdsData } = start(preset, { 'workload.requests': 0 });
    expect(append(ZONE + 8)).toBe(ZONE + 8);
    expect([manage('finish', 1), holdsData(ZONE + 8)]).toEqual([null, true]);
    expect([manage('reset', 1), holdsData(ZONE + 8)]).toEqual([null, false]);
    const report = reportOf(simulation);
    expect(report.mismatches).toBe(0);
    expect(reportLines(report).join('\n')).toMatch(/1 append, 1 reset, 1 finish\. The volume shows no zones/);
  },
);
