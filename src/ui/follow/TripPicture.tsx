// The map of a trip at one of its stops. The marker travels first, and only then does the station change.

import { useRef, type ReactElement } from 'react';
import type { Link, Mark, Stop, Trip } from '../../worker/follow/trip.ts';
import { useSize } from '../shared/use-size.ts';
import { at, barrierOf, keyOf, layoutOf, linksOf, stationOf } from './layout.ts';
import { Card, Cause, Marker, Pointer, Rail } from './map-parts.tsx';

function marksOf(stops: Stop[]): Partial<Record<string, Mark>> {
  const all: Partial<Record<string, Mark>> = {};
  for (const { marks } of stops)
    for (const [id, mark] of Object.entries(marks ?? {})) all[id] = { ...all[id], ...mark };
  return all;
}

interface Props {
  trip: Trip;
  index: number;
  /** Given while the marker is still on its way to the stop. */
  onArrive: (() => void) | null;
}

export function TripPicture({ trip, index, onArrive }: Props): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(ref);
  const layout = layoutOf(trip, width < 520 && height > width * 0.8);
  const { box, centreOf, railOf } = layout;
  const stop = trip.stops[index];
  const reached = trip.stops.slice(0, onArrive ? index : index + 1);
  const marks = marksOf(reached);
  const visited = new Set(reached.flatMap(({ way }) => way));
  const taken = new Set(reached.flatMap(({ way }) => linksOf(way).map(keyOf)));
  const current = new Map(linksOf(stop.way).map((link) => [keyOf(link), link]));
  const stateOf = (key: string): string => (current.has(key) ? 'current' : taken.has(key) ? 'taken' : 'open');
  const isBarred = (link: Link): boolean =>
    stateOf(keyOf(link)) === 'open' && trip.links.some((each) => keyOf(each) === keyOf(link));
  const barred = reached.flatMap(({ shuns }) => (shuns && isBarred(shuns) ? [shuns] : []));
  const links = layout.links.filter((link) => stateOf(keyOf(link)) !== 'open' || isBarred(link));
  const isPointing =
    trip.stops[0].cargo !== 'question' &&
    Boolean(marks.btree?.copy) &&
    ['dirty', 'clean'].includes(marks.bucket?.copy ?? '');
  const scale = Math.min(width / box.width, height / box.height, 1.7);
  return (
    <div className="map" ref={ref}>
      {width > 0 && (
        <svg
          role="img"
          aria-label={`The way of request ${trip.request}. The list of stops says the same in words.`}
          viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
          width={scale * box.width}
          height={scale * box.height}
        >
          {layout.devices.map(({ name, ...frame }) => (
            <g key={name} className="device">
              <rect {...frame} rx={13} />
              <text
                x={frame.x + (layout.isUpright ? frame.width - 4 : frame.width - 8)}
                y={layout.isUpright ? frame.y + frame.height + 13 : frame.y - 4}
              >
                {name}
              </text>
            </g>
          ))}
          {links.map((link) => (
            <Rail
              key={keyOf(link)}
              state={stateOf(keyOf(link))}
              points={railOf(current.get(keyOf(link)) ?? link)}
            />
          ))}
          {trip.stations.map((station) => (
            <Card
              key={station.id}
              station={station}
              centre={centreOf(station.id)}
              mark={marks[station.id]}
              state={
                !onArrive && station.id === stationOf(stop)
                  ? 'current'
                  : visited.has(station.id)
                    ? 'taken'
                    : 'open'
              }
            />
          ))}
          {isPointing && <Pointer layout={layout} />}
          {barred.map((link) => (
            <g key={keyOf(link)} className="barrier" style={{ transform: at(barrierOf(railOf(link))) }}>
              <circle r={8} />
              <path d="M-3.5 -3.5l7 7M3.5 -3.5l-7 7" />
            </g>
          ))}
          {stop.cause && (
            <Cause isAbove={layout.isUpright} text={stop.cause} centre={centreOf(stationOf(stop))} />
          )}
          <Marker key={index} stop={stop} layout={layout} onArrive={onArrive} />
        </svg>
      )}
    </div>
  );
}
