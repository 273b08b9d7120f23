// The variants' charts, laid over each other.

import type { ReactElement } from 'react';
import { formatCount, SECOND } from '../../core/base/units.ts';
import type { MetricName } from '../../core/debug/metrics.ts';
import { seriesStyle, type PlotData } from '../../plot/Plot.tsx';
import type { CompareFrame } from '../../worker/compare/compare-service.ts';
import { Chart } from '../panels/charts/Chart.tsx';
import type { ChartSpec } from '../panels/charts/charts.ts';
import { chartsFor } from '../panels/charts/charts-for.ts';
import { plotOf } from '../panels/charts/plot.ts';

/** So many samples make a point, or the lines would hide each other. */
const SMOOTHING = 4;

/** Variants take different times, so the charts run over requests, in which they keep step. */
function overlay(spec: ChartSpec, { variants, played }: CompareFrame): PlotData {
  const curves = variants.flatMap(({ name, history, scenario, period }, i) => {
    const stride = history.samples.length > 16 * SMOOTHING ? SMOOTHING : 1;
    const samples = history.samples.filter((_, at) => (at + 1) % stride === 0);
    const stepUs = history.stepUs * stride;
    // A warm-up is left out, as it is in the table.
    const startUs = period?.from.timeUs ?? Infinity;
    const all =
      samples.length * stepUs > startUs ? plotOf(spec, { samples, stepUs }, period).curves[0].points : [];
    const points = all.filter(([seconds, value]) => seconds * SECOND > startUs && Number.isFinite(value));
    const requestAt = (seconds: number): number =>
      samples[Math.round((seconds * SECOND) / stepUs) - 1].requests;
    return chartsFor(scenario).includes(spec)
      ? [
          {
            label: name,
            ...seriesStyle(i),
            points: points.map(([at, value]): [number, number] => [requestAt(at), value]),
          },
        ]
      : [];
  });
  return {
    title: `${spec.title}, by request`,
    y: spec,
    x: { title: 'requests', end: Math.max(10, played), format: formatCount },
    curves,
  };
}

export function Overlays({ frame, deciding }: { frame: CompareFrame; deciding?: MetricName }): ReactElement {
  const all = [...new Set(frame.variants.flatMap(({ scenario }) => chartsFor(scenario)))];
  // Platter bytes lead, in the place of write amplification, which gives a cache no credit for the writes that it saves.
  const specs = [
    ...all.filter(({ title }) => title.startsWith('Platter bytes')),
    ...all.filter(
      ({ title, isExtra }) =>
        !isExtra && (title !== 'Write amplification' || deciding === 'writeAmplification'),
    ),
  ];
  return (
    <section className="panel overlays" aria-label="Charts of all variants">
      {specs
        .filter(({ title }) => specs.length <= 4 || title !== 'Throughput')
        .slice(0, 4)
        .map((spec) => (
          <Chart key={spec.title} plot={overlay(spec, frame)} help={spec.help} />
        ))}
    </section>
  );
}
