// The band map: the bands from rim to hub, in groups by what they are for.

import type { BandRole, BandStatus, Disk, Gauge, SectorRange } from '../../core/disk/disk.ts';
import { zonesOf } from '../../core/disk/zones/zoned-disk.ts';
import { cellsOf, type Cells, type Window } from './cells.ts';
import { zoneCells, type ZoneCells } from './zone-cells.ts';

const MOST_CELLS: Record<BandRole, number> = { system: 2, cache: 24, data: 160 };
const MOST_QUEUED = 32;

/** Each array but `sectors` has a share of the cell's size. */
export interface BandGroup extends ZoneCells {
  role: BandRole;
  /** On a conventional disk the “bands” are only equal parts of it. */
  isConventional: boolean;
  first: number;
  bands: number;
  cells: Cells;
  sectors: Float64Array;
  live: Float32Array;
  cached: Float32Array;
  dead: Float32Array;
  destroyed: Float32Array;
  /** Only when a cell is one band. */
  statuses: (BandStatus | null)[];
  /** −1 for tracks that are not shingled. */
  writePointer: Float32Array;
  /** From 1 down to 0, after a cleaning. */
  glow: Float32Array;
}

export interface BandsView {
  groups: BandGroup[];
  /** The selected file's blocks, as shares of their bands. */
  spans: { band: number; from: number; to: number }[];
  headBand: number;
  /** The bands that the commands in the drive's queue are for. */
  queuedBands: number[];
  gauges: Gauge[];
}

function groupOf(
  disk: Disk,
  first: number,
  end: number,
  window: Window,
  glowOf: (band: number) => number,
): BandGroup {
  const { platter } = disk;
  const role = disk.roleOf(first);
  const cells = cellsOf(first, end, role === 'data' ? window : [0, 1], MOST_CELLS[role]);
  const [live, cached, dead, destroyed, writePointer, glow] = Array.from(
    { length: 6 },
    () => new Float32Array(cells.count),
  );
  const sizes = new Float64Array(cells.count);
  for (let cell = 0; cell < cells.count; cell++) {
    const from = cells.first + cell * cells.perCell;
    const to = Math.min(from + cells.perCell, cells.end);
    const sectors = platter.geometry.bandStart(to) - platter.geometry.bandStart(from);
    sizes[cell] = sectors;
    for (let band = from; band < to; band++) {
      const usage = disk.usageOf(band);
      live[cell] += usage.live / sectors;
      cached[cell] += usage.cached / sectors;
      dead[cell] += usage.dead / sectors;
      destroyed[cell] += usage.destroyed / sectors;
      writePointer[cell] += usage.writePointer / sectors;
      glow[cell] = Math.max(glow[cell], glowOf(band));
    }
    if (platter.overlapOf(from) === 0) writePointer[cell] = -1;
  }
  const statuses = Array.from({ length: cells.perCell === 1 ? cells.count : 0 }, (_, cell) =>
    disk.statusOf(cells.first + cell),
  );
  return {
    role,
    isConventional: role === 'data' && platter.overlapOf(end - 1) === 0 && !zonesOf(disk),
    first,
    bands: end - first,
    cells,
    sectors: sizes,
    ...zoneCells(disk, cells),
    statuses,
    live,
    cached,
    dead,
    destroyed,
    writePointer,
    glow,
  };
}

export function headBandOf({ platter }: Disk): number {
  return Math.min(
    platter.geometry.bands - 1,
    platter.geometry.bandOf(Math.max(0, platter.state.head.nextSector - 1)),
  );
}

export function bandsView(
  disk: Disk,
  window: Window,
  glowOf: (band: number) => number,
  lit: SectorRange[] = [],
): BandsView {
  const { geometry } = disk.platter;
  const { bands } = geometry;
  const groups: BandGroup[] = [];
  for (let first = 0, end = 1; first < bands; first = end++) {
    // The data bands come last.
    if (disk.roleOf(first) === 'data') end = bands;
    while (end < bands && disk.roleOf(end) === disk.roleOf(first)) end++;
    groups.push(groupOf(disk, first, end, window, glowOf));
  }
  const spans = lit.map(([start, end]) => {
    const band = geometry.bandOf(start);
    const [from, to] = [start, end].map(
      (sector) => (sector - geometry.bandStart(band)) / geometry.bandSectors(band),
    );
    return { band, from, to };
  });
  const homes = disk.controller.state.queue.slice(0, MOST_QUEUED).map(({ sector }) => disk.homeOf(sector));
  const queuedBands = homes.filter((home) => home >= 0).map((home) => geometry.bandOf(home));
  return { groups, spans, headBand: headBandOf(disk), queuedBands, gauges: disk.gauges() };
}
