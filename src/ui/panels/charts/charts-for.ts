// Which charts a scenario has: those of every run, and then its system's.

import type { Scenario } from '../../../core/systems.ts';
import { pageSystemOf } from '../../systems.ts';
import { SHARED_CHARTS, type ChartSpec } from './charts.ts';

export function chartsFor(scenario: Scenario, followsTimestamps: boolean = false): ChartSpec[] {
  return [...SHARED_CHARTS, ...pageSystemOf(scenario).charts].filter(
    (spec) => spec.lines[0].applies?.(scenario, followsTimestamps) ?? true,
  );
}
