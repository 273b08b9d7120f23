import { InputError } from '../base/errors.ts';
import type { Policy } from '../base/policy-interface.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { PolicyCompiler } from '../policy/policy.ts';
import type { SourceFacts } from '../scenario/conflicts.ts';
import { parameterValues } from '../scenario/policy-parameters.ts';
import type { ImportedImages } from '../system/images.ts';
import type { SharedScenario } from '../system/scenario.ts';
import type { Trace } from '../workload/packed-trace.ts';

/** What the host gives a run: the user's files that it reads, and the sandbox. They are not part of its state. */
export interface Sources {
  trace?: Trace | null;
  images?: ImportedImages | null;
  compile?: PolicyCompiler;
}

export function sourceFactsOf({ trace, images }: Sources): SourceFacts {
  const imageVolumes = images ? images.volumes.map(({ sizeSectors }) => sizeSectors * SECTOR_BYTES) : null;
  return { trace: trace?.summary ?? null, imageVolumes };
}

export function policyOf({ source, parameters }: SharedScenario['policy'], { compile }: Sources): Policy {
  if (source === '') return {};
  if (!compile) throw new InputError('the scenario has a policy, and nothing here can run one');
  const policy = compile(source);
  return (
    (parameters && policy.withParameters?.(parameterValues(policy.parameters ?? [], parameters))) ?? policy
  );
}
