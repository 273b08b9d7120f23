// How the points are spread over the class, as a small bar chart.

import type { ReactElement } from 'react';
import { formatCount, plural } from '../../../core/base/units.ts';

/** There is one more bar than this, since full points have one of their own. */
const MOST_STEPS = 10;

export function Spread({ points, full }: { points: number[]; full: number }): ReactElement {
  const step = Math.max(1, Math.ceil(full / MOST_STEPS));
  const starts = [...Array.from({ length: Math.ceil(full / step) }, (_, i) => i * step), full];
  const bars = starts.map((from, i) => {
    const to = starts.at(i + 1) ?? Infinity;
    const inside = points.filter((each) => each >= from && each < to);
    const range = inside.every((each) => each === from)
      ? plural(from, 'point')
      : `${from} to under ${to} points`;
    return { from, count: inside.length, text: `${range}: ${plural(inside.length, 'student')}` };
  });
  const most = Math.max(1, ...bars.map(({ count }) => count));
  const filled = bars.filter(({ count }) => count > 0).map(({ text }) => text);
  return (
    <figure className="spread">
      <div role="img" aria-label={filled.join('; ') || 'No student yet'}>
        {bars.map(({ from, count, text }) => (
          <div key={from} title={text}>
            <span className="column" style={{ height: `${(2.4 * count) / most}em` }}>
              <span>{count > 0 && formatCount(count)}</span>
            </span>
            <span className="muted">{from}</span>
          </div>
        ))}
      </div>
      <figcaption className="muted">Students by their points</figcaption>
    </figure>
  );
}
