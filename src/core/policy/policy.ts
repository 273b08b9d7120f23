// The one interface of all policies, built in or a user's. docs/policies.md is its manual.

import { InputError } from '../base/errors.ts';
import type { Cleaner } from './cleaning.ts';
import type { Placement } from './placement.ts';
import type { Replacer } from './replacement.ts';

/** What a round of replacement and a round of cleaning have in common. */
export interface Round {
  /** Kept from round to round, as plain data. A power cut empties it. */
  memory: Record<string, unknown>;
  /** Seeded, in [0, 1). */
  random(): number;
  take(victim: number): void;
  /** Tells the debugger a candidate's score, and its parts. It may be absent while no one is looking. */
  explain?: (candidate: number, score: number, parts?: Record<string, number>) => void;
}

/** Something in a policy that runs, but hardly as it was meant. */
export interface PolicyWarning {
  reason: string;
  line: number;
}

/** What a user's module exports. Each part takes the place of the built-in policy of its kind. */
export interface Policy {
  replace?: Replacer;
  clean?: Cleaner;
  placement?: Placement;
  /** Where an export stands in the source. */
  lineOf?(name: string): number;
  /** Finding them takes a moment, and has no effect on any run. */
  warnings?(): PolicyWarning[];
}

/** Supplied by the host, which has the sandbox. It throws a PolicyError. */
export type PolicyCompiler = (source: string) => Policy;

export const MAX_POLICY_LENGTH = 65536;

/** A user's policy has failed. The step that called it is half done, so its run must be thrown away or rewound. */
export class PolicyError extends InputError {
  override name = 'PolicyError';

  constructor(
    readonly reason: string,
    readonly line: number,
  ) {
    super(`the policy, line ${line}: ${reason}`);
  }
}
