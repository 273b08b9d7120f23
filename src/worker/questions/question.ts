// Questions about a run's past. Nothing is recorded for them: a run is deterministic, so each is answered by
// playing a copy of it again and watching for just that.

import type { Choice, DecidingHook, Grounds } from '../../core/base/details.ts';
import type { HookName } from '../../core/base/policy-interface.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { Cause } from '../../core/system/system.ts';
import { SYSTEMS, type SimEvent } from '../../core/systems.ts';
import type { Selection } from '../inspect/selection.ts';

/** `moment` is the one just before the victim was taken. */
export type VictimQuestion = { kind: 'victim'; of: Choice['kind']; id: number; disk: number; moment: number };

/** The moment just before a decision's move, and how many decisions of its hook that move had made before it. */
export interface DecisionPlace {
  moment: number;
  index: number;
}

export interface DecisionQuestion extends DecisionPlace {
  kind: 'decision';
  hook: DecidingHook;
  /** The decision at that place, or the nearest on one side of it. */
  which: 'this' | 'before' | 'after';
  /** An event of that move. The decision that is wanted is the one that led to it. */
  event?: SimEvent;
}

/** About the call in which a policy said a line. `index` counts the lines of its move. */
export type LineQuestion = { kind: 'line' } & DecisionPlace;

/** Each completes "Why this …?". */
export const DECISION_NAMES: Record<DecidingHook, string> = {
  writeback: 'writeback',
  admit: 'admission',
  steer: 'open bucket',
  place: 'placement',
  merge: 'merge',
  schedule: 'command',
};

export type Question =
  | { kind: 'request'; request: number }
  | { kind: 'sector'; volume: number; sector: number }
  | { kind: 'bucket'; bucket: number }
  | { kind: 'band'; disk: number; band: number }
  | VictimQuestion
  | DecisionQuestion
  | LineQuestion;

/** One thing that happened, as an event or in words. */
export type Happening = ({ event: SimEvent } | { text: string; about?: Selection | null }) & {
  heading?: string;
};

/** `moment` is the one just after it. */
export type Chapter = Happening & { moment: number; request: number; timeUs: number };

export interface ChoiceView extends Grounds {
  hook: HookName;
  policy: string;
  /** What the candidates are. */
  kind: string;
  /** Of a hook that returns its answer. */
  answer?: string;
  victimCount: number;
  /** Only the victims and their nearest rivals are listed. */
  candidateCount: number;
}

export interface Answer {
  title: string;
  summary: string[];
  /** The main figures of a cost. */
  figures?: [label: string, text: string][];
  /** What the cost in the summary does not count. */
  leavesOut?: string;
  /** If it is about one. */
  decision?: DecisionPlace & { hook: DecidingHook };
  /** Where a request's time went. */
  times?: { label: string; us: number }[];
  choice?: ChoiceView;
  chapters: Chapter[];
}

/** It yields how far it has come, from 0 to 1. */
export type Search = Generator<number, Answer>;

export function victimOf(event: SimEvent, moment: number): VictimQuestion | null {
  if (event.type === 'bucket-invalidated')
    return { kind: 'victim', of: 'bucket', id: event.bucket, disk: 0, moment };
  return event.type === 'band-reclaimed'
    ? { kind: 'victim', of: 'band', id: event.band, disk: event.disk, moment }
    : null;
}

const DRIVE_CAUSES: Record<string, Cause> = {
  'band-cleaned': { hook: 'merge' },
  'command-started': {
    hook: 'schedule',
    unasked: 'No other command could be served at that moment, so there was nothing to choose.',
  },
};

export function causeOf({ type }: SimEvent): Cause | undefined {
  return DRIVE_CAUSES[type] ?? SYSTEMS.find(({ causes }) => causes?.[type])?.causes?.[type];
}

/** The question "Why?" about an event, if one of the `hooks` that the run calls may have led to it. */
export function whyOf(event: SimEvent, moment: number, hooks: HookName[]): Question | null {
  const hook = causeOf(event)?.hook;
  if (!hook) return victimOf(event, moment);
  const isAlone = event.type === 'command-started' && event.waiting === 0;
  return hooks.includes(hook) && !isAlone
    ? { kind: 'decision', hook, moment, index: 0, which: 'before', event }
    : null;
}

/** Null for a line of a notice, which decides nothing. */
export function lineQuestion({
  hook,
  moment,
  index,
}: DecisionPlace & { hook: HookName }): LineQuestion | null {
  return hook.startsWith('on') ? null : { kind: 'line', moment, index };
}

export function chapterAt({ moment, played, simulation }: Playhead, happening: Happening): Chapter {
  return { ...happening, moment, request: played, timeUs: simulation.world.clock.nowUs };
}
