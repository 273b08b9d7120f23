// The maps on which requests travel. Columns count from the host, and rows from the top.

import { frontOf, type DiskSettings } from '../../core/disk/settings.ts';
import type { Tale } from './guide.ts';
import type { Link, Station, StationId, TripMap } from './trip.ts';

type Named = [id: StationId, title: string];

/** Stations in a line, each linked to the next. */
export function lineOf(named: Named[], column: number, row: number, device?: string): TripMap {
  return {
    stations: named.map(([id, title], i): Station => ({ id, title, column: column + i, row, device })),
    links: named.slice(1).map(([id], i): Link => [named[i][0], id]),
  };
}

/** Links to stations that this system does not have are left out. */
export function joined(parts: TripMap[], links: Link[]): TripMap {
  const stations = parts.flatMap((part) => part.stations);
  const exists = (id: StationId): boolean => stations.some((station) => station.id === id);
  return {
    stations,
    links: [...parts.flatMap((part) => part.links), ...links.filter((link) => link.every(exists))],
  };
}

interface Tiers {
  isRead: boolean;
  decision: string;
  /** The stations that a write passes on the upper road. */
  upper: Named[];
  upperDevice: string;
  mover: string | null;
  drive: TripMap | null;
}

/** The road forks: up to the SSD, or down to the drive, which starts in column 2 of row 2. A read forks at the btree. */
export function twoTiers({ isRead, decision, upper, upperDevice, mover, drive }: Tiers): TripMap {
  const middle: Named[] = isRead ? [['btree', 'Btree']] : mover ? [['mover', mover]] : [];
  const fork = isRead ? 'btree' : 'decision';
  const above = isRead ? upper.filter(([id]) => id === 'bucket') : upper;
  return joined(
    [
      lineOf(
        [
          ['host', 'Host'],
          ['decision', decision],
        ],
        0,
        1,
      ),
      lineOf(middle, 2, 1),
      lineOf(above, 2, 0, upperDevice),
      ...(drive ? [drive] : []),
    ],
    [
      [fork, above.at(0)?.[0] ?? 'bucket'],
      [fork, 'queue'],
      isRead ? ['decision', 'btree'] : ['bucket', 'mover'],
      ['mover', 'queue'],
    ],
  );
}

function stages(settings: DiskSettings): boolean {
  return ['persistent-cache', 'set-associative', 'host-aware'].includes(frontOf(settings));
}

/** Where there are several kinds of drive, it has the stations of any of them. */
export function driveMap(
  tale: Tale,
  column: number,
  row: number,
  kinds: DiskSettings[] = [tale.scenario.disk],
): TripMap {
  const isRead = tale.request.operation === 'read';
  const named: [StationId, string][] = [['queue', 'Queue']];
  if (
    kinds.some((each) => each.write_cache_size > 0 || (isRead && each.read_cache_size + each.read_ahead > 0))
  )
    named.push(['memory', isRead ? 'Memory' : 'Write cache']);
  if (kinds.some(stages)) named.push(['staging', 'Persistent cache']);
  named.push(['band', kinds.every(({ kind }) => kind === 'conventional') ? 'Tracks' : 'Band']);
  return lineOf(named, column, row, 'Hard drive');
}
