import { useRef, type ReactElement } from 'react';
import { Legend } from '../../shared/Legend.tsx';
import { Plot, type PlotData } from '../../../plot/Plot.tsx';
import { css } from '../../shared/palette.ts';
import { useSize } from '../../shared/use-size.ts';
import './charts.css';

/** With `isBare` it has no legend and no latest figure. */
export function Chart({
  plot,
  help,
  isBare = false,
}: {
  plot: PlotData;
  help: string;
  isBare?: boolean;
}): ReactElement {
  const frameRef = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frameRef);
  const latest = plot.curves.at(0)?.points.findLast(([, value]) => Number.isFinite(value))?.[1];
  return (
    <figure className="chart" title={help}>
      <figcaption className="row">
        <span className="muted one-line">{plot.title}</span>
        {!isBare && (
          <strong style={{ flex: '1 0 auto' }}>{latest === undefined ? '–' : plot.y.format(latest)}</strong>
        )}
        {!isBare && plot.curves.length > 1 && (
          <Legend
            items={plot.curves.map(({ label, colour, isDotted }) => ({
              label,
              colour,
              shape: isDotted ? 'dot' : 'line',
            }))}
          />
        )}
      </figcaption>
      <div className="fill" ref={frameRef}>
        <svg role="img" aria-label={`${plot.title} over ${plot.x.title}`}>
          {width > 0 && <Plot plot={plot} paint={css} width={width} height={height} />}
        </svg>
      </div>
    </figure>
  );
}
