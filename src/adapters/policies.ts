// QuickJS is loaded only once there is a policy to run. That takes a moment, so hosts ask for it beforehand.

import { assert } from '../core/base/errors.ts';
import type { Policy } from '../core/base/policy-interface.ts';
import type { Compiler } from './sandbox/user-policy.ts';

let compiler: Compiler | null = null;

/** Does nothing if every source is empty. */
export async function preparePolicies(...sources: (string | undefined)[]): Promise<void> {
  if (compiler) return compiler.renew();
  if (!sources.some(Boolean)) return;
  const { createCompiler } = await import('./sandbox/user-policy.ts').catch((cause: unknown) => {
    throw new Error('The sandbox that runs policies could not be loaded.', { cause });
  });
  compiler ??= await createCompiler();
}

export function compilePolicy(source: string): Policy {
  assert(compiler, 'the host has prepared for policies');
  return compiler(source);
}
