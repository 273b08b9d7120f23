// The open lesson, and moving through it. A step that is watched or predicted has two moments: before and after.
// After the last step comes the recap.

import { create } from 'zustand';
import type { Listed } from '../../classroom/catalogue.ts';
import type { Stretch } from '../../classroom/lesson-run.ts';
import type { PlayedStep, Target } from '../../classroom/play-lesson.ts';
import type { ShownExperiment, ShownLesson } from '../../worker/classroom/classroom-service.ts';
import type { Selection } from '../../worker/inspect/selection.ts';
import { engine, prefersStillness, report, select, setPlayback, SPEEDS } from '../store/actions.ts';
import { openLastProject, openRun } from '../store/runs.ts';
import { usePage } from '../store/store.ts';
import { NOT_BEGUN, noteProgress, progressOf } from './progress.ts';

/** A stretch is played at a speed that takes about this long. */
const WATCH_SECONDS = 7;

export interface OpenLesson extends ShownLesson {
  /** Null for the user's own file. */
  name: string | null;
  /** The lesson or case that follows it in the course. */
  next: Listed | null;
  index: number;
  isAtRecap: boolean;
  isRevealed: boolean;
  /** The run has reached the end of the step or the experiment, so its result may be told. */
  hasArrived: boolean;
  /** The choice's place in the lesson's file. */
  guess: number | null;
  /** The one that is on the screen. */
  experiment: ShownExperiment | null;
  /** The run that shows it, and the part of the lesson that that is. An experiment's run is no part. */
  run: number;
  part: number | null;
}

export const useLesson = create<{ lesson: OpenLesson | null; isMoving: boolean }>(() => ({
  lesson: null,
  isMoving: false,
}));

export function hasTwoMoments({ kind }: PlayedStep): boolean {
  return kind === 'watch' || kind === 'predict';
}

/** The parameters of an address that leads to this place in a lesson that comes with SMR Lab. */
export function placeOf({ name, index, isAtRecap }: OpenLesson): Record<string, string> | null {
  return name === null ? null : { lesson: name, step: String(index + 1 + Number(isAtRecap)) };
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
function inTurn(work: () => Promise<void>): Promise<void> {
  return (queue = queue.then(async () => {
    useLesson.setState({ isMoving: true });
    await work().catch(report);
    useLesson.setState({ isMoving: false });
  }));
}

function move(next: (lesson: OpenLesson) => Promise<void> | undefined): void {
  void inTurn(async () => {
    const { lesson } = useLesson.getState();
    if (lesson) await next(lesson);
  });
}

/** The address follows, so that a reload comes back to the same place. */
function settle(lesson: OpenLesson): void {
  useLesson.setState({ lesson });
  const { name, index, isAtRecap } = lesson;
  noteProgress(name, isAtRecap ? { at: 0, isDone: true } : { at: index });
  if (!usePage.getState().embed)
    history.replaceState(null, '', `#${new URLSearchParams(placeOf(lesson) ?? {}).toString()}`);
  noteArrival();
}

/** Takes the run to a stretch's end, so that it can be seen if that is wanted. Returns whether it is there already. */
async function playTo(stretch: Stretch, step: PlayedStep, plays: boolean): Promise<boolean> {
  const { start, end, said } = stretch;
  const isWatched = plays && !prefersStillness() && end - start > said.length;
  await engine.classroom.stand(isWatched ? start : end, isWatched ? end : null);
  select(selectionOf(step.select));
  return !isWatched;
}

function setSpeed({ seconds }: Stretch, { explain = false, picture }: PlayedStep): void {
  const wanted = picture.speed ?? seconds / WATCH_SECONDS;
  setPlayback({ explain, speed: SPEEDS.find((speed) => speed >= wanted) ?? Infinity });
}

async function show(wanted: OpenLesson, { plays = false }: { plays?: boolean } = {}): Promise<void> {
  const { steps, index } = wanted;
  const step = steps[index];
  const run =
    step.part === wanted.part
      ? wanted.run
      : (await openRun('Starting', () => engine.classroom.openPart(step.part)))?.run;
  if (run === undefined) return;
  const isRevealed = wanted.isRevealed || !hasTwoMoments(step);
  setSpeed(step, step);
  const hasArrived = isRevealed && (await playTo(step, step, plays));
  if (!isRevealed) {
    await engine.classroom.stand(step.start, null);
    select(
      selectionOf(
        step.select && index > 0 && steps[index - 1].part === step.part ? steps[index - 1].select : null,
      ),
    );
  }
  settle({ ...wanted, isRevealed, hasArrived, run, part: step.part, experiment: null });
}

/** A prediction that the student has made before is shown with that answer. */
function showStep(lesson: OpenLesson, index: number, isRevealed: boolean = false): Promise<void> {
  const last = lesson.steps.length - 1;
  const guess = usePage.getState().isPresenting ? undefined : progressOf(lesson.name).guesses[index];
  return show({
    ...lesson,
    index: Math.min(index, last),
    isAtRecap: index > last,
    isRevealed: isRevealed || guess !== undefined,
    guess: guess ?? null,
  });
}

async function load(source: string | File, index: number): Promise<void> {
  usePage.setState({ busy: 'Getting the lesson ready', problem: null });
  const shown = await engine.classroom.load(source).finally(() => usePage.setState({ busy: null }));
  const name = typeof source === 'string' ? source : null;
  const all = await engine.classroom.catalogue();
  const next = name === null ? null : (all.at(all.findIndex((each) => each.name === name) + 1) ?? null);
  if (name === null) noteProgress(null, NOT_BEGUN);
  usePage.setState({ tab: null, enlarged: null });
  const unopened = { isAtRecap: false, isRevealed: false, hasArrived: false, guess: null, experiment: null };
  await showStep({ ...shown, ...unopened, name, next, index, run: -1, part: null }, index);
}

export function openLesson(source: string | File, index: number = 0): Promise<void> {
  return inTurn(() => load(source, index));
}

/** The first lesson that is not done, at the step where the student left it. */
export function nextInCourse(all: Listed[]): Listed | undefined {
  return all.find(({ name }) => !progressOf(name).isDone);
}

export function continueCourse(): Promise<void> {
  return inTurn(async () => {
    const all = await engine.classroom.catalogue();
    const { name } = nextInCourse(all) ?? all[0];
    await load(name, progressOf(name).at);
  });
}

/** The number of steps stands for the recap. */
export function goTo(index: number): void {
  move((lesson) => showStep(lesson, index));
}

export function reveal(guess: number): void {
  move((lesson) => {
    const { guesses } = progressOf(lesson.name);
    noteProgress(lesson.name, { guesses: { [lesson.index]: guess, ...guesses } });
    return show({ ...lesson, guess, isRevealed: true }, { plays: true });
  });
}

function frameOf(run: number): Promise<void> {
  return new Promise((resolve) => {
    const stop = usePage.subscribe(({ frame }) => frame && frame.run >= run && (stop(), resolve()));
    if (usePage.getState().frame?.run === run) resolve(stop());
  });
}

export function runExperiment(picks: number[]): void {
  move(async (lesson) => {
    const { name, index, steps } = lesson;
    const opened: { shown?: ShownExperiment } = {};
    const info = await openRun(
      'Starting the experiment',
      async () => Object.assign(opened, await engine.classroom.openExperiment(index, picks)).info,
    );
    const experiment = opened.shown;
    if (!info || !experiment) return;
    const { outcomes } = progressOf(name);
    const others = (outcomes[index] ?? []).filter((each) => each.picks.join() !== picks.join());
    noteProgress(name, { outcomes: { ...outcomes, [index]: [...others, experiment.outcome] } });
    const shown = { ...lesson, run: info.run, part: null, experiment, hasArrived: false };
    useLesson.setState({ lesson: shown });
    setSpeed(experiment, steps[index]);
    // The platter shows in slow motion what lies between two frames, so it must first see the start.
    await frameOf(info.run);
    settle({ ...shown, hasArrived: await playTo(experiment, steps[index], true) });
  });
}

/** Reveals the step, or ends its playing, or goes on to what comes next. */
export function forwards(): void {
  move(async (lesson) => {
    const { index, steps, next, experiment } = lesson;
    if (lesson.isAtRecap) return next && !usePage.getState().embed ? load(next.name, 0) : undefined;
    if (!lesson.isRevealed) return show({ ...lesson, isRevealed: true }, { plays: true });
    if (lesson.hasArrived) return showStep(lesson, index + 1);
    return settle({ ...lesson, hasArrived: await playTo(experiment ?? steps[index], steps[index], false) });
  });
}

export function backwards(): void {
  move((lesson) => {
    const { index, steps, isRevealed, isAtRecap } = lesson;
    if (isAtRecap) return showStep(lesson, index, true);
    if (isRevealed && hasTwoMoments(steps[index])) return show({ ...lesson, isRevealed: false, guess: null });
    return index > 0 ? showStep(lesson, index - 1, true) : undefined;
  });
}

/** Back to the project that was open. */
export function leaveLesson(): void {
  void inTurn(openLastProject);
}

// Any other run ends the lesson.
usePage.subscribe(({ info }, before) => {
  const { lesson, isMoving } = useLesson.getState();
  if (!lesson || info?.run === before.info?.run || info?.run === lesson.run) return;
  if (isMoving && info?.isTemporary) return;
  useLesson.setState({ lesson: null });
  setPlayback({ explain: true });
  if (/^#?(lesson=|$)/.test(location.hash)) history.replaceState(null, '', location.href.replace(/#.*/s, ''));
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
  if (branch === 0 && moment >= (lesson.experiment ?? lesson.steps[lesson.index]).end)
    useLesson.setState({ lesson: { ...lesson, hasArrived: true } });
}

usePage.subscribe(noteArrival);
