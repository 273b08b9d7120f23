// What assignments need of the worker: a run of a given scenario, and the hand-ins among a teacher's files.

import type { Gathered } from '../../classroom/assignments/gather.ts';
import type { Scenario } from '../../core/systems.ts';
import { NO_SOURCES, startRun } from '../projects/new-run.ts';
import { ProjectService } from '../projects/project-service.ts';
import type { RunInfo } from '../projects/run-info.ts';
import { VISIT_PRESET } from './visit.ts';

const loadGather = (): Promise<typeof import('../../classroom/assignments/gather.ts')> =>
  import('../../classroom/assignments/gather.ts');

export class AssignmentService {
  constructor(private readonly projects: ProjectService) {}

  /** As a new project, which waits while its task is read, or as a visit, which plays at once. */
  async open(scenario: Scenario, name: string, isVisit: boolean): Promise<RunInfo> {
    const run = { ...(await startRun(scenario, NO_SOURCES)), waits: !isVisit, isTemporary: isVisit };
    return this.projects.create(run, name.slice(0, 100), isVisit ? VISIT_PRESET : '');
  }

  /** Whether the open run's settings are all that is needed to play it again. */
  isMadeOfSettings(): boolean {
    const { run, sources } = this.projects.current;
    return !sources.trace && sources.images.length === 0 && run.timeline.story.origin !== null;
  }

  async gather(files: { path: string; blob: Blob }[]): Promise<Gathered> {
    const { gather } = await loadGather();
    return gather(
      files.map(({ path, blob }) => ({
        path,
        sizeBytes: blob.size,
        read: async (length) => new Uint8Array(await blob.slice(0, length).arrayBuffer()),
      })),
    );
  }

  async loadParts(): Promise<void> {
    await loadGather();
  }
}
