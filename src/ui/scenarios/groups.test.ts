import { expect, test } from 'vitest';
import { MIB, SECOND } from '../../core/base/units.ts';
import { Console } from '../../core/console/console.ts';
import { reportOf } from '../../core/report/report.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { allPresets, presetScenario } from '../../core/scenario/presets.ts';
import { fewer } from '../../core/testing/quick.ts';

// The list of the page's systems needs a browser, so their words are taken from their folders.
const groups = Object.values(
  import.meta.glob('../*/scenario-groups.ts', { eager: true, import: 'scenarioGroups' }),
).flat();
const described = groups.flatMap(({ scenarios }) => Object.keys(scenarios));

/** Plays a preset to its end. `first` has, for each type of event, how things stood when it first came. */
function play(name) {
  const simulation = Simulation.create(presetScenario(name));
  const first = {};
  simulation.listen(({ event, timeUs }) => {
    first[event.type] ??= {
      seconds: timeUs / SECOND,
      played: simulation.state.host.played,
      gauges: simulation.stack.disks.at(0)?.gauges(),
    };
  });
  simulation.run();
  const report = reportOf(simulation);
  const { writeAmplification, idleCleanings, forcedCleanings } = report.disk;
  return { ...report, simulation, first, writeAmplification, cleanings: idleCleanings + forcedCleanings };
}

function fullness({ gauges }, name) {
  const { used, limit } = gauges.find((gauge) => gauge.name === name);
  return used / limit;
}

function expectCliff({ first, writes, simulatedSeconds }, limit) {
  const cliff = first.cleaning;
  expect(cliff.played / writes).toBeGreaterThan(0.7);
  expect(fullness(cliff, limit)).toBeGreaterThan(
    fullness(cliff, limit === 'log in use' ? 'waiting writes' : 'log in use'),
  );
  expect((writes - cliff.played) / (simulatedSeconds - cliff.seconds)).toBeLessThan(
    cliff.played / cliff.seconds / 2,
  );
}

const expectNoCopying = (run) => expect([run.writeAmplification, run.cleanings]).toEqual([1, 0]);

/** The quickest come first. */
const CLAIMS = {
  'smr-host-managed': expectNoCopying,
  'smr-emulator': expectNoCopying,
  'shingledfs-write-once': expectNoCopying,
  'smr-caveat-scriptor': ({ first, writes }) =>
    expect(first['tracks-destroyed'].played / writes).toBeGreaterThan(0.9),
  'smr-in-place': (run) => {
    expect(Math.round(run.writeAmplification / 10)).toBe(3);
    expect(run.latencyMs.p50).toBeGreaterThan(100);
  },
  'smr-host-aware': ({ disk }) => expect(disk.idleCleanings).toBeGreaterThan(disk.forcedCleanings),
  'exos-x24': (run) => expect(run.bytesRead / run.simulatedSeconds).toBeLessThan(MIB),
  'ultrastar-hc620-15tb': (run) => expect([run.cleanings, 'command-started' in run.first]).toEqual([0, true]),
  'smr-drive-managed': ({ disk }) =>
    expect(Math.min(disk.idleCleanings, disk.forcedCleanings)).toBeGreaterThan(100),
  'smr-set-associative': (run) => expect(run.latencyMs.max).toBeGreaterThan(2000),
  'smr-log': (run) => expect(run.writeAmplification).toBeCloseTo(4.75, 0.3),
  'seagate-archive-5tb': (run) => expectCliff(run, 'waiting writes'),
  'seagate-archive-8tb': (run) => expectCliff(run, 'waiting writes'),
  'seagate-barracuda-8tb': (run) => expectCliff(run, 'log in use'),
  'seagate-archive-8tb-host-aware': (run) => {
    expectCliff(run, 'log in use');
    expect(run.latencyMs.p99).toBeGreaterThan(2000);
  },
  shingledfs: (run) => expect(run.writeAmplification).toBeGreaterThan(1.1),
  'shingledfs-updates': (run) => expect(run.writeAmplification).toBeGreaterThan(10),
  pool: ({ pool: { bytesWritten } }) =>
    expect(Math.min(bytesWritten.rebalance, bytesWritten.promote)).toBeGreaterThan(100 * MIB),
  'pool-replicas': ({ simulation, pool, bytesWritten }) => {
    expect(pool.bytesWritten.user).toBeGreaterThan(1.9 * bytesWritten);
    const console = new Console(simulation);
    expect(console.execute('member fail dev1')).toEqual(['ok']);
    expect(console.execute('scrub')[0]).toContain(', 0 extents lost');
  },
  'bcache-smr': ({ cache, latencyMs }) => {
    expect(cache.cache_available_percent).toBeLessThan(40);
    expect(latencyMs.max).toBeGreaterThan(2000);
  },
  'bcache-cmr': (run) => {
    expectNoCopying(run);
    expect(run.simulatedSeconds).toBeLessThan(play('bcache-smr').simulatedSeconds);
  },
  'bcache-many': (run) => expect(run.readHitPercent).toBeLessThan(play('bcache-cmr').readHitPercent),
};

test('the picker describes each preset once, and each description is checked', () => {
  const names = allPresets().map(({ name }) => name);
  expect(described.toSorted()).toEqual(names.toSorted());
  expect(Object.keys(CLAIMS).toSorted()).toEqual(names.toSorted());
});

test.each(fewer(Object.keys(CLAIMS), 4))(
  '%s shows what the picker says',
  { timeout: 120_000 },
  (name) => void CLAIMS[name](play(name)),
);
