import { createWorld } from '../base/world.ts';
import { createDisk } from '../disk/create-disk.ts';
import { SectorStore } from '../media/sector-store.ts';
import { scenarioWith, TINY } from './scenarios.ts';

/** Each command is served as it comes, so that a test sees the layer alone. */
export const NO_QUEUE_OR_CACHE = {
  'disk.queue_depth': 1,
  'disk.write_cache_size': 0,
  'disk.read_cache_size': 0,
  'disk.read_ahead': 0,
};

/** A disk on its own, and a clock that runs its background work. */
export function diskFixture(changes) {
  const scenario = scenarioWith({ ...TINY, ...changes });
  const world = createWorld(1);
  const events = [];
  world.emit = (event) => events.push(event);
  const disk = createDisk({
    world,
    settings: scenario.disk,
    store: new SectorStore(),
    sizeSectors: scenario.volume.size / 512,
  });
  function idleUntil(timeUs) {
    const first = () => disk.tasks.reduce((a, b) => (b.timer.dueUs < a.timer.dueUs ? b : a));
    for (let task; (task = first()).timer.dueUs <= timeUs;) {
      world.clock.nowUs = Math.max(world.clock.nowUs, task.timer.dueUs);
      task.timer.dueUs = Infinity;
      task.step();
    }
    world.clock.nowUs = timeUs;
  }
  return { disk, world, idleUntil, of: (type) => events.filter((event) => event.type === type) };
}
