// A run's whole workload as a fio iolog.

import { managementCount } from '../base/zone-commands.ts';
import { demandOf } from '../scenario/sizing.ts';
import { checkTargets, defaultTargets, iologPieces, type IologOptions } from '../workload/iolog-writer.ts';
import type { Io } from '../workload/workload.ts';
import type { Simulation } from './simulation.ts';

/** How streams interleave depends on the devices, so they are played, and their I/Os keep the simulated times. */
function* iosOf(simulation: Simulation): Generator<Io> {
  const { workload } = simulation;
  const { host } = simulation.state;
  if (!workload.isSelfPaced && !workload.watchesZones) {
    for (let io = host.next; io; io = workload.next(host.cursor, 0)) yield io;
    return;
  }
  const { counters } = host;
  const sent = (): number =>
    counters.reads +
    counters.writes +
    counters.discards +
    counters.flushes +
    managementCount(host.zoneCounts);
  // Until it is sent, the next one can give way to another stream's.
  while (host.next || host.untimed.length > 0) {
    const [io, before] = [host.next, sent()];
    simulation.step();
    if (io && sent() > before) yield io;
  }
}

export function volumesInUse({ state, sources }: Simulation): number {
  return demandOf(state.scenario, sources.trace?.summary ?? null)?.volumes ?? state.workloadVolumes.length;
}

/** Uses up a run that has not started. */
export function iologOfRun(
  simulation: Simulation,
  { version = 3, targets }: Partial<IologOptions>,
): Generator<string> {
  const volumes = volumesInUse(simulation);
  if (targets) checkTargets(targets, volumes);
  return iologPieces(iosOf(simulation), { version, targets: targets ?? defaultTargets(volumes) });
}
