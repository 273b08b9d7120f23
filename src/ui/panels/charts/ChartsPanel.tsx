import { useMemo, type ReactElement } from 'react';
import { Panel } from '../../shared/Panel.tsx';
import { usePage, useRun } from '../../store/store.ts';
import { Chart } from './Chart.tsx';
import type { ChartSpec } from './charts.ts';
import { chartsFor } from './charts-for.ts';
import { useChartedPeriod } from './named-period.ts';
import { headlineOf, plotOf } from './plot.ts';

function RunChart({ spec }: { spec: ChartSpec }): ReactElement {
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
  const value = headlineOf(spec, latest, period);
  const text = Number.isFinite(value) ? spec.format(value) : '–';
  return <Chart plot={plot} help={spec.help} headline={{ text, period: spec.isLevel ? 'now' : name }} />;
}

export function ChartsPanel(): ReactElement {
  const { scenario, run } = useRun(({ info }) => info);
  const followsTimestamps = useRun(({ frame }) => frame.figures.lagSeconds !== null);
  const isEnlarged = usePage((page) => page.enlarged === 'Charts');
  return (
    <Panel title="Charts" className="charts" caption="Over simulated time">
      <div className="chart-row" key={run}>
        {chartsFor(scenario, followsTimestamps)
          .filter((spec) => isEnlarged || !spec.isExtra)
          .map((spec) => (
            <RunChart key={spec.title} spec={spec} />
          ))}
      </div>
    </Panel>
  );
}
