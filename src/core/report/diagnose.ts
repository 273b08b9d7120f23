// Asks a run's system whether the run shows one of the conditions that its cases explain.

import { Simulation } from '../run/simulation.ts';
import type { Diagnosis } from '../system/diagnosis.ts';

export function diagnose({ system, stack, state: { scenario, host, history } }: Simulation): Diagnosis[] {
  const { bytesRead, bytesWritten } = host.counters;
  const [longestWaitUs, longestLatencyUs] = [host.longestWaitUs, host.latencies.maxUs];
  const symptoms = { bytesRead, bytesWritten, longestWaitUs, longestLatencyUs, history };
  return system.diagnose?.(stack, scenario, symptoms) ?? [];
}
