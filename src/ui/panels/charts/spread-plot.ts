// Distributions of latency, as outlines over two logarithmic axes, and as a table.

import { formatDuration } from '../../../core/base/units.ts';
import { CLASSES_IN_A_DECADE, classStartNs, type Spread } from '../../../core/measured/spread.ts';
import type { Curve, PlotData } from '../../../plot/Plot.tsx';
import type { Table } from '../../shared/DataTable.tsx';

export interface NamedSpread extends Omit<Curve, 'points'> {
  spread: Spread;
}

const TITLE = 'Share of requests';
/** A plot's logarithmic axis begins at 1 or above, so shares are drawn as parts of this. */
const WHOLE = 1e12;

/** A log can be finer than the simulation's microseconds. */
export function formatLatency(us: number): string {
  if (us >= 100) return formatDuration(us);
  return us >= 1 ? `${Number(us.toPrecision(3))} µs` : `${Math.round(us * 1000)} ns`;
}

function formatShare(parts: number): string {
  return `${((100 * parts) / WHOLE).toLocaleString('en', { maximumSignificantDigits: 3 })}%`;
}

function sharesOf({ spread }: NamedSpread): number[] {
  const total = spread.reduce((sum, count) => sum + count, 0);
  return spread.map((count) => (WHOLE * count) / (total || 1));
}

function usedClasses(spreads: NamedSpread[]): number[] {
  const used = spreads.flatMap(({ spread }) => [...spread.keys()].filter((index) => spread[index] > 0));
  return [...new Set(used)].sort((a, b) => a - b);
}

const edgeOf = (index: number): string => formatLatency(classStartNs(index) / 1000);

export function spreadPlot(spreads: NamedSpread[]): PlotData {
  const decades = usedClasses(spreads).map((index) => Math.floor(index / CLASSES_IN_A_DECADE));
  const [from, to] = [decades.at(0) ?? 5, (decades.at(-1) ?? 8) + 1].map(
    (decade) => decade * CLASSES_IN_A_DECADE,
  );
  const shares = spreads.map(sharesOf);
  const floor = 10 ** Math.floor(Math.log10(Math.min(WHOLE / 10, ...shares.flat().filter(Boolean)) / 1.5));
  const outline = (all: number[]): Curve['points'] =>
    all.flatMap((share, index): Curve['points'] => {
      if (share === 0) return [];
      const [left, right] = [index - from, index - from + 1];
      const rise: Curve['points'] = all[index - 1]
        ? []
        : [
            [left, NaN],
            [left, floor],
          ];
      const fall: Curve['points'] = all[index + 1] ? [] : [[right, floor]];
      return [...rise, [left, share], [right, share], ...fall];
    });
  // Two more places leave room for the last label.
  const names = Array.from({ length: to - from + 3 }, (_, i) =>
    i % CLASSES_IN_A_DECADE ? '' : edgeOf(from + i),
  );
  return {
    title: TITLE,
    y: { scale: 'log', least: WHOLE, format: formatShare },
    x: { title: 'latency', end: names.length, format: String, names },
    curves: spreads.map((spread, i) => ({ ...spread, points: outline(shares[i]) })),
  };
}

export function spreadTable(spreads: NamedSpread[]): Table {
  const shares = spreads.map(sharesOf);
  return {
    heads: ['Latency', ...spreads.map(({ label }) => label)],
    rows: usedClasses(spreads).map((index) => [
      `${edgeOf(index)} to ${edgeOf(index + 1)}`,
      ...shares.map((all) => formatShare(all[index] ?? 0)),
    ]),
  };
}
