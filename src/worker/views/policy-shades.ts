// A policy's numbers for the buckets or the bands, cut into the cells of the map that they colour.

import type { PolicyColours } from '../../core/run/policy-state.ts';
import { cellsOf, type Cells } from './cells.ts';
import type { PanelOptions } from './options.ts';

const MOST_CELLS = 4096;

export interface Shade extends Pick<PolicyColours, 'name' | 'help' | 'per' | 'disk'> {
  cells: Cells;
  /** The highest finite number of each cell, or NaN if it has none. */
  values: Float64Array;
}

function shadeOf({ name, help, per, disk, at }: PolicyColours, cells: Cells): Shade {
  const values = new Float64Array(cells.count).fill(NaN);
  for (let item = cells.first; item < cells.end; item++) {
    const [cell, value] = [Math.floor((item - cells.first) / cells.perCell), at(item)];
    if (Number.isFinite(value) && !(value <= values[cell])) values[cell] = value;
  }
  return { name, help, per, disk, cells, values };
}

/** `bandCells` are those of the band panel. A system without that panel shows the bands of all its disks, whole. */
export function shadesOf(all: PolicyColours[], options: PanelOptions, bandCells: Cells | null): Shade[] {
  const wanted = all.filter(
    ({ name, per, disk }) =>
      options.shadeBy?.[per] === name && (per === 'bucket' || !bandCells || disk === options.disk),
  );
  const shades = wanted.map((each) =>
    each.per === 'bucket'
      ? shadeOf(each, cellsOf(0, each.length, options.buckets, MOST_CELLS))
      : shadeOf(each, bandCells ?? cellsOf(0, each.length, [0, 1], MOST_CELLS)),
  );
  // Several parts can each have the array for one map. The first one in which its numbers differ is shown.
  const varied = shades.filter(({ values }) => values.some((value) => !Object.is(value, values[0])));
  return shades.filter(
    (shade) =>
      [...varied, ...shades].find(({ per, disk }) => per === shade.per && disk === shade.disk) === shade,
  );
}
