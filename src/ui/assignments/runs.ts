// Putting an assignment's run on the screen.

import type { Scenario } from '../../core/systems.ts';
import type { RunInfo } from '../../worker/projects/run-info.ts';
import { useLesson } from '../classroom/lessons.ts';
import { engine } from '../store/actions.ts';
import { openRun } from '../store/runs.ts';
import { usePage, type Tab } from '../store/store.ts';
import { showDialog } from './state.ts';

/** Null if it could not be opened. The page has then said why. */
export async function showRun(open: () => Promise<RunInfo>, tab: Tab | null): Promise<RunInfo | null> {
  const info = await openRun('Starting', open);
  if (!info) return null;
  useLesson.setState({ lesson: null });
  usePage.setState({ tab, enlarged: null });
  showDialog(null);
  return info;
}

export function showVisit(scenario: Scenario, name: string, tab: Tab | null): Promise<RunInfo | null> {
  return showRun(() => engine.assignments.open(scenario, name, true), tab);
}
