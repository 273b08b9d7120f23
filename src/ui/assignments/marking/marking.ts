// Marking in the page. It goes on while the teacher looks at something else. Hand-ins are students' own data, so they are never stored.

import { create } from 'zustand';
import { classList } from '../../../classroom/assignments/class-list.ts';
import type { TeachersAssignment } from '../../../classroom/assignments/format.ts';
import type { Found, Gathered } from '../../../classroom/assignments/gather.ts';
import { markFile, type Mark } from '../../../classroom/assignments/mark.ts';
import { problemsOf } from '../../../classroom/assignments/problems.ts';
import type { Replayer } from '../../../classroom/assignments/replayer.ts';
import { scenarioWith } from '../../../classroom/assignments/rules.ts';
import { messageOf } from '../../../core/base/errors.ts';
import { report } from '../../store/actions.ts';
import { usePage } from '../../store/store.ts';
import { newReplayer } from '../replaying.ts';
import { showVisit } from '../runs.ts';
import { showDialog } from '../state.ts';
import { drafts, keepFile, newestFirst } from '../teacher/drafts.ts';

const SHOW_EVERY_MS = 300;

interface MarkingState {
  /** The key of the teacher's draft, and that draft as it was when the marking began. */
  draft: string | null;
  assignment: TeachersAssignment | null;
  found: Found[];
  /** Of the files that are done, in the order of the ranking. */
  marks: Mark[];
  isRunning: boolean;
  problem: string | null;
  /** Which rows the table shows. It stays while the teacher visits a run. */
  filter: { search: string; showsOdd: boolean };
  /** The hand-in whose run was opened last, and the number of the seed that it has. */
  visited: { mark: Mark; seed: number } | null;
}

export const useMarking = create<MarkingState>(() => ({
  draft: null,
  assignment: null,
  found: [],
  marks: [],
  isRunning: false,
  problem: null,
  filter: { search: '', showsOdd: false },
  visited: null,
}));

let done = new Map<Found, Mark>();
let running: { replayer: Replayer | null } | null = null;

function showMarks(): void {
  const { assignment } = useMarking.getState();
  useMarking.setState({ marks: assignment ? classList(assignment, [...done.values()]) : [] });
}

/** The marks so far stay. */
export function stopMarking(problem: string | null = null): void {
  running?.replayer?.stop();
  running = null;
  showMarks();
  useMarking.setState({ isRunning: false, problem });
}

/** Marks what is not marked yet. If the teacher has changed the assignment, that is everything. */
export async function goOnMarking(): Promise<void> {
  const { draft, found, assignment: before } = useMarking.getState();
  const latest = drafts.get(draft)?.assignment;
  const fault = latest && problemsOf(latest).at(0);
  const assignment = latest && !fault ? latest : null;
  if (assignment !== before) done = new Map();
  useMarking.setState({ assignment });
  stopMarking(
    fault && `This assignment is not finished, so it cannot mark. See its ${fault.place}: ${fault.message}.`,
  );
  const left = found.filter((each) => !done.has(each));
  if (!assignment || left.length === 0) return;
  const own = (running = { replayer: null as Replayer | null });
  useMarking.setState({ isRunning: true });
  const timer = setInterval(
    () => useMarking.getState().marks.length < done.size && showMarks(),
    SHOW_EVERY_MS,
  );
  try {
    const [replayer, into] = [(own.replayer = await newReplayer(navigator.hardwareConcurrency || 2)), done];
    if (running !== own) return;
    await Promise.all(left.map(async (each) => into.set(each, await markFile(assignment, each, replayer))));
    if (running === own) stopMarking();
  } catch (error) {
    if (running === own) stopMarking(messageOf(error));
  } finally {
    clearInterval(timer);
  }
}

export function markWith(draft: string | null): void {
  useMarking.setState({ draft });
  showDialog('marking');
  void goOnMarking();
}

/** The draft that the most hand-ins were made for. Of two with one id, the one in use stays, or else the newer wins. */
function draftFor(found: Found[], inUse: string | null): string | null {
  const all = newestFirst(drafts.use.getState().all).map(({ key, assignment }) => ({
    key,
    count: found.filter(({ handIn }) => handIn?.assignment.id === assignment.id).length,
  }));
  const most = all.filter(({ count }) => count > 0 && all.every((other) => other.count <= count));
  return most.length === 0 || most.some(({ key }) => key === inUse) ? inUse : most[0].key;
}

/** They join those that are there, so late ones can be added. A file that is there already is not taken twice. */
export function addHandIns({ found: added, teachersFiles }: Gathered): void {
  const { found: earlier, draft } = useMarking.getState();
  const known = new Set(earlier.map((each) => JSON.stringify(each)));
  const found = [...earlier, ...added.filter((each) => !known.has(JSON.stringify(each)))];
  const given = teachersFiles.map(keepFile);
  useMarking.setState({ found });
  if (added.length + given.length === 0) report('There is no hand-in among those files.');
  markWith(given.length === 1 ? given[0] : draftFor(found, given.at(0) ?? draft));
}

export function clearHandIns(): void {
  done = new Map();
  useMarking.setState({ found: [] });
  stopMarking();
}

export function hasRun({ work, status }: Mark): boolean {
  return work !== null && status !== 'broke a rule';
}

/** On one of the marking seeds, exactly as it was marked. */
export async function visit(mark: Mark, seed: number = 0): Promise<void> {
  const { assignment } = useMarking.getState();
  if (!assignment || !mark.work) return;
  try {
    const scenario = scenarioWith(assignment, mark.work);
    scenario.run.seed = assignment.teacher.seeds[seed];
    const tab = mark.work.policy === undefined ? null : 'Policy';
    const isSame = useMarking.getState().visited?.mark === mark;
    if (await showVisit(scenario, mark.student?.name ?? mark.file, isSame ? usePage.getState().tab : tab))
      useMarking.setState({ visited: { mark, seed } });
  } catch (error) {
    report(`This run cannot be opened. ${messageOf(error)}`);
  }
}
