// The open run, as the start of an assignment.

import { InputError } from '../../../core/base/errors.ts';
import type { Scenario } from '../../../core/systems.ts';
import { isVisit } from '../../../worker/assignments/visit.ts';
import { engine } from '../../store/actions.ts';
import { usePage } from '../../store/store.ts';

/** With the settings that it has now. A visit may be playing a marking seed, which must not become the seed that students practise on. */
export async function scenarioOfOpenRun(): Promise<Scenario> {
  const { info } = usePage.getState();
  if (!info || !(await engine.assignments.isMadeOfSettings()))
    throw new InputError(
      'The open run plays a trace or starts from files, and an assignment cannot hold those. Start a scenario, or build a workload, and use that.',
    );
  const { scenario } = info;
  return isVisit(info) ? { ...scenario, run: { ...scenario.run, seed: 1 } } : scenario;
}
