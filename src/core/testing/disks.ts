import { createWorld } from '../base/world.ts';
import { createDisk } from '../disk/create-disk.ts';
import { SectorStore } from '../media/sector-store.ts';
import { scenarioWith, TINY } from './scenarios.ts';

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
    for (let task; (task = disk.tasks.find((each) => each.timer.dueUs <= timeUs));) {
      world.clock.nowUs = task.timer.dueUs;
      task.timer.dueUs = Infinity;
      task.step();
    }
    world.clock.nowUs = timeUs;
  }
  return { disk, world, idleUntil, of: (type) => events.filter((event) => event.type === type) };
}
