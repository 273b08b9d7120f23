// A chart's lines and its headline, worked out from a run's samples.

import { formatDuration, SECOND } from '../../../core/base/units.ts';
import type { Period, TimedSample } from '../../../core/report/period.ts';
import type { History, Sample } from '../../../core/run/history.ts';
import type { Curve, PlotData } from '../../../plot/Plot.tsx';
import type { ChartSpec, Line } from './charts.ts';

/** With `latest`, the lines reach the present moment. */
export type Samples = Pick<History, 'stepUs' | 'samples'> & { latest?: TimedSample };

/** The last interval is drawn out to the present. One of its own could be so short that its rates were noise. */
function timedSamples({ samples, stepUs, latest }: Samples): TimedSample[] {
  const timed = samples.map((sample, i) => ({ ...sample, timeUs: (i + 1) * stepUs }));
  if (!latest || latest.timeUs === 0) return timed;
  const latencyMaxUs = Math.max(latest.latencyMaxUs, timed.pop()?.latencyMaxUs ?? 0);
  return [...timed, { ...latest, latencyMaxUs }];
}

function pointsOf(line: Line, samples: TimedSample[], start: TimedSample | undefined): Curve['points'] {
  const zero = Object.fromEntries(
    Object.keys(samples.at(0) ?? {}).map((name) => [name, 0]),
  ) as unknown as TimedSample;
  const point = (now: TimedSample, before: TimedSample): [number, number] => [
    now.timeUs / SECOND,
    line.value(now, before, now.timeUs - before.timeUs),
  ];
  if (!line.isCumulative) return samples.map((now, i) => point(now, samples[i - 1] ?? zero));
  if (!start) return samples.map((now) => point(now, zero));
  // It begins again with the period, so that it ends at the headline.
  const isInPeriod = (now: TimedSample, i: number): boolean =>
    now.timeUs > start.timeUs || i === samples.length - 1;
  return [
    ...samples.filter((now, i) => !isInPeriod(now, i)).map((now) => point(now, zero)),
    [start.timeUs / SECOND, NaN],
    ...samples.filter(isInPeriod).map((now) => point(now, start)),
  ];
}

/** A line has a gap wherever it has no value. If a period starts after the run does, it is shaded. */
export function plotOf(spec: ChartSpec, history: Samples, period: Period | null = null): PlotData {
  const samples = timedSamples(history);
  const start = period && period.from.timeUs > 0 && !spec.isLevel ? period.from : undefined;
  const curves = spec.lines
    .map((line) => ({ ...line, points: pointsOf(line, samples, start) }))
    .filter(({ isOptional, points }) => !isOptional || points.some(([, value]) => Number.isFinite(value)));
  // A ratio can start in the thousands, and a linear axis would then hide all that follows.
  const isSteep =
    spec.lines[0].isCumulative && curves[0].points.some(([, ratio]) => ratio > 200 && ratio < Infinity);
  const end = Math.max(4 * history.stepUs, samples.at(-1)?.timeUs ?? 0) / SECOND;
  return {
    title: spec.title,
    y: isSteep ? { ...spec, scale: 'log' } : spec,
    x: { title: 'simulated time', end, format: (seconds) => formatDuration(seconds * SECOND) },
    curves,
    shadedFrom: start && start.timeUs / SECOND,
  };
}

/** The first line's value now, if it is a level, and otherwise over the whole period. NaN if there is none. */
export function headlineOf(
  { isLevel, lines: [line] }: ChartSpec,
  now: Sample,
  period: Period | null,
): number {
  if (isLevel) return line.value(now, now, 0);
  return period ? line.value(period.to, period.from, period.to.timeUs - period.from.timeUs) : NaN;
}
