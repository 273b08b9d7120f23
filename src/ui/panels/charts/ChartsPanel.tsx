import { memo, type ReactElement } from 'react';
import type { Frame } from '../../../worker/frame.ts';
import { Panel } from '../../shared/Panel.tsx';
import { usePage, useRun } from '../../store/store.ts';
import { Chart } from './Chart.tsx';
import { chartsFor, type ChartSpec } from './charts.ts';
import { plotOf } from './plot.ts';

interface Props {
  spec: ChartSpec;
  history: Frame['history'];
}

const markOf = ({ stepUs, samples }: Frame['history']): string =>
  `${stepUs} ${samples.length} ${samples.at(-1)?.latencySumUs}`;

/** Samples never change once taken, so a chart is drawn again only when there is another. */
const RunChart = memo(
  ({ spec, history }: Props): ReactElement => <Chart plot={plotOf(spec, history)} help={spec.help} />,
  (a, b) => a.spec === b.spec && markOf(a.history) === markOf(b.history),
);

export function ChartsPanel(): ReactElement {
  const history = useRun(({ frame }) => frame.history);
  const { scenario, run } = useRun(({ info }) => info);
  const isEnlarged = usePage((page) => page.enlarged === 'Charts');
  return (
    <Panel title="Charts" className="charts" caption="Over simulated time">
      <div className="chart-row" key={run}>
        {chartsFor(scenario)
          .filter((spec) => isEnlarged || !spec.isExtra)
          .map((spec) => (
            <RunChart key={spec.title} spec={spec} history={history} />
          ))}
      </div>
    </Panel>
  );
}
