// A thread that replays hand-ins. `smrlab mark` starts one for each core.

import { parentPort } from 'node:worker_threads';
import { replay, type Job } from '../classroom/assignments/replay.ts';

parentPort?.on(
  'message',
  (job: Job) => void replay(job).then((replayed) => parentPort?.postMessage(replayed)),
);
