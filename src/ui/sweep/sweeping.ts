// A sweep in the page: a worker for each core. It goes on while the user looks at something else.

import { wrap } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../core/base/errors.ts';
import { jobCount, type JobResult, type Sweep } from '../../core/debug/sweep.ts';
import type { JobRunner } from '../../worker/compare/sweep-worker.ts';
import { engine } from '../store/actions.ts';
import { sweepWorkerAddress } from '../store/downloads.ts';
import type { SweepForm } from './first-form.ts';

interface SweepState {
  /** For each project. */
  forms: Partial<Record<string, SweepForm>>;
  /** The name of the project that the results are of. */
  name: string;
  jobs: number;
  results: JobResult[];
  workers: Worker[];
  problem: string | null;
}

export const useSweep = create<SweepState>(() => ({
  forms: {},
  name: '',
  jobs: 0,
  results: [],
  workers: [],
  problem: null,
}));

/** The results so far stay. */
export function stopSweep(problem: string | null = null): void {
  for (const worker of useSweep.getState().workers) worker.terminate();
  useSweep.setState({ workers: [], problem });
}

export async function startSweep(sweep: Sweep, name: string): Promise<void> {
  const [sources, script] = await Promise.all([engine.projects.storedSources(), sweepWorkerAddress()]);
  const jobs = jobCount(sweep);
  stopSweep();
  const workers = Array.from(
    { length: Math.min(jobs, navigator.hardwareConcurrency || 2) },
    () => new Worker(script, { type: 'module' }),
  );
  useSweep.setState({ name, jobs, results: [], workers });
  let next = 1;
  async function work(worker: Worker): Promise<void> {
    const run = wrap<JobRunner>(worker);
    worker.addEventListener('error', ({ message }) =>
      stopSweep(`A worker failed: ${message || 'it could not be loaded'}.`),
    );
    while (next <= jobs) {
      const result = await run(sweep, next++, sources);
      useSweep.setState(({ results }) => ({ results: [...results, result].sort((a, b) => a.job - b.job) }));
    }
  }
  await Promise.all(workers.map(work)).then(
    () => stopSweep(),
    (error) => stopSweep(messageOf(error)),
  );
}
