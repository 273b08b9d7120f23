// A run's whole workload as a fio iolog.

import { demandOf } from '../scenario/sizing.ts';
import { checkTargets, defaultTargets, iologPieces, type IologOptions } from '../workload/iolog-writer.ts';
import type { Io } from '../workload/workload.ts';
import type { Simulation } from './simulation.ts';

/** How streams interleave depends on the devices, so they are played, and their I/Os keep the simulated times. */
function* iosOf(simulation: Simulation): Generator<Io> {
  const { workload, state } = simulation;
  const isPlayed = workload.isSelfPaced || workload.watchesZones;
  for (let io = state.host.next; io; io = isPlayed ? state.host.next : workload.next(state.host.cursor, 0)) {
    yield io;
    while (isPlayed && state.host.next === io) simulation.step();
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
