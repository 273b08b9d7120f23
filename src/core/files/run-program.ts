// The user's own work on a run's file system, done between the workload's requests.

import { assert, InputError } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { NEVER } from '../base/world.ts';
import type { Run } from '../system/run.ts';
import type { Stack } from '../system/stack.ts';
import { WouldBlock } from './errors.ts';
import { Program, type Waiter } from './program.ts';

export type FileSystemOf<Built extends Stack> = NonNullable<Built['fs']>;

export const NO_FILE_SYSTEM = 'this scenario has no file system';

export function fileSystemOf<Built extends Stack>({ stack }: Run<Built>): FileSystemOf<Built> {
  if (stack.fs) return stack.fs;
  throw new InputError(NO_FILE_SYSTEM);
}

/** Time passes while it waits, with the workload held back. */
export function programOn<Built extends Stack>(simulation: Run<Built>): Program<FileSystemOf<Built>> {
  const { powerCuts } = simulation;
  const wait: Waiter<FileSystemOf<Built>> = (call) => {
    const { failure } = simulation.stack.recovery;
    if (failure !== null) throw new InputError(`the file system is not mounted: ${failure}`);
    for (;;) {
      try {
        const done = simulation.operate(() =>
          simulation.powerCuts === powerCuts ? { result: call(fileSystemOf(simulation)) } : null,
        );
        if (done) return done.result;
        throw new InputError(CUT_SHORT);
      } catch (error) {
        if (!(error instanceof WouldBlock)) throw error;
        const { nextStepUs } = fileSystemOf(simulation);
        assert(nextStepUs !== NEVER, 'whoever waits has a step to wait for');
        simulation.idle(Math.max(0, nextStepUs - simulation.world.clock.nowUs));
      }
    }
  };
  return new Program(wait);
}

/** For calls that never wait and change nothing. */
export function onlookerOn<Built extends Stack>(simulation: Run<Built>): Program<FileSystemOf<Built>> {
  return new Program((call) => call(fileSystemOf(simulation)));
}
