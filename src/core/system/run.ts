// A run, as a system's commands see it.

import type { WorldState } from '../base/world.ts';
import { Stack } from './stack.ts';

export interface Run<Built extends Stack = Stack> {
  /** It is built anew after a power cut, so a command must not keep it while time passes. */
  readonly stack: Built;
  readonly world: WorldState;
  /** How many times the power has been cut. */
  readonly powerCuts: number;
  /** Does something to the devices once they are idle. Undefined if the power fails in it. */
  operate<T>(work: () => T): T | undefined;
  /** Lets time pass, with the workload held back. */
  idle(us: number): void;
  /** Builds the stack anew round its state, after devices have come or gone. */
  rewire(): void;
}
