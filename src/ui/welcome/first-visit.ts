// Whether this is a first visit, and the small disk that it opens on.

import type { Toy } from '../../worker/platter/toys.ts';
import { withStorage } from '../shared/local-storage.ts';
import { engine } from '../store/actions.ts';
import { isToy, openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';

const KEY = 'smrlab-has-seen-lab';

/** Someone who has a project has been here, even if that was before there was a first screen. */
export async function isFirstVisit(): Promise<boolean> {
  if (withStorage((storage) => storage.getItem(KEY)) !== null) return false;
  return (await engine.projects.listProjects().catch(() => [])).length === 0;
}

export async function openToy(toy: Toy): Promise<void> {
  await openRun('Starting', () => engine.platter.openToy(toy));
}

const stopWatching = usePage.subscribe((page) => {
  if (!page.info || page.embed || isToy(page.info)) return;
  withStorage((storage) => storage.setItem(KEY, 'yes'));
  stopWatching();
});
