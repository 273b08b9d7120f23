// A chart's lines, worked out from a run's samples.

import { formatDuration, SECOND } from '../../../core/base/units.ts';
import type { Sample } from '../../../core/simulation/history.ts';
import type { Frame } from '../../../worker/frame.ts';
import type { PlotData } from '../../../plot/Plot.tsx';
import type { ChartSpec } from './charts.ts';

export function plotOf(spec: ChartSpec, { samples, stepUs }: Frame['history']): PlotData {
  const zero = Object.fromEntries(
    Object.keys(samples.at(0) ?? {}).map((name) => [name, 0]),
  ) as unknown as Sample;
  const curves = spec.lines.map((line) => ({
    ...line,
    points: samples
      .map((sample, i): [number, number] => [
        ((i + 1) * stepUs) / SECOND,
        line.value(sample, samples[i - 1] ?? zero, stepUs),
      ])
      .filter(([, value]) => spec.isExtra ?? Number.isFinite(value)),
  }));
  const end = Math.max(4, samples.length) * (stepUs / SECOND);
  return {
    title: spec.title,
    y: spec,
    x: { title: 'simulated time', end, format: (seconds) => formatDuration(seconds * SECOND) },
    curves,
  };
}
