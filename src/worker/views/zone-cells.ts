// What the band map shows of bands that are zones.

import type { Disk } from '../../core/disk/disk.ts';
import { CONDITION_NAMES } from '../../core/disk/zones/zone-state.ts';
import { zonesOf } from '../../core/disk/zones/zoned-disk.ts';
import type { Cells } from './cells.ts';

/** How many zones are in each condition, by its name in words. */
export type ZoneTally = Record<string, number>;

/** In the host's sectors. Only a zone that can be written at its write pointer has one here. */
export interface ZonePlace {
  start: number;
  end: number;
  pointer: number | null;
}

const WRITABLE = /empty|open|closed/;

export interface ZoneCells {
  /** One for each cell, or none if the bands are not zones. */
  zones: ZoneTally[];
  /** Only when a cell is one zone. */
  places: ZonePlace[];
  /** The share that lies beyond the zones' capacity. */
  unusable: Float32Array;
  /** The share that the drive has taken, and so has moved the write pointer for, but has not written yet. */
  inMemory: Float32Array;
}

export function zoneCells(disk: Disk, cells: Cells): ZoneCells {
  const table = disk.roleOf(cells.first) === 'data' ? zonesOf(disk) : null;
  const [unusable, inMemory] = [new Float32Array(cells.count), new Float32Array(cells.count)];
  if (!table) return { zones: [], places: [], unusable, inMemory };
  const { zoneSectors } = table.plan;
  const { queue, writeCache } = disk.controller.state;
  const unwritten = [...writeCache.segments, ...queue.filter(({ operation }) => operation === 'write')];
  const zones = Array.from({ length: cells.count }, (_, cell) => {
    const from = cells.first + cell * cells.perCell - table.firstBand;
    const to = Math.min(from + cells.perCell, cells.end - table.firstBand);
    const sectors = (to - from) * zoneSectors;
    const tally: ZoneTally = {};
    let capacity = 0;
    for (let zone = from; zone < to; zone++) {
      const [, words] = CONDITION_NAMES[table.state.condition[zone]];
      tally[words] = (tally[words] ?? 0) + 1;
      capacity += table.capacityOf(zone);
    }
    unusable[cell] = 1 - capacity / sectors;
    for (const { sector, end } of unwritten)
      inMemory[cell] +=
        Math.max(0, Math.min(end, to * zoneSectors) - Math.max(sector, from * zoneSectors)) / sectors;
    return tally;
  });
  const places = (cells.perCell === 1 ? zones : []).map((tally, cell): ZonePlace => {
    const zone = cells.first + cell - table.firstBand;
    const start = zone * zoneSectors;
    const pointer = WRITABLE.test(Object.keys(tally)[0]) ? start + table.state.writePointer[zone] : null;
    return { start, end: start + zoneSectors, pointer };
  });
  return { zones, places, unusable, inMemory };
}
