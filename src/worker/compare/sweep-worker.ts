// Runs the jobs of a sweep, and replays hand-ins. The page starts one of these for each core.

import { expose } from 'comlink';
import { preparePolicies } from '../../adapters/policies.ts';
import { replay } from '../../classroom/assignments/replay.ts';
import { runJob, type JobResult, type Sweep } from '../../core/debug/sweep.ts';
import { openSources, type StoredSources } from '../../storage/stored-sources.ts';

async function run(sweep: Sweep, job: number, sources: StoredSources): Promise<JobResult> {
  await preparePolicies(
    sweep.scenario.policy.source,
    ...sweep.axes.flatMap(({ values }) => values.map(({ changes }) => changes['policy.source'])),
  );
  return runJob(sweep, job, openSources(sources));
}

export type JobRunner = typeof run;
export type HandInRunner = { replay: typeof replay };
expose(Object.assign(run, { replay }));
