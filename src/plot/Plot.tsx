// Lines over two axes, as SVG. It draws the charts on the page and the ones that are exported.

import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import { roundUpToPowerOfTwo } from '../core/base/units.ts';

/** Turns the name of one of the theme's colours into a colour. */
export type Paint = (colour: string) => string;

const DASHES = [undefined, '6 3', '2 3', '8 3 2 3'];

/** For the nth of several runs. Its dashes tell it apart as well as its colour. */
export function seriesStyle(index: number): Pick<Curve, 'colour' | 'dash'> {
  return {
    colour: index % 4 === 0 ? 'ink' : `series-${index % 4}`,
    dash: DASHES[(index + Math.floor(index / 4)) % 4],
  };
}

export interface Axis {
  scale: 'log' | 'bytes' | 'linear';
  /** Of a logarithmic scale; 10 if it is not given. */
  base?: number;
  /** The axis reaches at least this far. */
  least: number;
  format: (value: number) => string;
}

export interface Curve {
  label: string;
  colour: string;
  dash?: string;
  /** A dot for each point, and no line. */
  isDotted?: boolean;
  /** A y of NaN leaves a gap. A point that has a low and a high gets a dot and a bar. */
  points: [x: number, y: number, low?: number, high?: number][];
}

export interface PlotData {
  title: string;
  y: Axis;
  /** With names, the places are 0, 1, 2, …. */
  x: { title: string; end: number; format(value: number): string; names?: string[] };
  curves: Curve[];
  /** The plot has a shaded background from this x to its end. */
  shadedFrom?: number;
}

interface Props {
  plot: PlotData;
  paint: Paint;
  width: number;
  height: number;
}

const LEAST_TICK_GAP = 36;
const MARGIN = { left: 50, right: 8, top: 6, bottom: 15 };

function valueAxis(
  { scale, least, base = 10 }: Axis,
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
    scale === 'bytes'
      ? roundUpToPowerOfTwo(high)
      : scaleLinear([0, high], [0, 1])
          .nice(ticks >= 4 ? 4 : 2)
          .domain()[1];
  const y = scaleLinear([0, top], [0, 1]);
  const steps = ticks >= 4 ? 4 : 2;
  return {
    y,
    ticks:
      scale === 'linear' && steps === 4
        ? y.ticks(4)
        : Array.from({ length: steps + 1 }, (_, i) => (top * i) / steps),
  };
}

export function Plot({ plot, paint, width, height }: Props): ReactElement {
  const { curves } = plot;
  const { names, end } = plot.x;
  const values = curves
    .flatMap(({ points }) => points.map(([, value, , high]) => high ?? value))
    .filter(Number.isFinite);
  const { y, ticks } = valueAxis(plot.y, values, Math.max(2, Math.floor(height / 32)));
  y.range([height - MARGIN.bottom, MARGIN.top]);
  const x = scaleLinear(names ? [-0.5, names.length - 0.5] : [0, end], [MARGIN.left, width - MARGIN.right]);
  const places = names
    ? [...names.keys()]
    : x
        .ticks(Math.max(3, width / 100))
        .filter(
          (tick, i, all) =>
            tick > 0 && x(tick) < width - 16 && (i % 2 === 0 || x(all[1]) - x(0) >= LEAST_TICK_GAP),
        );
  const pathOf = ({ points, isDotted }: Curve): string => {
    const path =
      line<Curve['points'][number]>(
        ([at]) => x(at),
        ([, value]) => y(value),
      ).defined(([, value]) => Number.isFinite(value))(points) ?? '';
    // A point between two gaps becomes a dot.
    return path.replace(isDotted ? /[ML]([^MLZ]+)Z?/g : /M([^MLZ]+)Z/g, 'M$1h0.1');
  };
  return (
    <>
      {plot.shadedFrom !== undefined && plot.shadedFrom < end && (
        <rect
          x={x(plot.shadedFrom)}
          width={x(end) - x(plot.shadedFrom)}
          y={MARGIN.top}
          height={Math.max(0, height - MARGIN.top - MARGIN.bottom)}
          fill={paint('link')}
          opacity={0.12}
        />
      )}
      {ticks.map((tick) => (
        <g key={tick} transform={`translate(0,${y(tick)})`}>
          <line x1={MARGIN.left} x2={width - MARGIN.right} stroke={paint('line')} strokeWidth={0.7} />
          <text x={MARGIN.left - 5} y={3.5} textAnchor="end" className="muted" fill={paint('muted')}>
            {tick === 0 ? '0' : plot.y.format(tick).replace('/s', '')}
          </text>
        </g>
      ))}
      {places.map((place) => (
        <text
          key={place}
          x={x(place)}
          y={height - 2}
          textAnchor="middle"
          className="muted"
          fill={paint('muted')}
        >
          {names?.[place] ?? plot.x.format(place)}
        </text>
      ))}
      {curves.toReversed().map((curve, i) => (
        <g key={i} stroke={paint(curve.colour)} fill="none" strokeLinejoin="round" strokeLinecap="round">
          <path d={pathOf(curve)} strokeWidth={curve.isDotted ? 2.2 : 1.5} strokeDasharray={curve.dash} />
          {curve.points.map(
            ([at, value, low, high]) =>
              low !== undefined &&
              high !== undefined &&
              Number.isFinite(value) && (
                <g key={at} transform={`translate(${x(at)},0)`}>
                  <path d={`M-5,${y(low)}h10m-5,0V${y(high)}m-5,0h10`} strokeWidth={1.2} />
                  <circle cy={y(value)} r={2.5} fill={paint(curve.colour)} />
                </g>
              ),
          )}
        </g>
      ))}
    </>
  );
}
