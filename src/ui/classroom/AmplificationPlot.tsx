import type { ReactElement } from 'react';
import type { PlayedStep } from '../../classroom/play-lesson.ts';
import { greedyAmplification } from '../../core/policy/amplification.ts';
import type { PlotData } from '../../plot/Plot.tsx';
import { Chart } from '../panels/charts/Chart.tsx';
import { Legend } from '../shared/Legend.tsx';
import { Panel } from '../shared/Panel.tsx';

export function AmplificationPlot({
  points,
  blocksPerBand,
  showsFormula,
}: Pick<PlayedStep, 'points'> & { blocksPerBand: number; showsFormula: boolean }): ReactElement {
  const percents = Array.from({ length: 35 }, (_, i) => 6 + i);
  const plot: PlotData = {
    title: 'Bytes on the platter for each byte written, against the spare space',
    y: { scale: 'linear', least: 8, format: (ratio) => `${ratio}×` },
    x: { title: 'the spare space', end: 42, format: (percent) => `${percent}%` },
    curves: [
      {
        label: 'measured',
        colour: 'series-1',
        isDotted: true,
        points: points.map(({ spare, amplification: y }) => [100 * spare, y, y, y]),
      },
      {
        label: 'formula',
        colour: 'ink',
        points: percents.map((percent) => [percent, greedyAmplification(percent / 100, blocksPerBand)]),
      },
    ],
  };
  if (!showsFormula) plot.curves.pop();
  const legend = (
    <Legend
      items={plot.curves.map(({ label, colour, isDotted }) => ({
        label,
        colour,
        shape: isDotted ? 'dot' : 'line',
      }))}
    />
  );
  return (
    <Panel
      title="Write amplification"
      className="amplification"
      caption="Greedy cleaning, random writes"
      controls={legend}
    >
      <Chart plot={plot} help="Desnoyers’ formula, and what this lesson has measured." />
    </Panel>
  );
}
