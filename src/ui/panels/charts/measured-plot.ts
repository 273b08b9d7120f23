// A measurement's lines, laid over a chart of the run.

import { MS, SECOND } from '../../../core/base/units.ts';
import { pointsOfLog } from '../../../core/measured/figures.ts';
import type { Curve, PlotData } from '../../../plot/Plot.tsx';
import type { Measurement } from '../../store/measurement.ts';
import type { ChartSpec } from './charts.ts';

/** A measurement looks the same in every chart. */
export const MEASURED_STYLE = { colour: 'series-1', dash: '4 3' };

/** As many as a run’s history has at the most. */
const MOST_POINTS = 256;
/** Beside a much longer run, a log still keeps about so many. */
const LEAST_POINTS = 8;

/** None if the log does not have what the chart shows. The intervals are the run's own where they fit the axis. */
export function measuredCurves(
  spec: ChartSpec,
  { log, unit, shiftUs }: Pick<Measurement, 'log' | 'unit' | 'shiftUs'>,
  runStepUs: number,
): Curve[] {
  if (!spec.lines.some(({ measured }) => measured)) return [];
  const wantedUs = Math.max(runStepUs, (log.toMs * MS + shiftUs) / MOST_POINTS);
  const stepUs = Math.min(wantedUs, ((log.toMs - log.fromMs) * MS) / LEAST_POINTS);
  const shown = pointsOfLog(log, unit, stepUs).filter(({ endUs }) => endUs + shiftUs >= 0);
  return spec.lines.flatMap(({ label, isDotted, measured }) => {
    if (!measured || !shown.some((point) => Number.isFinite(point[measured]))) return [];
    const points = shown.map((point): [number, number] => [
      (point.endUs + shiftUs) / SECOND,
      point[measured],
    ]);
    return { label, points, isDotted, ...MEASURED_STYLE, ...(isDotted && { dash: undefined }) };
  });
}

/** The axis of time grows to hold them. */
export function layOver(plot: PlotData, curves: Curve[]): PlotData {
  if (curves.length === 0) return plot;
  const end = Math.max(plot.x.end, ...curves.map(({ points }) => points[points.length - 1][0]));
  return { ...plot, x: { ...plot.x, end }, curves: [...curves, ...plot.curves] };
}
