// Questions about a run's past. Nothing is recorded for them: a run is deterministic, so each is answered by
// playing a copy of it again and watching for just that.

import type { Choice, Grounds } from '../../core/base/details.ts';
import type { HookName } from '../../core/base/policy-interface.ts';
import type { Playhead } from '../../core/debug/story.ts';
import type { SimEvent } from '../../core/systems.ts';
import type { Selection } from '../inspect/selection.ts';

/** `moment` is the one just before the victim was taken. */
export type VictimQuestion = { kind: 'victim'; of: Choice['kind']; id: number; disk: number; moment: number };

export type Question =
  | { kind: 'request'; request: number }
  | { kind: 'sector'; volume: number; sector: number }
  | { kind: 'bucket'; bucket: number }
  | { kind: 'band'; disk: number; band: number }
  | VictimQuestion;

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

export function chapterAt({ moment, played, simulation }: Playhead, happening: Happening): Chapter {
  return { ...happening, moment, request: played, timeUs: simulation.world.clock.nowUs };
}
