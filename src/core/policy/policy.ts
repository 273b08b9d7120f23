// How a user's source becomes a policy, and how it fails.

import { InputError } from '../base/errors.ts';
import type { Policy } from '../base/policy-interface.ts';

/** Supplied by the host, which has the sandbox. It throws a PolicyError. */
export type PolicyCompiler = (source: string) => Policy;

export const MAX_POLICY_LENGTH = 65536;
export const MOST_PARAMETERS = 32;
/** `policy.source` is the text of the policy itself. */
export const PARAMETER_NAME = /^(?!source$)[a-z]\w{0,39}$/i;

/** What a policy has asked for cannot be done. Nothing has changed, and the sandbox throws it again at the policy's own line. */
export class IllegalChoice extends Error {
  override name = 'IllegalChoice';
}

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
