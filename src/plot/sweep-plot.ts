// A sweep as a plot: its first axis along the bottom, and a curve for each combination of the others.

import { formatBytes } from '../core/base/units.ts';
import { METRICS, type MetricName } from '../core/debug/metrics.ts';
import type { Point } from '../core/debug/sweep-summary.ts';
import { seriesStyle, type PlotData } from './Plot.tsx';

export function sweepPlot(points: Point[], metric: MetricName): PlotData {
  const [first = '', ...others] = Object.keys(points.at(0)?.settings ?? {});
  const nameOf = ({ settings }: Point): string => settings[first] ?? 'all seeds';
  const labelOf = ({ settings }: Point): string =>
    others.map((name) => `${name.split('.').at(-1)}=${settings[name]}`).join(', ');
  const names = [...new Set(points.map(nameOf))];
  const curves = [...new Set(points.map(labelOf))].map((label, i) => ({
    label,
    ...seriesStyle(i),
    points: points
      .filter((point) => labelOf(point) === label)
      .map((point): [number, number, number, number] => {
        const { mean, least, most } = point.scores[metric];
        return [names.indexOf(nameOf(point)), mean, least, most];
      }),
  }));
  const { title, format } = METRICS[metric];
  const seeds = Math.max(...points.map((point) => point.seeds));
  return {
    title: seeds > 1 ? `${title}: mean and range over ${seeds} seeds` : title,
    y:
      format === formatBytes
        ? { scale: 'bytes', least: 1024, format }
        : { scale: 'linear', least: 1e-6, format },
    x: { title: first, end: names.length, format: String, names },
    curves,
  };
}
