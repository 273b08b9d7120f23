import { expect, test } from 'vitest';
import { randomBelow, seedRandom } from '../base/random.ts';
import { programOn } from '../files/run-program.ts';
import { reportOf } from '../report/report.ts';
import { Simulation } from '../run/simulation.ts';
import { consoleOf } from '../testing/console.ts';
import { filesFixture, patternOf } from '../testing/files.ts';
import { simulate } from '../testing/scenarios.ts';
import { checkFileSystem } from './image/scan.ts';

const hex = (bytes) => Buffer.from(bytes).toString('latin1');

function contentsOf(program) {
  return Object.fromEntries(program.list('/').map((name) => [name, hex(program.readFile(name))]));
}

/** Each step has the states that it may be found in: before it, after it, or for a new file, empty. */
function stepsOf(seed, count) {
  const random = seedRandom(seed, 0);
  let files = {};
  return Array.from({ length: count }, (_, i) => {
    const [name, other] = [0, 1].map(() => `f${randomBelow(random, 9)}`);
    const [before, kind] = [files, name in files ? randomBelow(random, 8) : 7];
    const bytes = patternOf(i, 1 + randomBelow(random, kind === 3 ? 5000 : 42_000));
    const { [name]: old, ...rest } = files;
    const [act, after] = [
      [(program) => program.call((fs) => fs.unlink(name)), rest],
      [(program) => program.call((fs) => fs.rename(name, other)), { ...rest, [other]: old }],
      [
        (program) => (
          program.call((fs) => fs.truncate(name, old.length >> 1)),
          program.wait((fs) => fs.sync())
        ),
        { ...files, [name]: old?.slice(0, old.length >> 1) },
      ],
      [
        (program) => program.writeFile(name, bytes, { appends: true }),
        { ...files, [name]: old + hex(bytes) },
      ],
      [(program) => program.writeFile(name, bytes), { ...files, [name]: hex(bytes) }],
    ][Math.min(kind, 4)];
    files = after;
    return { act, after, allowed: [before, after, { [name]: '', ...before }].map(sorted) };
  });
}

function sorted(files) {
  return JSON.stringify(Object.entries(files).sort());
}

test.each([
  [1, {}],
  [2, { 'disk.cleaner': 'fifo', 'disk.placement': 'separate', 'disk.torn_writes': '1' }],
])('a cut at every write leaves a clean file system and whole files (seed %i)', (seed, changes) => {
  const { simulation, program, cleanings } = filesFixture({ 'disk.bands': '16', ...changes });
  let [cuts, newer, cutsWithLosses] = [0, 0, 0];
  for (const [i, step] of stepsOf(seed, 80).entries()) {
    // Emptying the journal is cut too.
    const act = (on) => (step.act(on), i % 20 === 19 && on.wait((fs) => fs.checkpoint()));
    const [snapshot, first] = [simulation.snapshot(), simulation.world.power.deviceWrites];
    act(program);
    for (let writes = first; writes < simulation.world.power.deviceWrites; writes++) {
      const copy = Simulation.resume(snapshot, {});
      copy.world.power.cutAfterWrites = writes;
      expect(() => act(programOn(copy))).toThrow('the power was cut');
      if (copy.state.outage.lostDeviceWrites > 0) cutsWithLosses++;
      expect(checkFileSystem(copy.stack.disks[0]).faults).toEqual([]);
      const found = contentsOf(programOn(copy));
      expect(step.allowed.includes(sorted(found)), `step ${i}, write ${writes}`).toBe(true);
      // It goes on working.
      programOn(copy).writeFile('later', patternOf(0, 40_000));
      copy.cutPower();
      expect(
        sorted(contentsOf(programOn(copy))) === sorted({ ...found, later: hex(patternOf(0, 40_000)) }),
      ).toBe(true);
      cuts++;
      if (sorted(found) === sorted(step.after)) newer++;
    }
    expect(sorted(contentsOf(program)) === sorted(step.after)).toBe(true);
  }
  expect(cleanings()).toBeGreaterThan(10);
  expect(cuts).toBeGreaterThan(200);
  expect(cutsWithLosses).toBeGreaterThan(cuts / 2);
  expect(newer).toBeGreaterThan(0);
});

test('a workload goes on through power cuts, and loses nothing that was flushed', () => {
  const changes = {
    'disk.band_size': '64k',
    'disk.bands': '24',
    'volume.size': '1536k',
    'fs.file_size': '64k',
  };
  const simulation = simulate({ ...changes, 'workload.requests': '600' }, null, 'shingledfs');
  let cuts = 0;
  while (!simulation.finished) {
    const { power } = simulation.world;
    if (power.cutAfterWrites === Infinity) power.cutAfterWrites = power.deviceWrites + 37;
    simulation.step();
    if ((simulation.state.outage?.number ?? 0) === cuts) continue;
    cuts++;
    expect(checkFileSystem(simulation.stack.disks[0]).faults).toEqual([]);
  }
  expect(cuts).toBeGreaterThan(30);
  expect(reportOf(simulation).mismatches).toBe(0);
});

const WORKLOAD = {
  'disk.band_size': '64k',
  'disk.bands': '24',
  'volume.size': '1536k',
  'fs.file_size': '64k',
};

test('a transaction that a cut tears never happened', () => {
  let torn = 0;
  for (let writes = 20; writes < 40; writes++) {
    const { run, simulation, of } = consoleOf({ ...WORKLOAD, 'disk.torn_writes': '1' }, 'shingledfs');
    run(`powercut after ${writes}; play 100; play 20`);
    torn += of('write-cache-lost').filter(
      ({ sectors, tornSectors }) => tornSectors > 0 && sectors < 16,
    ).length;
    expect(simulation.state.outage.survival).toMatchObject({ flushedLost: 0, absentVolumes: [] });
    expect([checkFileSystem(simulation.stack.disks[0]).faults, reportOf(simulation).errors]).toEqual([[], 0]);
  }
  expect(torn).toBeGreaterThan(5);
});

test('a drive that ignores flushes can leave it damaged, and it then says so to all who ask', () => {
  const { run, simulation } = consoleOf({ ...WORKLOAD, 'disk.ignore_flushes': '1' }, 'shingledfs');
  for (let tries = 0; tries < 200 && simulation.stack.recovery.failure === null; tries++)
    run('powercut after 7; play 100');
  expect(simulation.state.outage.survival.absentVolumes).toEqual(['files']);
  expect(run('mkdir a; read 0 8')).toEqual([0, 1].map(() => expect.stringMatching(/not mounted.*damaged/)));
  simulation.run();
  expect(reportOf(simulation).errors).toBeGreaterThan(0);
});
