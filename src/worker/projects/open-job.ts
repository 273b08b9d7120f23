// A fio job in the page. It can use only the files and the values that the user has given with it.

import { decodeJobFile, type DecodedJobs } from '../../core/scenario/job-scenario.ts';
import { checkScenarioSize } from '../../core/scenario/scenario-file.ts';
import { MissingParts, type JobNeeds } from '../../core/workload/fio/job-sources.ts';
import { blame, sourceOf } from '../../storage/stored-sources.ts';

export interface JobInput {
  job: File;
  /** By the name that the job uses, or else by the last part of that name. */
  files: Map<string, File>;
  variables: Map<string, string>;
}

export type OpenedJob =
  | { kind: 'job'; job: DecodedJobs & { name: string } }
  | { kind: 'job-needs'; input: JobInput; needs: JobNeeds }
  /** It only replays this long log. */
  | { kind: 'job-trace'; file: File };

export async function openJob(input: JobInput): Promise<OpenedJob> {
  const { job, files, variables } = input;
  const fileNamed = (name: string): File | undefined =>
    files.get(name) ?? files.get(name.replace(/.*[/\\]/, ''));
  try {
    checkScenarioSize(job.size);
    const decoded = decodeJobFile(new Uint8Array(await job.arrayBuffer()), {
      variables,
      file(name) {
        const file = fileNamed(name);
        return file ? sourceOf(file) : null;
      },
    });
    const log = decoded.trace && fileNamed(decoded.trace.file);
    return log ? { kind: 'job-trace', file: log } : { kind: 'job', job: { ...decoded, name: job.name } };
  } catch (error) {
    if (error instanceof MissingParts) return { kind: 'job-needs', input, needs: error.needs };
    throw blame(job.name, error);
  }
}
