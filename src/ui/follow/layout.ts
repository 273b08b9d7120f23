// Where the stations of a trip stand, and the rails between them. On a narrow screen the map runs downwards.

import type { Link, Station, StationId, Stop, Trip } from '../../worker/follow/trip.ts';

export type Point = [x: number, y: number];

export const CARD = { width: 118, height: 72 };
/** A device's frame stands so far from its cards. */
const RIM = 8;

export interface Layout {
  isUpright: boolean;
  box: { x: number; y: number; width: number; height: number };
  centreOf: (id: StationId) => Point;
  /** From centre to centre. */
  railOf: (link: Link) => Point[];
  devices: { name: string; x: number; y: number; width: number; height: number }[];
  /** Those of the map, and the short cuts that this request takes. Each points the way in which it is first travelled. */
  links: Link[];
}

export const keyOf = (link: Link): string => link.toSorted().join(' ');

export function linksOf(way: StationId[]): Link[] {
  return way.slice(1).map((id, i) => [way[i], id]);
}

function boundsOf(points: Point[], padX: number, padY: number): Layout['box'] {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs) - padX, Math.min(...ys) - padY];
  return { x, y, width: Math.max(...xs) + padX - x, height: Math.max(...ys) + padY - y };
}

export function layoutOf({ stations, links, stops }: Trip, isUpright: boolean): Layout {
  const [along, across] = isUpright ? [96, 144] : [152, 102];
  /** How far beside its row a short cut runs, in rows. */
  const aside = ((isUpright ? CARD.width : CARD.height) / 2 + RIM + 8) / across;
  const pointOf = (column: number, row: number): Point =>
    isUpright ? [row * across, column * along] : [column * along, row * across];
  const stationOf = (id: StationId): Station => stations.find((each) => each.id === id) ?? stations[0];
  const centreOf = (id: StationId): Point => pointOf(stationOf(id).column, stationOf(id).row);

  function railOf([from, to]: Link): Point[] {
    const [a, b] = [stationOf(from), stationOf(to)];
    if (a.column > b.column) return railOf([to, from]).toReversed();
    const isBlocked = stations.some(
      ({ row, column }) => row === b.row && column > a.column && column < b.column,
    );
    const lane = isBlocked ? b.row + (b.row < a.row ? -aside : aside) : b.row;
    return [centreOf(from), pointOf(a.column, lane), pointOf(b.column, lane), centreOf(to)].filter(
      ([x, y], i, all) => i === 0 || x !== all[i - 1][0] || y !== all[i - 1][1],
    );
  }

  const devices = [...new Set(stations.flatMap(({ device }) => device ?? []))].map((name) => {
    const centres = stations.filter(({ device }) => device === name).map(({ id }) => centreOf(id));
    return { name, ...boundsOf(centres, CARD.width / 2 + RIM, CARD.height / 2 + RIM) };
  });
  const all = [...links, ...stops.flatMap(({ way }) => linksOf(way)).toReversed()];
  return {
    isUpright,
    box: boundsOf(
      stations.map(({ id }) => centreOf(id)),
      CARD.width / 2 + RIM + 15,
      CARD.height / 2 + RIM + (isUpright ? 17 : 23),
    ),
    centreOf,
    railOf,
    devices,
    links: [...new Map(all.map((link) => [keyOf(link), link])).values()],
  };
}

export function lengthsOf(points: Point[]): number[] {
  let sum = 0;
  return points.map(
    ([x, y], i) => (sum += i > 0 ? Math.hypot(x - points[i - 1][0], y - points[i - 1][1]) : 0),
  );
}

/** Where a rail is barred: just after it has left its first station. */
export function barrierOf(rail: Point[]): Point {
  const [[x, y], [nextX, nextY]] = rail;
  const share = rail.length === 2 ? 0.5 : 0.72;
  return [x + (nextX - x) * share, y + (nextY - y) * share];
}

/** The middle of a rail, and the direction in which it runs there, in degrees. */
export function middleOf(rail: Point[]): { point: Point; angle: number } {
  const lengths = lengthsOf(rail);
  const half = lengths[lengths.length - 1] / 2;
  const end = lengths.findIndex((length) => length > half);
  const [[x, y], [nextX, nextY]] = [rail[end - 1], rail[end]];
  const share = (half - lengths[end - 1]) / (lengths[end] - lengths[end - 1]);
  return {
    point: [x + (nextX - x) * share, y + (nextY - y) * share],
    angle: (Math.atan2(nextY - y, nextX - x) * 180) / Math.PI,
  };
}

export const at = ([x, y]: Point): string => `translate(${x}px, ${y}px)`;

export function stationOf({ way }: Stop): StationId {
  return way[way.length - 1];
}
