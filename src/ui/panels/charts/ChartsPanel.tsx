import type { ReactElement } from 'react';
import { Panel } from '../../shared/Panel.tsx';
import { usePage, useRun } from '../../store/store.ts';
import { Chart } from './Chart.tsx';
import './charts.css';
import { CHARTS } from './charts.ts';

export function ChartsPanel(): ReactElement {
  const { samples, stepUs } = useRun(({ frame }) => frame.history);
  const { scenario, run } = useRun(({ info }) => info);
  const isEnlarged = usePage((page) => page.enlarged === 'Charts');
  return (
    <Panel title="Charts" className="charts" caption="Over simulated time">
      <div className="chart-row" key={run}>
        {CHARTS.filter(
          (spec) => (isEnlarged || !spec.isExtra) && (spec.lines[0].applies?.(scenario) ?? true),
        ).map((spec) => (
          <Chart key={spec.title} spec={spec} samples={samples} stepUs={stepUs} />
        ))}
      </div>
    </Panel>
  );
}
