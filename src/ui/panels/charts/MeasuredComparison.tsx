// In the enlarged charts: the run's latencies and the measured ones, as distributions and as figures.

import { useMemo, type ReactElement } from 'react';
import { formatCount, formatDuration, MS, SECOND } from '../../../core/base/units.ts';
import {
  figuresOfLog,
  spreadOfLog,
  UNKNOWN_FIGURES,
  type LatencyFigures,
} from '../../../core/measured/figures.ts';
import { DataTable, TableButton } from '../../shared/DataTable.tsx';
import type { Measurement } from '../../store/measurement.ts';
import { useRun } from '../../store/store.ts';
import { Chart } from './Chart.tsx';
import { MEASURED_STYLE } from './measured-plot.ts';
import { useReportedPeriod } from './named-period.ts';
import { formatLatency, spreadPlot, spreadTable, type NamedSpread } from './spread-plot.ts';

const SPREAD_HELP =
  'The share of all reads and writes that took about each time. Every power of ten is divided into ten classes. Both scales are logarithmic, so that rare stalls show.';

export function SpreadChart({
  measurement: { log, unit, name },
}: {
  measurement: Measurement;
}): ReactElement {
  const simulated = useRun(({ frame }) => frame.latencySpread);
  const period = useReportedPeriod();
  const measured = useMemo(() => spreadOfLog(log, unit), [log, unit]);
  const spreads: NamedSpread[] = [
    { label: `simulated, ${period.name}`, colour: 'ink', spread: simulated },
    ...(log.isAveraged ? [] : [{ label: `${name}, whole log`, ...MEASURED_STYLE, spread: measured }]),
  ];
  const mark = simulated.join();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the mark stands for the run's spread
  const plot = useMemo(() => spreadPlot(spreads.toReversed()), [mark, measured]);
  return (
    <Chart
      plot={plot}
      help={SPREAD_HELP}
      headline={{ text: '', period: log.isAveraged ? `by latency; ${spreads[0].label}` : 'by latency' }}
      legend={spreads.map(({ label, colour, dash }) => ({ label, colour, shape: dash ? 'dashes' : 'line' }))}
    >
      <TableButton label="Share of requests by latency" tableOf={() => spreadTable(spreads)} />
    </Chart>
  );
}

function cellsOf({ iops, medianUs, p99Us, longestUs }: LatencyFigures): string[] {
  const rate =
    iops >= 1000 ? formatCount(Math.round(iops)) : String(Number(iops.toPrecision(iops < 100 ? 3 : 4)));
  return [
    Number.isFinite(iops) ? rate : '–',
    ...[medianUs, p99Us, longestUs].map((us) => (Number.isFinite(us) ? formatLatency(us) : '–')),
  ];
}

function spanOf(fromUs: number, toUs: number): string {
  const time = (us: number): string =>
    us === 0 ? '0' : `${us < 0 ? '−' : ''}${formatDuration(Math.abs(us))}`;
  return `${time(fromUs)} to ${time(toUs)}`;
}

export function FiguresTable({
  measurement: { log, unit, shiftUs },
}: {
  measurement: Measurement;
}): ReactElement {
  const { p50, p99, max } = useRun(({ frame }) => frame.figures.latencyMs);
  const { name, period } = useReportedPeriod();
  const measured = useMemo(() => figuresOfLog(log, unit), [log, unit]);
  const requests = period ? period.to.requests - period.from.requests : 0;
  const simulated =
    period && requests > 0
      ? {
          iops: (requests * SECOND) / (period.to.timeUs - period.from.timeUs),
          medianUs: p50 * MS,
          p99Us: p99 * MS,
          longestUs: max * MS,
        }
      : UNKNOWN_FIGURES;
  const rows = [
    [
      'Simulated',
      period ? `${name}, ${spanOf(period.from.timeUs, period.to.timeUs)}` : name,
      ...cellsOf(simulated),
    ],
    [
      'Measured',
      `whole log, ${spanOf(log.fromMs * MS + shiftUs, log.toMs * MS + shiftUs)}`,
      ...cellsOf(measured),
    ],
  ];
  return (
    <div title="IOPS is the number of reads and writes in a second. Half of them take no longer than the median, and 99% no longer than the p99.">
      <DataTable table={{ heads: ['Drive', 'Period', 'IOPS', 'Median', 'p99', 'Longest'], rows }} />
    </div>
  );
}
