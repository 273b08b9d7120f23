// A trip in one line, as far as the host's answer. A dot runs along it once.

import type { CSSProperties, ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import type { Trip } from '../../worker/follow/trip.ts';
import { Thing } from './glyphs.tsx';
import { stationOf } from './layout.ts';

export function TripStrip({ trip }: { trip: Trip }): ReactElement {
  return (
    <ol className="hops grow" aria-label={`The stops of request ${formatCount(trip.request)}`}>
      {trip.stops.map((stop, i) => {
        const id = stationOf(stop);
        const mark = stop.marks?.[id];
        const kind = mark?.copy ?? stop.cargo;
        return (
          <li key={i} title={stop.text} style={{ '--turn': i } as CSSProperties}>
            <span>
              {kind && (
                <svg viewBox="-14 -10 28 20" width={18} height={14} aria-hidden="true">
                  <Thing kind={kind} isKey={id === 'journal' || (id === 'btree' && kind !== 'question')} />
                </svg>
              )}
              <b>{trip.stations.find((station) => station.id === id)?.title}</b>
              {[mark?.note, stop.cause].filter(Boolean).join(', ')}
            </span>
          </li>
        );
      })}
    </ol>
  );
}
