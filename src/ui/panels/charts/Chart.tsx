import { memo, useRef, type ReactElement, type ReactNode } from 'react';
import { Plot, type PlotData } from '../../../plot/Plot.tsx';
import { Legend, type LegendItem } from '../../shared/Legend.tsx';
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

export function legendOf({ curves }: PlotData): LegendItem[] {
  return curves.map(({ label, colour, isDotted }) => ({ label, colour, shape: isDotted ? 'dot' : 'line' }));
}

/** Without a headline it has no legend either. The children stand beside the title. */
export function Chart({
  plot,
  help,
  headline,
  legend = legendOf(plot),
  children,
}: {
  plot: PlotData;
  help: string;
  headline?: Headline;
  legend?: LegendItem[];
  children?: ReactNode;
}): ReactElement {
  return (
    <figure className="chart" title={help} data-chart={plot.title}>
      <figcaption>
        <div className="row">
          <span className="muted one-line">{plot.title}</span>
          {headline && <strong>{headline.text}</strong>}
          {children}
        </div>
        {headline && (
          <div className="row key">
            <span className="muted period">{headline.period}</span>
            {legend.length > 1 && <Legend items={legend} />}
          </div>
        )}
      </figcaption>
      <Lines plot={plot} />
    </figure>
  );
}
