import { useState, type ReactElement } from 'react';
import { csvOf } from '../../core/base/csv.ts';
import { csvOfReport } from '../../core/debug/csv-columns.ts';
import { chartsFor } from '../panels/charts/charts-for.ts';
import { plotOf } from '../panels/charts/plot.ts';
import { Choice } from '../shared/Choice.tsx';
import { download } from '../shared/download.ts';
import { Figure } from '../shared/Figure.tsx';
import { engine } from '../store/actions.ts';
import { useRun } from '../store/store.ts';

export function ResultExport(): ReactElement {
  const { name, scenario } = useRun(({ info }) => info);
  const history = useRun(({ frame }) => frame.history);
  const { latest, reported } = useRun(({ frame }) => frame.totals);
  const charts = chartsFor(
    scenario,
    useRun(({ frame }) => frame.figures.lagSeconds !== null),
  );
  const [title, setTitle] = useState(charts[0].title);
  const spec = charts.find((chart) => chart.title === title) ?? charts[0];
  return (
    <>
      <div className="row">
        <p className="muted grow">The run so far, as smrlab run gives it.</p>
        <button
          onClick={() =>
            void engine.exports
              .report()
              .then((report) => download(`${JSON.stringify(report, null, 2)}\n`, name, 'json'))
          }
        >
          Report as JSON
        </button>
        <button
          onClick={() =>
            void engine.exports.report().then((report) => download(csvOfReport(report), name, 'csv'))
          }
        >
          Report as CSV
        </button>
        <button
          onClick={() =>
            void engine.exports.series().then((rows) => download(csvOf(rows), `${name} over time`, 'csv'))
          }
        >
          Charts as CSV
        </button>
      </div>
      <Figure plot={plotOf(spec, { ...history, latest }, reported)} name={`${name} - ${title}`}>
        <Choice
          label="Chart"
          value={title}
          choices={charts.map((chart) => chart.title)}
          onChange={setTitle}
        />
      </Figure>
    </>
  );
}
