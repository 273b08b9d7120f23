// Where the rest of the page meets assignments. These are stand-ins, which fetch the real parts when they are needed.

import { lazy, Suspense, type ComponentType, type ReactElement } from 'react';
import { isVisit } from '../../worker/assignments/visit.ts';
import { engine, report } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { ASSIGNMENT_TAB, useAssignments, useOpenHomework } from './state.ts';

const load = (): Promise<typeof import('./parts.ts')> => import('./parts.ts');

const Tab = lazy(async () => ({ default: (await load()).AssignmentsTab }));
const EditorDialog = lazy(async () => ({ default: (await load()).EditorDialog }));
const MarkingDialog = lazy(async () => ({ default: (await load()).MarkingDialog }));
const HomeworkPanel = lazy(async () => ({ default: (await load()).HomeworkPanel }));
const HomeworkBar = lazy(async () => ({ default: (await load()).HomeworkBar }));
const VisitBar = lazy(async () => ({ default: (await load()).VisitBar }));

export function loadAssignments(): Promise<unknown> {
  return Promise.all([load(), engine.assignments.loadParts()]);
}

/** The students' link, or the name of a shipped assignment. */
export async function openAssignmentLink(text: string): Promise<void> {
  await (await load()).openLink(text);
}

export function AssignmentsTab(): ReactElement {
  return (
    <Suspense>
      <Tab />
    </Suspense>
  );
}

export function AssignmentDialogs(): ReactElement | null {
  const dialog = useAssignments((state) => state.dialog);
  return dialog && (dialog === 'editor' ? <EditorDialog /> : <MarkingDialog />);
}

/** The line under the timeline. */
export function AssignmentBar(): ReactElement | null {
  const open = useOpenHomework();
  const isVisiting = usePage(({ info }) => isVisit(info));
  return open ? <HomeworkBar key={open.project} homework={open} /> : isVisiting ? <VisitBar /> : null;
}

/** The tool on the rail, while the open run is a student's work. */
export function useAssignmentTools(): Record<string, ComponentType> {
  return useOpenHomework() ? { [ASSIGNMENT_TAB]: HomeworkPanel } : {};
}

// What was given may open a run, so it waits until the page has done with reading it.
usePage.subscribe(({ busy }) => {
  const { given } = useAssignments.getState();
  if (!given || busy) return;
  useAssignments.setState({ given: null });
  load()
    .then((parts) => parts.openGiven(given))
    .catch(report);
});
