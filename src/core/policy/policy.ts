// How a user's source becomes a policy, and how it fails.

import { InputError } from '../base/errors.ts';
import type { Policy } from '../base/policy-interface.ts';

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
