// Replaying under Node, in threads that can be stopped from outside.

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Replayed } from '../classroom/assignments/replay.ts';
import { Replayer, WorkerDied, type ReplayWorker } from '../classroom/assignments/replayer.ts';

/** The build puts it beside the commands. */
const SCRIPT = join(dirname(fileURLToPath(import.meta.url)), 'replay-worker.js');

function startThread(): ReplayWorker {
  const thread = new Worker(SCRIPT);
  return {
    async replay(job): Promise<Replayed> {
      thread.postMessage(job);
      try {
        return ((await once(thread, 'message')) as [Replayed])[0];
      } catch (error) {
        const isFull = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
        throw isFull ? new WorkerDied('it ran out of memory') : error;
      }
    },
    terminate: () => void thread.terminate(),
  };
}

export async function withReplayer<T>(
  parallel: number | undefined,
  work: (replayer: Replayer) => Promise<T>,
): Promise<T> {
  const replayer = new Replayer(startThread, Math.max(1, parallel ?? availableParallelism()));
  try {
    return await work(replayer);
  } finally {
    replayer.stop();
  }
}
