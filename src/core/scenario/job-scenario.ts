// A fio job file as the builder's phases.

import { InputError, quote } from '../base/errors.ts';
import { decodeText } from '../base/text.ts';
import { phasesOfJobFile } from '../workload/fio/job-phases.ts';
import { changesOfDrafts, draftsOf, type PhaseDraft } from './phase-fields.ts';
import { defaultScenario, tryChanges } from './settings.ts';

export interface DecodedJobs {
  drafts: PhaseDraft[];
  warnings: string[];
}

export function decodeJobFile(bytes: Uint8Array): DecodedJobs {
  const { phases, warnings } = phasesOfJobFile(decodeText(bytes));
  const drafts = phases.map(({ name, streams }) => ({
    settings: { name },
    streams: streams.map(({ texts }) => texts),
  }));
  const { scenario, problems } = tryChanges(defaultScenario(), changesOfDrafts(drafts));
  for (const { path, message } of problems) {
    const [, phase, stream = '1', name] = /^phase(\d+)\.(?:stream(\d+)\.)?(.*)$/.exec(path) ?? [];
    const { job, line } = phases[Number(phase) - 1].streams[Number(stream) - 1];
    throw new InputError(`line ${line}: job ${quote(job)}: ${name}: ${message}`);
  }
  return { drafts: draftsOf(scenario.phases), warnings };
}
