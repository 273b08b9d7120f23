// A kind of breakpoint: an event, and perhaps a value, at which a run stops.

import { whole, type Kind } from './field.ts';
import type { Traits } from './traits.ts';

export interface BreakpointRule<Event, Simulation = unknown> {
  title: string;
  /** What the user gives, if anything. */
  value?: Kind<number> & { example: string };
  applies?(traits: Traits): boolean;
  describe(value: number): string;
  hits(event: Event, value: number, simulation: Simulation): boolean;
}

export function countLike(example: string): BreakpointRule<never>['value'] {
  return { ...whole(0, 1e12), example };
}
