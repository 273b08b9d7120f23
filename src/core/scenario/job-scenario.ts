// A fio job file, or a fio command, as the builder's phases.

import { InputError, quote } from '../base/errors.ts';
import { decodeText } from '../base/text.ts';
import { spellOrigin } from '../workload/fio/job-file.ts';
import { phasesOfJobFile, type JobTrace } from '../workload/fio/job-phases.ts';
import { NO_JOB_SOURCES, type JobSources } from '../workload/fio/job-sources.ts';
import { changesOfDrafts, draftsOf, type PhaseDraft } from './phase-fields.ts';
import { defaultScenario, tryChanges } from './settings.ts';

export interface DecodedJobs {
  /** There are none if it plays a trace. */
  drafts: PhaseDraft[];
  warnings: string[];
  trace?: JobTrace;
}

/** It throws MissingParts if the sources lack a variable or a file. */
export function decodeJobFile(bytes: Uint8Array, sources: JobSources = NO_JOB_SOURCES): DecodedJobs {
  const { phases, ...rest } = phasesOfJobFile(decodeText(bytes), sources);
  const drafts = phases.map(({ name, streams }) => ({
    settings: { name },
    streams: streams.map(({ values }) =>
      Object.fromEntries(Object.entries(values).map(([field, value]) => [field, String(value)])),
    ),
  }));
  const { scenario, problems } = tryChanges(defaultScenario(), changesOfDrafts(drafts));
  for (const { path, message } of problems) {
    const [, phase, stream = '1', name] = /^phase(\d+)\.(?:stream(\d+)\.)?(.*)$/.exec(path) ?? [];
    const { job } = phases[Number(phase) - 1].streams[Number(stream) - 1];
    throw new InputError(`${spellOrigin(job)}: job ${quote(job.name)}: ${name}: ${message}`);
  }
  return { drafts: draftsOf(scenario.phases), ...rest };
}
