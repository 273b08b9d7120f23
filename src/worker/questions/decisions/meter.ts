// The cost of a decision is measured by playing on from it, and watching the data that it was about.

import type { Decided, DecidingHook, Detail } from '../../../core/base/details.ts';
import { formatCount } from '../../../core/base/units.ts';
import type { Playhead } from '../../../core/debug/story.ts';
import type { TimedEvent } from '../../../core/run/events.ts';
import type { Happening } from '../question.ts';

export interface CostMeter {
  hear?(timed: TimedEvent): void;
  note?(detail: Detail): void;
  /** After each move. */
  look?(): void;
  /** Whether playing on would tell nothing more. */
  isDone(): boolean;
  /** `span` says how long it has watched, as in "in the next 300 requests". */
  summary(span: string): string[];
  figures(): [label: string, text: string][];
  /** What the summary does not count. */
  leavesOut: string;
}

export interface Measuring {
  /** It stands in the middle of the move that decides. */
  head: Playhead;
  decided: Decided;
  disk: number;
  /** Adds a step to the answer. */
  tell: (happening: Happening) => void;
}

export type CostMeters = Partial<Record<DecidingHook, (measuring: Measuring) => CostMeter>>;

export function times(count: number): string {
  return ['never', 'once', 'twice'][count] ?? `${count} times`;
}

export function ratioText(ratio: number): string {
  return ratio < 100 ? ratio.toFixed(1) : formatCount(Math.round(ratio));
}
