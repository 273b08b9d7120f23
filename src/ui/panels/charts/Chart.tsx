import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import { line } from 'd3-shape';
import { memo, useRef, type ReactElement } from 'react';
import { formatDuration, roundUpToPowerOfTwo, SECOND } from '../../../core/base/units.ts';
import type { Sample } from '../../../core/simulation/history.ts';
import { Legend } from '../../shared/Legend.tsx';
import { css } from '../../shared/palette.ts';
import { useSize } from '../../shared/use-size.ts';
import type { ChartSpec } from './charts.ts';

const MARGIN = { left: 50, right: 8, top: 6, bottom: 15 };

interface Props {
  spec: ChartSpec;
  samples: Sample[];
  stepUs: number;
}

function valueAxis(
  { scale, least, base = 10 }: ChartSpec,
  values: number[],
  ticks: number,
): { y: ScaleContinuousNumeric<number, number>; ticks: number[] } {
  const high = Math.max(least, ...values);
  if (scale === 'log') {
    const exponentOf = (value: number): number => Math.log2(value) / Math.log2(base) - 1e-9;
    const [from, to] = [
      Math.floor(exponentOf(Math.max(1, Math.min(high / base, ...values))) + 2e-9),
      Math.ceil(exponentOf(high)),
    ];
    const stride = Math.ceil((to - from) / ticks);
    const powers = Array.from(
      { length: Math.floor((to - from) / stride) + 1 },
      (_, i) => base ** (to - i * stride),
    );
    return { y: scaleLog([base ** from, base ** to], [0, 1]).clamp(true), ticks: powers };
  }
  const top =
    scale === 'bytes' ? roundUpToPowerOfTwo(high) : scaleLinear([0, high], [0, 1]).nice(2).domain()[1];
  const steps = ticks >= 4 ? 4 : 2;
  return {
    y: scaleLinear([0, top], [0, 1]),
    ticks: Array.from({ length: steps + 1 }, (_, i) => (top * i) / steps),
  };
}

function ChartView({ spec, samples, stepUs }: Props): ReactElement {
  const frameRef = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frameRef);
  const zero = Object.fromEntries(
    Object.keys(samples.at(0) ?? {}).map((name) => [name, 0]),
  ) as unknown as Sample;
  const series = spec.lines.map((each) =>
    samples.map((sample, i) => each.value(sample, samples[i - 1] ?? zero, stepUs)),
  );
  const { y, ticks } = valueAxis(
    spec,
    series.flat().filter(Number.isFinite),
    Math.max(2, Math.floor(height / 32)),
  );
  y.range([height - MARGIN.bottom, MARGIN.top]);
  const x = scaleLinear(
    [0, Math.max(4, samples.length) * (stepUs / SECOND)],
    [MARGIN.left, width - MARGIN.right],
  );
  const pathOf = (values: number[]): string =>
    line<[number, number]>(
      ([i]) => x(((i + 1) * stepUs) / SECOND),
      ([, value]) => y(value),
    ).defined(([, value]) => Number.isFinite(value))(
      [...values.entries()].filter(([, value]) => spec.isExtra ?? Number.isFinite(value)),
    ) ?? '';
  const latest = series[0].findLast(Number.isFinite);
  const tickText = (value: number): string => (value === 0 ? '0' : spec.format(value).replace('/s', ''));
  return (
    <figure className="chart" title={spec.help}>
      <figcaption className="row">
        <span className="muted one-line">{spec.title}</span>
        <strong style={{ flex: '1 0 auto' }}>{latest === undefined ? '–' : spec.format(latest)}</strong>
        {spec.lines.length > 1 && (
          <Legend
            items={spec.lines.map(({ label, colour, isDotted }) => ({
              label,
              colour,
              shape: isDotted ? 'dot' : 'line',
            }))}
          />
        )}
      </figcaption>
      <div className="fill" ref={frameRef}>
        <svg role="img" aria-label={`${spec.title} over simulated time`}>
          {width > 0 && (
            <>
              {ticks.map((tick) => (
                <g key={tick} transform={`translate(0,${y(tick)})`}>
                  <line x1={MARGIN.left} x2={width - MARGIN.right} stroke={css('line')} strokeWidth={0.7} />
                  <text x={MARGIN.left - 5} y={3.5} textAnchor="end" className="muted">
                    {tickText(tick)}
                  </text>
                </g>
              ))}
              {x
                .ticks(Math.max(3, width / 100))
                .filter((tick) => tick > 0 && x(tick) < width - 16)
                .map((tick) => (
                  <text key={tick} x={x(tick)} y={height - 2} textAnchor="middle" className="muted">
                    {formatDuration(tick * SECOND)}
                  </text>
                ))}
              {series
                .map((values, i) => (
                  <path
                    key={i}
                    d={
                      spec.lines[i].isDotted
                        ? pathOf(values).replace(/[ML]([^ML]+)/g, 'M$1h0.1')
                        : pathOf(values)
                    }
                    fill="none"
                    stroke={css(spec.lines[i].colour)}
                    strokeWidth={spec.lines[i].isDotted ? 2.2 : 1.5}
                    strokeDasharray={spec.lines[i].dash}
                    strokeLinejoin="round"
                    strokeLinecap="round"
                  />
                ))
                .reverse()}
            </>
          )}
        </svg>
      </div>
    </figure>
  );
}

/** Samples never change once taken, so a chart is drawn again only when there is another. */
export const Chart = memo(
  ChartView,
  (a, b) => a.spec === b.spec && a.stepUs === b.stepUs && a.samples.length === b.samples.length,
);
