// The open lesson, and moving through it. A step that is watched or predicted has two moments: before and after.

import { create } from 'zustand';
import type { PlayedStep, Target } from '../../classroom/play-lesson.ts';
import type { ShownLesson } from '../../worker/classroom/classroom-service.ts';
import type { Selection } from '../../worker/inspect/selection.ts';
import { engine, prefersStillness, report, select, setPlayback, SPEEDS } from '../store/actions.ts';
import { openLastProject, openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';

/** A stretch is played at a speed that takes about this long. */
const WATCH_SECONDS = 7;

export interface OpenLesson extends ShownLesson {
  /** Null for the user's own file. */
  name: string | null;
  index: number;
  isRevealed: boolean;
  /** The run has reached the step's end, so its result may be told. */
  hasArrived: boolean;
  guess: number | null;
  /** The run that shows it, and the part of the lesson that that is. */
  run: number;
  part: number;
}

export const useLesson = create<{ lesson: OpenLesson | null; isMoving: boolean }>(() => ({
  lesson: null,
  isMoving: false,
}));

export function hasTwoMoments({ kind }: PlayedStep): boolean {
  return kind === 'watch' || kind === 'predict';
}

function selectionOf(target: Target | null): Selection | null {
  if (target === null || target.kind === 'file') return target;
  const { kind, number } = target;
  if (kind === 'leaf') return { kind: 'node', level: 0, end: number + 1 };
  return kind === 'bucket'
    ? { kind, bucket: number }
    : kind === 'band'
      ? { kind, disk: 0, band: number }
      : { kind, volume: 0, sector: number };
}

let queue = Promise.resolve();

/** One at a time, since a clicker is quicker than a restart. */
function inTurn(work: () => Promise<void>): void {
  queue = queue.then(async () => {
    useLesson.setState({ isMoving: true });
    await work().catch(report);
    useLesson.setState({ isMoving: false });
  });
}

async function show(wanted: OpenLesson, { plays = false }: { plays?: boolean } = {}): Promise<void> {
  const step = wanted.steps[wanted.index];
  const run =
    step.part === wanted.part
      ? wanted.run
      : (await openRun('Starting', () => engine.classroom.openPart(step.part)))?.run;
  if (run === undefined) return;
  const isRevealed = wanted.isRevealed || !hasTwoMoments(step);
  const isWatched = plays && !prefersStillness() && step.end - step.start > step.said.length;
  setPlayback({
    explain: step.explain ?? false,
    speed: SPEEDS.find((speed) => speed >= step.seconds / WATCH_SECONDS) ?? Infinity,
  });
  await engine.classroom.stand(isRevealed && !isWatched ? step.end : step.start, isWatched ? step.end : null);
  const before =
    wanted.index > 0 && wanted.steps[wanted.index - 1].part === step.part
      ? wanted.steps[wanted.index - 1].select
      : null;
  select(selectionOf(isRevealed ? step.select : step.select && before));
  useLesson.setState({
    lesson: { ...wanted, isRevealed, hasArrived: isRevealed && !isWatched, run, part: step.part },
  });
  noteArrival();
}

export function openLesson(source: string | File, index: number = 0): Promise<void> {
  inTurn(async () => {
    usePage.setState({ busy: 'Playing the lesson through', problem: null });
    const shown = await engine.classroom.load(source).finally(() => usePage.setState({ busy: null }));
    const name = typeof source === 'string' ? source : null;
    usePage.setState({ tab: null, enlarged: null });
    await show({
      ...shown,
      name,
      index: Math.min(index, shown.steps.length - 1),
      isRevealed: false,
      hasArrived: false,
      guess: null,
      run: -1,
      part: -1,
    });
  });
  return queue;
}

function move(next: (lesson: OpenLesson) => Promise<void> | undefined): void {
  inTurn(async () => {
    const { lesson } = useLesson.getState();
    if (lesson) await next(lesson);
  });
}

export function goTo(index: number): void {
  move((lesson) => show({ ...lesson, index, isRevealed: false, guess: null }));
}

export function reveal(guess: number | null): void {
  move((lesson) => show({ ...lesson, guess, isRevealed: true }, { plays: true }));
}

/** Reveals the step, or ends its playing, or goes to the next one. */
export function forwards(): void {
  move((lesson) => {
    const { index, steps, isRevealed } = lesson;
    if (!isRevealed) return show({ ...lesson, isRevealed: true }, { plays: true });
    if (!lesson.hasArrived) return show(lesson);
    return index + 1 < steps.length
      ? show({ ...lesson, index: index + 1, isRevealed: false, guess: null })
      : undefined;
  });
}

export function backwards(): void {
  move((lesson) => {
    const { index, steps, isRevealed } = lesson;
    if (isRevealed && hasTwoMoments(steps[index])) return show({ ...lesson, isRevealed: false, guess: null });
    return index > 0 ? show({ ...lesson, index: index - 1, isRevealed: true, guess: null }) : undefined;
  });
}

/** Back to the project that was open. */
export function leaveLesson(): void {
  inTurn(openLastProject);
}

usePage.subscribe(({ info }, before) => {
  if (info?.run === before.info?.run || info?.isTemporary || !useLesson.getState().lesson) return;
  useLesson.setState({ lesson: null });
  setPlayback({ explain: true });
});

usePage.subscribe(({ lessonFile, busy }) => {
  if (!lessonFile || busy) return;
  usePage.setState({ lessonFile: null });
  void openLesson(lessonFile);
});

function noteArrival(): void {
  const [{ lesson }, { frame }] = [useLesson.getState(), usePage.getState()];
  if (!lesson?.isRevealed || lesson.hasArrived || frame?.run !== lesson.run) return;
  const { branch, moment } = frame.timeline;
  if (branch === 0 && moment >= lesson.steps[lesson.index].end)
    useLesson.setState({ lesson: { ...lesson, hasArrived: true } });
}

usePage.subscribe(noteArrival);
