import { useContext, useMemo, useRef, type ReactElement } from 'react';
import type { Curve } from '../../../plot/Plot.tsx';
import { FileButton } from '../../shared/FileButton.tsx';
import type { LegendItem } from '../../shared/Legend.tsx';
import { Panel } from '../../shared/Panel.tsx';
import { WishedPicture } from '../../shared/wished-picture.ts';
import { openMeasurement, useMeasurement } from '../../store/measurement.ts';
import { usePage, useRun } from '../../store/store.ts';
import { Chart, legendOf } from './Chart.tsx';
import type { ChartSpec } from './charts.ts';
import { chartsFor } from './charts-for.ts';
import { layOver, MEASURED_STYLE, measuredCurves } from './measured-plot.ts';
import './measured.css';
import { SpreadChart } from './MeasuredComparison.tsx';
import { MeasuredControls, MeasuredCover } from './MeasuredControls.tsx';
import { useChartedPeriod } from './named-period.ts';
import { headlineOf, plotOf } from './plot.ts';

/** A narrow chart has room only for the file's name. */
function measuredLegend(name: string, curves: Curve[], isEnlarged: boolean): LegendItem[] {
  if (curves.length === 0) return [];
  const { colour } = MEASURED_STYLE;
  const dots = curves.filter(({ isDotted }) => isDotted && isEnlarged);
  return [
    ...dots.map(({ label }): LegendItem => ({ label: `measured ${label}`, colour, shape: 'dot' })),
    {
      label: dots.length > 0 ? `measured mean: ${name}` : name,
      colour,
      shape: 'dashes',
      help: `Measured: ${name}`,
    },
  ];
}

function RunChart({ spec, isEnlarged }: { spec: ChartSpec; isEnlarged: boolean }): ReactElement {
  const history = useRun(({ frame }) => frame.history);
  const latest = useRun(({ frame }) => frame.totals.latest);
  const pausedAt = useRun(
    ({ frame: { playing, timeline } }) => !playing && `${timeline.branch} ${timeline.moment}`,
  );
  const { name, period } = useChartedPeriod();
  // Samples never change once taken. So while the run plays, the lines are drawn again only when there is another.
  const mark = [history.stepUs, history.samples.length, period?.from.timeUs, pausedAt].join();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the mark stands for the history and the period
  const plot = useMemo(() => plotOf(spec, { ...history, latest }, period), [spec, mark]);
  const measurement = useMeasurement((state) => state.shown);
  const curves = useMemo(
    () => (measurement ? measuredCurves(spec, measurement, history.stepUs) : []),
    [spec, measurement, history.stepUs],
  );
  const overlaid = useMemo(() => layOver(plot, curves), [plot, curves]);
  const own = legendOf(plot).map((item, _, all) => (all.length > 1 ? item : { ...item, label: 'simulated' }));
  const legend = [...own, ...measuredLegend(measurement?.name ?? '', curves, isEnlarged)];
  const value = headlineOf(spec, latest, period);
  const text = Number.isFinite(value) ? spec.format(value) : '–';
  return (
    <Chart
      plot={overlaid}
      legend={legend}
      help={spec.help}
      headline={{ text, period: spec.isLevel ? 'now' : name }}
    />
  );
}

export function ChartsPanel(): ReactElement {
  const { scenario, run } = useRun(({ info }) => info);
  const followsTimestamps = useRun(({ frame }) => frame.figures.lagSeconds !== null);
  const isEnlarged = usePage((page) => page.enlarged === 'Charts');
  const isEmbedded = usePage((page) => page.embed !== null);
  const measurement = useMeasurement((state) => state.shown);
  const wished = useContext(WishedPicture)?.charts;
  const rowRef = useRef<HTMLDivElement>(null);
  const charts = chartsFor(scenario, followsTimestamps)
    .filter((spec) => isEnlarged || (wished ? wished.includes(spec.title) : !spec.isExtra))
    .map((spec) => <RunChart key={`${run} ${spec.title}`} spec={spec} isEnlarged={isEnlarged} />);
  const picker = (
    <FileButton
      label="Add a fio latency log"
      help="Add a fio latency log, to lay your own drive’s measurement over the charts. You can also drop it here."
      size="small"
      icon={isEnlarged ? undefined : 'file'}
      onFiles={(files) => void openMeasurement(files)}
    />
  );
  return (
    <Panel title="Charts" className="charts" caption="Over simulated time" controls={!isEmbedded && picker}>
      <div className="chart-row" ref={rowRef}>
        {measurement && (
          <MeasuredControls
            key={measurement.id}
            measurement={measurement}
            isEnlarged={isEnlarged}
            onRemoved={() => rowRef.current?.parentElement?.querySelector('button')?.focus()}
          />
        )}
        {measurement && isEnlarged && <SpreadChart measurement={measurement} />}
        {charts}
      </div>
      <MeasuredCover />
    </Panel>
  );
}
