import { isAppendOnly, showsBands } from '../disk/settings.ts';
import { Sense } from '../media/refusal.ts';
import type { Simulation } from '../run/simulation.ts';

/** The disk's refusal, if something that knows nothing of bands has been put straight on one that insists on them. */
export function needsLayer({ state, stack }: Simulation): string | null {
  const { disk } = state.scenario;
  if (!isAppendOnly(disk) || !showsBands(disk)) return null;
  const errors = stack.firstRefusals(state.host.firstError);
  return errors.find((error) => error?.startsWith(Sense.UnalignedWrite)) ?? null;
}
