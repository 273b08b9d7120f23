// The gallery of published policies, for the page. Its entries are fetched when they are first needed.

import type { Contest, GalleryEntry } from '../../adapters/gallery/entry.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import { NO_SOURCES, startRun } from '../projects/new-run.ts';
import type { ProjectService } from '../projects/project-service.ts';
import type { RunInfo } from '../projects/run-info.ts';

export type { Contest, GalleryEntry };

export class GalleryService {
  constructor(private readonly projects: ProjectService) {}

  async entries(): Promise<GalleryEntry[]> {
    return (await import('../../adapters/gallery/gallery.ts')).GALLERY;
  }

  /** A new project, in which that policy plays the contest's scenario. */
  async openContest({ preset, changes }: Contest, source: string, name: string): Promise<RunInfo> {
    const scenario = applyChanges(presetScenario(preset), { ...changes, 'policy.source': source });
    return this.projects.create(await startRun(scenario, NO_SOURCES), name, preset);
  }
}
