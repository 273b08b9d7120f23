// A plot with its title and legend drawn in: a whole SVG picture, which needs no style sheet.

import type { ReactElement, Ref } from 'react';
import { Plot, type Paint, type PlotData } from './Plot.tsx';

const WIDTH = 644;
const PLOT_HEIGHT = 250;
const LEGEND_ROW = 16;

/** Left to right, in as many rows as it takes. A text's width is estimated. */
function legendPlaces(labels: string[]): [x: number, row: number][] {
  let [x, row] = [0, 0];
  return labels.map((label) => {
    const width = 40 + 6 * label.length;
    if (x > 0 && x + width > WIDTH - 20) [x, row] = [0, row + 1];
    return [(x += width) - width, row];
  });
}

export function Sheet({
  plot,
  paint,
  ref,
}: {
  plot: PlotData;
  paint: Paint;
  ref?: Ref<SVGSVGElement>;
}): ReactElement {
  const places = plot.curves.length > 1 ? legendPlaces(plot.curves.map(({ label }) => label)) : [];
  const top = 32 + LEGEND_ROW * ((places.at(-1)?.[1] ?? -1) + 1);
  const height = top + PLOT_HEIGHT + 24;
  return (
    <svg
      ref={ref}
      xmlns="http://www.w3.org/2000/svg"
      role="img"
      aria-label={plot.title}
      width={WIDTH}
      height={height}
      viewBox={`0 0 ${WIDTH} ${height}`}
      fontFamily="Inter, system-ui, sans-serif"
      fontSize={11}
      fill={paint('ink')}
    >
      <rect width={WIDTH} height={height} fill={paint('panel')} />
      <text x={10} y={20} style={{ fontSize: 14, fontWeight: 600 }}>
        {plot.title}
      </text>
      {places.map(([x, row], i) => {
        const { label, colour, dash, isDotted } = plot.curves[i];
        return (
          <g key={i} transform={`translate(${10 + x},${38 + row * LEGEND_ROW})`}>
            <path
              d="M0,-4h18"
              stroke={paint(colour)}
              strokeWidth={2}
              strokeDasharray={isDotted ? '2 4' : dash}
            />
            <text x={23}>{label}</text>
          </g>
        );
      })}
      <g transform={`translate(8,${top})`}>
        <Plot plot={plot} paint={paint} width={WIDTH - 16} height={PLOT_HEIGHT} />
      </g>
      <text x={WIDTH / 2 + 20} y={height - 8} textAnchor="middle" className="muted" fill={paint('muted')}>
        {plot.x.title}
      </text>
    </svg>
  );
}
