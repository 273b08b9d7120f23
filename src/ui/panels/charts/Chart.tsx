import { memo, useRef, type ReactElement } from 'react';
import { Plot, type PlotData } from '../../../plot/Plot.tsx';
import { Legend } from '../../shared/Legend.tsx';
import { css } from '../../shared/palette.ts';
import { useSize } from '../../shared/use-size.ts';
import './charts.css';

export interface Headline {
  text: string;
  /** The time that it covers, in words. */
  period: string;
}

const Lines = memo(function Lines({ plot }: { plot: PlotData }): ReactElement {
  const frameRef = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frameRef);
  return (
    <div className="fill" ref={frameRef}>
      <svg role="img" aria-label={`${plot.title} over ${plot.x.title}`}>
        {width > 0 && <Plot plot={plot} paint={css} width={width} height={height} />}
      </svg>
    </div>
  );
});

/** Without a headline it has no legend either. */
export function Chart({
  plot,
  help,
  headline,
}: {
  plot: PlotData;
  help: string;
  headline?: Headline;
}): ReactElement {
  return (
    <figure className="chart" title={help} data-chart={plot.title}>
      <figcaption>
        <div className="row">
          <span className="muted one-line">{plot.title}</span>
          {headline && <strong>{headline.text}</strong>}
        </div>
        {headline && (
          <div className="row key">
            <span className="muted period">{headline.period}</span>
            {plot.curves.length > 1 && (
              <Legend
                items={plot.curves.map(({ label, colour, isDotted }) => ({
                  label,
                  colour,
                  shape: isDotted ? 'dot' : 'line',
                }))}
              />
            )}
          </div>
        )}
      </figcaption>
      <Lines plot={plot} />
    </figure>
  );
}
