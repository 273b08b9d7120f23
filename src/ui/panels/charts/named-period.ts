// The period that the figures on the screen cover, and the words for it.

import { createContext, useContext } from 'react';
import type { Period, TimedSample } from '../../../core/report/period.ts';
import type { Scenario } from '../../../core/systems.ts';
import { useRun } from '../../store/store.ts';

export interface NamedPeriod {
  /** It can follow a figure, as in "4 ms, whole run". */
  name: string;
  /** Null while the warm-up lasts. */
  period: Period | null;
}

/** While a lesson speaks of one step, this is where that step began. */
export const StepStart = createContext<TimedSample | null>(null);

/** Of the period that a run's report covers. */
export function nameOfPeriod(period: Period | null, { run }: Scenario): string {
  return !period ? 'warming up' : run.warmup > 0 ? 'after warm-up' : 'whole run';
}

export function useReportedPeriod(): NamedPeriod {
  const period = useRun(({ frame }) => frame.totals.reported);
  const scenario = useRun(({ frame }) => frame.scenario);
  return { name: nameOfPeriod(period, scenario), period };
}

export function useChartedPeriod(): NamedPeriod {
  const [from, reported] = [useContext(StepStart), useReportedPeriod()];
  const to = useRun(({ frame }) => frame.totals.latest);
  return from ? { name: 'this step', period: { from, to } } : reported;
}
