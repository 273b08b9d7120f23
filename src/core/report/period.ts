// A stretch of a run, held as the totals at its two ends. Every figure of the stretch is worked out from those two,
// so figures that name the same period cannot disagree.

import type { Sample } from '../run/history.ts';
import { idleFromUs } from '../run/host-state.ts';
import type { Simulation } from '../run/simulation.ts';
import { countsOf, sampleOf } from '../run/totals.ts';

export interface TimedSample extends Sample {
  timeUs: number;
}

export interface Period {
  from: TimedSample;
  to: TimedSample;
}

export function sampleNow(simulation: Simulation): TimedSample {
  return { ...sampleOf(simulation), timeUs: simulation.world.clock.nowUs };
}

/** What the report covers: from the end of the warm-up until the last request ends. Null while the warm-up lasts. */
export function reportedPeriod(simulation: Simulation): Period | null {
  const { baseline, host } = simulation.state;
  if (!baseline) return null;
  const to = { ...sampleOf(simulation), timeUs: idleFromUs(host) };
  const { flushes, responses } = host.delays;
  const from = {
    ...to,
    ...countsOf(simulation.stack, baseline),
    timeUs: baseline.timeUs,
    requests: to.requests - host.latencies.count,
    latencySumUs: to.latencySumUs - host.latencies.sumUs,
    flushes: to.flushes - flushes.count,
    flushSumUs: to.flushSumUs - flushes.sumUs,
    responseSumUs: to.responseSumUs - responses.sumUs,
  };
  return { from, to };
}
