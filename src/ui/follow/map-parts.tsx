// The pieces of a trip's map.

import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { clamp } from '../../core/base/units.ts';
import type { Mark, Station, Stop } from '../../worker/follow/trip.ts';
import { StationGlyph, Thing } from './glyphs.tsx';
import { at, CARD, lengthsOf, linksOf, middleOf, stationOf, type Layout, type Point } from './layout.ts';

const MS_PER_UNIT = 4;

export function Marker({
  stop,
  layout,
  onArrive,
}: {
  stop: Stop;
  layout: Layout;
  onArrive: (() => void) | null;
}): ReactElement {
  const ref = useRef<SVGGElement>(null);
  // A read that has arrived shows the data that it has found.
  const found = onArrive ? null : stop.marks?.[stationOf(stop)]?.copy;
  const cargo = stop.cargo === 'question' && (found === 'dirty' || found === 'clean') ? found : stop.cargo;
  const rail = JSON.stringify(linksOf(stop.way).flatMap((link) => layout.railOf(link)));
  useLayoutEffect(() => {
    if (!onArrive) return undefined;
    const points = JSON.parse(rail) as Point[];
    const lengths = lengthsOf(points);
    const total = lengths.at(-1) ?? 0;
    const motion = ref.current?.animate(
      points.map((point, i) => ({ transform: at(point), offset: lengths[i] / total })),
      { duration: total && clamp(total * MS_PER_UNIT, 700, 2000), easing: 'ease-in-out' },
    );
    motion?.addEventListener('finish', onArrive);
    return () => motion?.cancel();
  }, [rail, onArrive]);
  return (
    <g
      ref={ref}
      className="marker"
      data-at={stationOf(stop)}
      style={{ transform: at(layout.centreOf(stationOf(stop))) }}
    >
      <circle r={15} data-empty={!stop.cargo} />
      {cargo && <Thing kind={cargo} isKey={cargo === 'key'} />}
    </g>
  );
}

export function Card({
  station: { id, title },
  mark,
  state,
  centre,
}: {
  station: Station;
  mark?: Mark;
  state: string;
  centre: Point;
}): ReactElement {
  return (
    <g className="station" data-station={id} data-state={state} style={{ transform: at(centre) }}>
      <rect x={-CARD.width / 2} y={-CARD.height / 2} {...CARD} rx={8} />
      <text className="name" y={-21}>
        {title}
      </text>
      <StationGlyph id={id} title={title} />
      {mark?.copy && <Thing kind={mark.copy} isKey={id === 'journal' || id === 'btree'} />}
      <text y={30}>{mark?.note}</text>
    </g>
  );
}

/** A tag on the edge of a station. */
export function Cause({
  text,
  centre: [x, y],
  isAbove,
}: {
  text: string;
  centre: Point;
  isAbove: boolean;
}): ReactElement {
  const width = 14 + 6.8 * text.length;
  return (
    <g
      className="cause"
      data-cleaning={text.includes('cleaning')}
      style={{ transform: at([x, y + (isAbove ? -1 : 1) * (CARD.height / 2 + 7)]) }}
    >
      <rect x={-width / 2} y={-9} width={width} height={18} rx={9} />
      <text y={4}>{text}</text>
    </g>
  );
}

export function Rail({ points, state }: { points: Point[]; state: string }): ReactElement {
  const { point, angle } = middleOf(points);
  return (
    <g className="way" data-state={state}>
      <polyline points={points.join(' ')} />
      {state !== 'open' && (
        <path d="M-5 -6L6 0L-5 6z" style={{ transform: `${at(point)} rotate(${angle}deg)` }} />
      )}
    </g>
  );
}

/** From the key in the btree to the data in its bucket. It arches over the journal. */
export function Pointer({ layout: { centreOf, isUpright } }: { layout: Layout }): ReactElement {
  const [[x, y], [toX, toY]] = [centreOf('btree'), centreOf('bucket')];
  const [left, top] = [x - CARD.width / 2, y - CARD.height / 2];
  return (
    <g className="pointer">
      {isUpright ? (
        <path d={`M${left} ${y}h-16V${toY}h14m-5 -4l5 4l-5 4`} />
      ) : (
        <>
          <path d={`M${x} ${top}v-16H${toX}v14m-4 -5l4 5l4 -5`} />
          <text x={(x + toX) / 2} y={top - 20}>
            the key points to the data
          </text>
        </>
      )}
    </g>
  );
}
