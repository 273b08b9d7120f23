// What the page knows of assignments from its first load. All else comes later, through entry.tsx.

import { create } from 'zustand';
import type { Assignment, Work } from '../../classroom/assignments/format.ts';
import type { Gathered } from '../../classroom/assignments/gather.ts';
import type { Student } from '../../classroom/assignments/hand-in.ts';
import { kindOfFile, MOST_ASSIGNMENT_BYTES } from '../../classroom/assignments/kinds.ts';
import { decodeText } from '../../core/base/text.ts';
import { KIB } from '../../core/base/units.ts';
import { engine } from '../store/actions.ts';
import { usePage } from '../store/store.ts';
import { kept } from './kept.ts';

export const ASSIGNMENT_TAB = 'Assignment';

/** A student's work on an assignment. */
export interface Homework {
  key: string;
  assignment: Assignment;
  /** The id of the project that it is done in. */
  project: string;
  student: Student;
  answers: Record<string, string>;
  /** A copy of what that project's run has, in case the project is lost. */
  work: Work;
  /** Settings that are typed, and not applied yet. */
  typed: Record<string, string>;
  /** While a teacher tries an assignment: the key of its draft. */
  trialOf: string | null;
}

export const homework = kept<Homework>('smrlab-homework-');

export function useOpenHomework(): Homework | undefined {
  const project = usePage(({ info }) => info?.id);
  return homework.use(({ all }) => all.find((each) => each.project === project));
}

interface AssignmentsState {
  dialog: 'editor' | 'marking' | null;
  /** The key of the teacher's draft that is being edited. */
  edited: string | null;
  /** What has just been dropped or opened. */
  given: Blob | Gathered | null;
}

export const useAssignments = create<AssignmentsState>(() => ({ dialog: null, edited: null, given: null }));

/** It takes the place of the classroom's dialog. The run behind it waits, which leaves the cores to the replays. */
export function showDialog(dialog: AssignmentsState['dialog']): void {
  useAssignments.setState({ dialog });
  usePage.setState({ classroom: null });
  if (dialog && usePage.getState().frame?.playing) void engine.playback.pause();
}

async function kindOf(blob: Blob): Promise<ReturnType<typeof kindOfFile>> {
  const startOf = async (bytes: number): Promise<Uint8Array> =>
    new Uint8Array(await blob.slice(0, bytes).arrayBuffer());
  const start = await startOf(KIB);
  return kindOfFile(
    decodeText(start).trimStart().startsWith('{') ? await startOf(MOST_ASSIGNMENT_BYTES) : start,
  );
}

/** Takes the files if they are an assignment or hold hand-ins. While marking, it takes any. */
export async function takesFiles(files: { path: string; blob: Blob }[]): Promise<boolean> {
  const isMarking = useAssignments.getState().dialog === 'marking';
  let kind = null;
  for (const { blob } of files) kind ??= await kindOf(blob).catch(() => null); // whoever takes it says why it cannot be read
  if (kind === null && !isMarking) return false;
  if (!isMarking && (await engine.traces.areLargeZipsOfTraces(files.map(({ blob }) => blob)))) return false;
  const given =
    kind === 'assignment' && files.length === 1 ? files[0].blob : await engine.assignments.gather(files);
  const isOurs =
    given instanceof Blob ||
    given.teachersFiles.length > 0 ||
    given.found.some((each) => each.handIn ?? each.isOurs);
  if (isOurs || isMarking) useAssignments.setState({ given });
  return isOurs || isMarking;
}
