// How far the student has come in the course. It is kept in this browser, under each lesson's name.

import { create } from 'zustand';
import type { Outcome } from '../../classroom/experiment.ts';
import { isObject } from '../../core/base/json.ts';
import { withStorage } from '../shared/local-storage.ts';

const KEY = 'smrlab-course';
const VERSION = 1;

export interface LessonProgress {
  /** The step at which the student was last, from 0. */
  at: number;
  /** By step: the first guess at a prediction, as its place in the lesson's file. */
  guesses: Record<number, number | undefined>;
  /** By step: the experiments that have been made. */
  outcomes: Record<number, Outcome[] | undefined>;
  isDone: boolean;
}

export interface Progress {
  /** It decides the order of each prediction's choices. */
  seed: number;
  lessons: Record<string, LessonProgress | undefined>;
  /** Of a lesson from the user's own file. It is not stored. */
  own: LessonProgress;
}

export const NOT_BEGUN: LessonProgress = { at: 0, guesses: {}, outcomes: {}, isDone: false };

const isOutcome = (data: unknown): boolean =>
  isObject(data) && Array.isArray(data.picks) && Array.isArray(data.values) && typeof data.text === 'string';

function isLessonProgress(data: unknown): data is LessonProgress {
  if (!isObject(data) || !Number.isInteger(data.at) || !isObject(data.guesses) || !isObject(data.outcomes))
    return false;
  return Object.values(data.outcomes).every((all) => Array.isArray(all) && all.every(isOutcome));
}

/** A lesson whose record cannot be read counts as not begun. */
function stored(): Partial<Progress> {
  const data = withStorage((storage): unknown => JSON.parse(storage.getItem(KEY) ?? ''));
  if (!isObject(data) || data.version !== VERSION || typeof data.seed !== 'number' || !isObject(data.lessons))
    return {};
  const entries = Object.entries(data.lessons).flatMap(([name, each]) =>
    isLessonProgress(each) ? [[name, each] as const] : [],
  );
  return { seed: data.seed, lessons: Object.fromEntries(entries) };
}

const fresh = (): Progress => ({ seed: Math.floor(Math.random() * 2 ** 31), lessons: {}, own: NOT_BEGUN });

export const useProgress = create<Progress>(() => ({ ...fresh(), ...stored() }));

function save(changes: Partial<Progress>): void {
  useProgress.setState(changes);
  const { seed, lessons } = useProgress.getState();
  withStorage((storage) => storage.setItem(KEY, JSON.stringify({ version: VERSION, seed, lessons })));
}

/** Null stands for the user's own file. */
export function progressOf(
  name: string | null,
  { lessons, own }: Progress = useProgress.getState(),
): LessonProgress {
  return name === null ? own : (lessons[name] ?? NOT_BEGUN);
}

export function noteProgress(name: string | null, changes: Partial<LessonProgress>): void {
  const changed = { ...progressOf(name), ...changes };
  if (name === null) useProgress.setState({ own: changed });
  else save({ lessons: { ...useProgress.getState().lessons, [name]: changed } });
}

export function forgetProgress(): void {
  save(fresh());
}

// Another tab may be at another lesson.
addEventListener('storage', ({ key }) => key === KEY && useProgress.setState(stored()));
