// A student's work. It is an ordinary project, so every panel and tool works on it. What is handed in is
// how that project's run differs from the assignment's start.

import { forStudents } from '../../../classroom/assignments/assignment-file.ts';
import { NO_WORK, type Assignment, type Work } from '../../../classroom/assignments/format.ts';
import { decodeHandIn } from '../../../classroom/assignments/hand-in.ts';
import { MOST_HAND_IN_BYTES } from '../../../classroom/assignments/kinds.ts';
import { scenarioWith, startOf, tryWork, workIn } from '../../../classroom/assignments/rules.ts';
import { InputError, messageOf, quote } from '../../../core/base/errors.ts';
import type { Scenario } from '../../../core/systems.ts';
import type { RunInfo } from '../../../worker/projects/run-info.ts';
import { forgetDraft } from '../../policy/draft.ts';
import { engine, report } from '../../store/actions.ts';
import { openRun } from '../../store/runs.ts';
import { useRun } from '../../store/store.ts';
import type { Checked } from '../replaying.ts';
import { showRun } from '../runs.ts';
import { ASSIGNMENT_TAB, homework, type Homework } from '../state.ts';

/** A teacher's trial is kept apart from any real work on the same assignment. */
export const keyOfTrial = (draft: string): string => `trial ${draft}`;

/** The start, with as much of the work as this edition of the assignment takes. */
function carriedOver(assignment: Assignment, work: Work): Scenario {
  const refused = tryWork(assignment, work).problems.map(({ path }) => path);
  const settings = Object.fromEntries(
    Object.entries(work.settings).filter(([path]) => !refused.includes(path)),
  );
  const { scenario, problems } = tryWork(assignment, {
    settings,
    policy: refused.includes('policy') ? undefined : work.policy,
  });
  return problems.length === 0 ? scenario : startOf(assignment);
}

/** Goes on with earlier work if there is any. If its project is gone, or the teacher has changed the start, the work moves to a new one. */
export async function openHomework(given: Assignment, trialOf: string | null = null): Promise<void> {
  const assignment = forStudents(given);
  const key = trialOf === null ? assignment.id : keyOfTrial(trialOf);
  const earlier = homework.get(key);
  const work = earlier?.work ?? NO_WORK;
  async function open(): Promise<RunInfo> {
    const hasSameStart =
      earlier && JSON.stringify(startOf(earlier.assignment)) === JSON.stringify(startOf(assignment));
    if (hasSameStart && (await engine.projects.listProjects()).some(({ id }) => id === earlier.project))
      return engine.projects.open(earlier.project);
    return engine.assignments.open(carriedOver(assignment, work), assignment.title, trialOf !== null);
  }
  const info = await showRun(open, ASSIGNMENT_TAB);
  if (!info) return;
  const student = trialOf === null ? { name: '', id: '' } : { name: 'A trial', id: '12345' };
  homework.keep({
    student,
    answers: {},
    typed: {},
    ...earlier,
    key,
    assignment,
    work,
    project: info.id,
    trialOf,
  });
}

/** The open run as work, and what the self-check replays. That uses the assignment's own seed, whatever the run's is. */
export function useWork({ assignment }: Homework): Checked & { leftOut: string[] } {
  const scenario = useRun(({ info }) => info.scenario);
  return { assignment, ...workIn(assignment, scenario), seeds: [startOf(assignment).run.seed] };
}

/** Plays the run from its start, with this work and no other change. */
export async function restartWith({ key, assignment }: Homework, work: Work): Promise<void> {
  const info = await openRun('Restarting', () => engine.projects.restart({}, scenarioWith(assignment, work)));
  if (info) homework.change(key, { project: info.id, typed: {} });
}

/** The same, and the Policy tab then shows that work's policy. */
export async function replaceWork(open: Homework, work: Work): Promise<void> {
  forgetDraft(open.project);
  await restartWith(open, work);
}

export async function continueFrom(open: Homework, file: File): Promise<void> {
  try {
    if (file.size > MOST_HAND_IN_BYTES) throw new InputError('it is too large to be a hand-in');
    const handIn = decodeHandIn(new Uint8Array(await file.arrayBuffer()));
    if (handIn.assignment.id !== open.assignment.id)
      throw new InputError(`it was made for another assignment, ${quote(handIn.assignment.title)}`);
    scenarioWith(open.assignment, handIn);
    homework.change(open.key, { student: handIn.student, answers: handIn.answers });
    await replaceWork(open, handIn);
  } catch (error) {
    report(`${file.name}: ${messageOf(error)}`);
  }
}
