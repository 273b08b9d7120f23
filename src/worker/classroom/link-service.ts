// Opening a link to a run.

import { preparePolicies } from '../../adapters/policies.ts';
import type { Linked } from '../../classroom/link.ts';
import { policiesOf } from '../../core/debug/story.ts';
import { NO_SOURCES, startRun } from '../projects/new-run.ts';
import { ProjectService } from '../projects/project-service.ts';
import type { RunInfo } from '../projects/run-info.ts';

export class LinkService {
  constructor(private readonly projects: ProjectService) {}

  async readLink(link: string): Promise<Linked> {
    const { decodeLink } = await import('../later-parts.ts');
    return decodeLink(link);
  }

  /** As a new project, at its start. */
  async openLink(link: string, isTemporary: boolean): Promise<RunInfo> {
    const { name, story } = await this.readLink(link);
    await preparePolicies(...policiesOf(story));
    return this.projects.create(
      { ...(await startRun(story.origin, NO_SOURCES)), story, waits: true, isTemporary },
      name.trim() || 'A link',
      '',
    );
  }
}
