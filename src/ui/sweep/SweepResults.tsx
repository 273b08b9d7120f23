import { useState, type ReactElement } from 'react';
import { csvOf } from '../../core/base/csv.ts';
import { inPageOrder, METRICS, type MetricName } from '../../core/debug/metrics.ts';
import {
  leadingMetric,
  metricsOf,
  pointsOf,
  roomWarningOf,
  spreadText,
} from '../../core/debug/sweep-summary.ts';
import { rowsOfResults } from '../../core/debug/sweep.ts';
import { sweepPlot } from '../../plot/sweep-plot.ts';
import { RoomWarning } from '../compare/RoomWarning.tsx';
import { Choice } from '../shared/Choice.tsx';
import { download } from '../shared/download.ts';
import { Figure } from '../shared/Figure.tsx';
import { useSweep } from './sweeping.ts';

export function SweepResults(): ReactElement {
  const { results, name } = useSweep();
  const [chosen, setChosen] = useState<string>();
  if (results.length === 0)
    return <p className="panel results muted">The plot and the table appear here, run by run.</p>;
  const points = pointsOf(results);
  const metrics = inPageOrder(metricsOf(points));
  const metric = metrics.find((each) => each === chosen) ?? leadingMetric(points);
  return (
    <div className="panel results">
      <Figure plot={sweepPlot(points, metric)} name={`${name} sweep`}>
        <Choice
          label="Plot"
          value={metric}
          choices={Object.fromEntries(metrics.map((each: MetricName) => [each, METRICS[each].title]))}
          onChange={setChosen}
        />
        <button onClick={() => download(csvOf(rowsOfResults(results)), `${name} sweep`, 'csv')}>
          Save the runs as CSV
        </button>
      </Figure>
      <RoomWarning text={roomWarningOf(points)} />
      <div className="scroll" tabIndex={0}>
        <table
          className="table"
          aria-label="The mean of each point, and how far its furthest seed lies from that"
        >
          <thead>
            <tr>
              {[
                ...Object.keys(points[0].settings).map((path) => path.replace('cache_replacement_', '')),
                ...metrics.map((each) => METRICS[each].title),
              ].map((title) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {points.map(({ settings, scores }, i) => (
              <tr key={i}>
                {Object.entries(settings).map(([path, label]) => (
                  <th key={path} scope="row">
                    {label}
                  </th>
                ))}
                {metrics.map((each) => (
                  <td key={each}>{spreadText(each, scores[each])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
