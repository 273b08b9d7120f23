import { expect, test } from 'vitest';
import { Console } from '../../core/console/console.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import { Recorder } from './recorder.ts';
import { TOYS } from './toys.ts';
import { ringsOf } from './view.ts';

function record(simulation) {
  const recorder = new Recorder();
  const [disk] = simulation.stack.disks;
  simulation.world.onHead = (_, note) => recorder.note(disk, note, 0);
  simulation.listen(({ event }) => recorder.hear(disk, event));
  return recorder;
}

function motionsOf(toy, lines) {
  const simulation = Simulation.create(
    applyChanges(presetScenario('smr-caveat-scriptor'), TOYS[toy].changes),
  );
  const console = new Console(simulation);
  for (const line of TOYS[toy].commands) console.execute(line);
  const recorder = record(simulation);
  for (const line of lines) console.execute(line);
  return recorder.motions;
}

test('an overwrite names what it destroyed, on the next two tracks', () => {
  const [motion] = motionsOf('bare', ['write 30 6']);
  expect(motion).toMatchObject({ kind: 'write', from: 1.25, to: 1.5, destroyedSectors: 12 });
  expect(motion.changes).toEqual([
    { from: 2.25, to: 2.5, was: 'live', tracksAfterHead: 1 },
    { from: 3.25, to: 3.5, was: 'live', tracksAfterHead: 2 },
  ]);
});

test('a cleaning is known phase by phase, and merges what was staged', () => {
  const motions = motionsOf('managed', ['write 30 6', 'read 200 2', 'wait 2s']);
  expect(motions.map(({ errand }) => errand).join(' ')).toBe('stage host read merge backup rewrite records');
  const [{ home }, , { round }, merge] = motions;
  expect(round.patches).toMatchObject([{ from: home.from, to: home.to, fetchedUs: merge.endUs }]);
});

test.each(['smr-drive-managed', 'smr-log', 'smr-in-place', 'exos-x24', 'bcache-smr'])(
  'on %s each motion starts where the last one ended, and recording changes nothing',
  (preset) => {
    const [watched, unwatched] = [0, 1].map(() => Simulation.create(presetScenario(preset)));
    const recorder = record(watched);
    const requests = preset === 'smr-in-place' ? 100 : 2500;
    for (const simulation of [watched, unwatched])
      while (simulation.state.host.played < requests) simulation.step();
    expect(stateHash(watched)).toBe(stateHash(unwatched));
    const { motions } = recorder;
    const lastTrack = ({ kind, to }) => (kind === 'think' ? to : Math.ceil(to - 1e-7) - 1);
    expect(motions.length).toBeGreaterThan(1);
    expect([
      ...motions.slice(1).map(({ fromTrack }) => fromTrack),
      watched.stack.disks[0].platter.state.head.track,
    ]).toEqual(motions.map(lastTrack));
  },
);

test('the rings of a true-size disk are few, and leave out no track', () => {
  const [disk] = Simulation.create(presetScenario('seagate-archive-8tb')).stack.disks;
  const rings = ringsOf(disk, 22);
  expect(rings).toHaveLength(1 + 4 + 22);
  expect(rings.reduce((sum, { tracks }) => sum + tracks, 0)).toBe(disk.platter.geometry.tracks);
});
