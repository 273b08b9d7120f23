// Finishing what a run has put off. A policy that leaves data dirty, or waiting in the drive's persistent cache,
// has not saved that work, so platter bytes are compared only once all of it is done.

import { assert } from '../../core/base/errors.ts';
import { SECOND } from '../../core/base/units.ts';
import { figuresOf, type Figures } from '../../core/report/report.ts';
import { changePolicy, changeSetting } from '../../core/run/change-setting.ts';
import type { Simulation } from '../../core/run/simulation.ts';

const MOST_MINUTES = 10_000;

/** Every policy ends alike: Linux's sweep writes back what is left at full speed, and the idle drive merges it. */
export function settle(simulation: Simulation): Figures {
  changePolicy(simulation, '');
  changeSetting(simulation, 'cache.writeback_percent', '0');
  const isBusy = (): boolean =>
    figuresOf(simulation).cache?.dirty_data !== 0 ||
    simulation.stack.disks.some((disk) => {
      const room = disk.cacheRoom();
      return room !== null && room.freeEntries < simulation.state.scenario.disk.map_entries;
    });
  for (let minutes = 0; isBusy(); minutes++) {
    assert(minutes < MOST_MINUTES, 'an idle cache becomes clean, and an idle drive empties its own');
    simulation.idle(60 * SECOND);
  }
  return figuresOf(simulation);
}
