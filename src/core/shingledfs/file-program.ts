// The user's own work on a run's file system, done between the workload's requests.

import { assert, InputError } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { NEVER } from '../base/world.ts';
import type { Run } from '../system/run.ts';
import { WouldBlock } from './errors.ts';
import { Program, type Waiter } from './program.ts';
import type { ShingledFs } from './shingledfs.ts';
import { FileStack } from './stack.ts';

export function fileSystemOf({ stack }: Run): ShingledFs {
  if (stack instanceof FileStack) return stack.fs;
  throw new InputError('this scenario has no file system; try shingledfs');
}

/** Time passes while it waits, with the workload held back. */
export function programOn(simulation: Run): Program {
  const { powerCuts } = simulation;
  const wait: Waiter = (call) => {
    for (;;) {
      try {
        const done = simulation.operate(() =>
          simulation.powerCuts === powerCuts ? { result: call(fileSystemOf(simulation)) } : null,
        );
        if (done) return done.result;
        throw new InputError(CUT_SHORT);
      } catch (error) {
        if (!(error instanceof WouldBlock)) throw error;
        const { dueUs } = fileSystemOf(simulation).state.cache.timer;
        assert(dueUs !== NEVER, 'whoever waits has a transfer to wait for');
        simulation.idle(Math.max(0, dueUs - simulation.world.clock.nowUs));
      }
    }
  };
  return new Program(wait);
}

/** For calls that never wait and change nothing. */
export function onlookerOn(simulation: Run): Program {
  return new Program((call) => call(fileSystemOf(simulation)));
}
