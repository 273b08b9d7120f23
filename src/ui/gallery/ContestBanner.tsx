// Above a comparison that the gallery has opened: what to expect, and the deciding figure as it is being measured.

import type { ReactElement } from 'react';
import { METRICS } from '../../core/debug/metrics.ts';
import { seriesStyle } from '../../plot/Plot.tsx';
import type { CompareFrame } from '../../worker/compare/compare-service.ts';
import { css } from '../shared/palette.ts';
import { openContest, type OpenContest } from './contests.ts';

interface Props {
  contest: OpenContest;
  frame: CompareFrame | null;
}

export function ContestBanner({ contest: { entry, side, drafts }, frame }: Props): ReactElement {
  const { why, metric } = entry[side];
  const { title, better, format } = METRICS[metric];
  const other = side === 'shines' ? 'loses' : 'shines';
  const bars = (frame?.variants ?? drafts).map((_, i) => ({
    name: frame?.variants[i].name ?? '',
    value: frame?.played ? frame.variants[i].scores[metric] : NaN,
  }));
  const most = Math.max(...bars.map(({ value }) => value).filter(Number.isFinite));
  return (
    <section className="contest" aria-label="From the gallery">
      <div>
        <h3>
          Where {entry.title} {side}{' '}
          <button className="link" onClick={() => void openContest(entry, other)}>
            See where it {other}
          </button>
        </h3>
        <p>
          <span className="muted">{entry.summary}</span> {why}
        </p>
      </div>
      <figure>
        <figcaption className="muted">
          {title}
          {!frame?.finished && ' so far'}; {better} is better
        </figcaption>
        <dl>
          {bars.map(({ name, value }, i) => (
            <div key={i}>
              <dt title={name}>{name}</dt>
              <dd>
                <i style={{ flexGrow: value / most || 0, background: css(seriesStyle(i).colour) }} />
                <b>{Number.isFinite(value) ? format(value) : '–'}</b>
              </dd>
            </div>
          ))}
        </dl>
      </figure>
    </section>
  );
}
