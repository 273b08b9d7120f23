// Where a request's time went. Each part has a line of its own, and starts where the one above it ends.

import type { ReactElement } from 'react';
import { formatDuration } from '../../core/base/units.ts';
import type { Trip } from '../../worker/follow/trip.ts';

export function TimeBar({ trip: { times, latencyUs } }: { trip: Trip }): ReactElement {
  const percent = (us: number): string => `${(100 * us) / latencyUs}%`;
  const startOf = (index: number): number => times.slice(0, index).reduce((sum, { us }) => sum + us, 0);
  return (
    <ul className="time-bar" aria-label="Where its time went">
      <li className="whole" data-us={latencyUs}>
        <span>The host waited</span>
        <span className="lane">
          {times.map(({ label, us }) => (
            <i key={label} data-cleaning={label.includes('cleaning')} style={{ width: percent(us) }} />
          ))}
        </span>
        <span>{formatDuration(latencyUs)}</span>
      </li>
      {times.map(({ label, us }, i) => (
        <li key={label} data-us={us}>
          <span>{label}</span>
          <span className="lane">
            <i
              data-cleaning={label.includes('cleaning')}
              style={{ marginLeft: `min(${percent(startOf(i))}, 100% - 2px)`, width: percent(us) }}
            />
          </span>
          <span>{formatDuration(us)}</span>
        </li>
      ))}
    </ul>
  );
}
