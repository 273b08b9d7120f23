// The table of differences. The best of each row is bold.

import type { ReactElement } from 'react';
import { csvOf } from '../../core/base/csv.ts';
import { formatCount } from '../../core/base/units.ts';
import { withLaterColumnsLast } from '../../core/debug/csv-columns.ts';
import { inPageOrder, METRIC_NAMES, METRICS, type MetricName } from '../../core/debug/metrics.ts';
import type { CompareFrame } from '../../worker/compare/compare-service.ts';
import { nameOfPeriod } from '../panels/charts/named-period.ts';
import { download } from '../shared/download.ts';
import { letterOf, Stroke } from './VariantCard.tsx';

function differenceOf(name: MetricName, value: number, first: number): string {
  const change = name === 'readHitPercent' ? value - first : (100 * (value - first)) / first;
  if (!Number.isFinite(change) || Math.abs(change) < 0.05) return '';
  if (change >= 900) return ` ×${formatCount(Math.round(value / first))}`;
  const size = Math.abs(change).toFixed(Math.abs(change) < 10 ? 1 : 0);
  return ` ${change < 0 ? '−' : '+'}${size}${name === 'readHitPercent' ? '' : '%'}`;
}

interface Props {
  frame: CompareFrame;
  /** The figure that the comparison is about, if it has one. */
  deciding?: MetricName;
}

export function Differences({ frame: { variants, optimumPercent, played }, deciding }: Props): ReactElement {
  const shown = inPageOrder(METRIC_NAMES).filter((name) =>
    variants.some(({ scores }) => (name === 'faults' ? scores[name] > 0 : Number.isFinite(scores[name]))),
  );
  const save = (): void =>
    download(
      csvOf(
        withLaterColumnsLast(
          variants.map(({ name, scores }) => ({
            variant: name,
            requests: played,
            ...scores,
            optimalReadHitPercent: optimumPercent,
          })),
        ),
      ),
      'comparison',
      'csv',
    );
  return (
    <section className="panel differences" aria-label="Differences" data-variants={variants.length}>
      <table className="table">
        <thead>
          <tr>
            <th>
              <button className="small" onClick={save}>
                Save as CSV
              </button>{' '}
              <span className="muted" data-testid="compared-period">
                {[...new Set(variants.map(({ period, scenario }) => nameOfPeriod(period, scenario)))].join(
                  ', ',
                )}
              </span>
            </th>
            {variants.map(({ name }, i) => (
              <th key={i} title={name}>
                <Stroke index={i} /> {letterOf(i)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((name) => {
            const { title, format, better } = METRICS[name];
            const values = variants.map(({ scores }) => scores[name]);
            const best =
              better && (better === 'higher' ? Math.max : Math.min)(...values.filter(Number.isFinite));
            return (
              <tr key={name} data-metric={name} data-deciding={name === deciding}>
                <th scope="row">{title}</th>
                {values.map((value, i) => (
                  <td key={i} data-best={value === best && values.some((other) => other !== best)}>
                    {Number.isFinite(value) ? format(value) : '–'}
                    <span className="muted">{differenceOf(name, value, values[0])}</span>
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      {optimumPercent !== null && (
        <p title="For A’s requests, and the largest cache among the variants, used to the last sector">
          <strong>Belady’s optimum: {optimumPercent.toFixed(1)}% read hits.</strong>{' '}
          <span className="muted">No policy can do better, even if it knows the future.</span>
        </p>
      )}
    </section>
  );
}
