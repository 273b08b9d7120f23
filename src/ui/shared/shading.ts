// A map of buckets or bands in the colours of a number that the user's policy keeps for each.

import { interpolateRgb } from 'd3-interpolate';
import { formatCount } from '../../core/base/units.ts';
import { cellOf, type Cells } from '../../worker/views/cells.ts';
import type { Shade } from '../../worker/views/policy-shades.ts';
import { setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';
import type { Table } from './DataTable.tsx';
import type { LegendItem } from './Legend.tsx';
import type { Palette } from './palette.ts';

export function showNumber(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return '–';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  return Math.abs(value) >= 1000 ? formatCount(Math.round(value)) : String(Number(value.toPrecision(3)));
}

/** The lowest and the highest, leaving out NaN. Both are NaN if nothing is left. */
export function rangeOf(values: Iterable<number>): [low: number, high: number] {
  let [low, high] = [NaN, NaN];
  for (const value of values)
    if (!Number.isNaN(value)) [low, high] = [value > low ? low : value, value < high ? high : value];
  return [low, high];
}

export class Shading {
  readonly name: string;
  private readonly low: number;
  private readonly high: number;

  /** One for each disk that the map shows. They share a scale. */
  constructor(private readonly shades: Shade[]) {
    this.name = shades[0].name;
    [this.low, this.high] = rangeOf(shades.flatMap(({ values }) => rangeOf(values)));
  }

  /** The highest number of the items in one cell of a map. Without a disk, it is of the only one. */
  numberOf({ first, end, perCell }: Cells, cell: number, disk?: number): number {
    const shade = this.shades.find((each) => disk === undefined || each.disk === disk);
    const from = first + cell * perCell;
    const [start, last] = [from, Math.min(end, from + perCell) - 1].map((item) =>
      shade ? cellOf(shade.cells, item) : -1,
    );
    return shade && start >= 0 ? rangeOf(shade.values.subarray(start, last + 1))[1] : NaN;
  }

  /** Gives the colour for a number. */
  painter(palette: Palette): (value: number) => string {
    const shade = interpolateRgb(palette['scale-low'], palette['scale-high']);
    return (value) =>
      Number.isNaN(value) ? palette.inset : shade((value - this.low) / (this.high - this.low || 1));
  }

  /** A line for the tooltip of an item. */
  describe(item: number | null, disk?: number): string {
    const value =
      item === null ? NaN : this.numberOf({ first: item, end: item + 1, perCell: 1, count: 1 }, 0, disk);
    return Number.isNaN(value) ? '' : `\n${this.name}: ${showNumber(value)}`;
  }

  /** A map's table with one more column. The rows of `cells` are its last. */
  addedTo(table: Table, cells: Cells, disk?: number): Table {
    const before = table.rows.length - cells.count;
    const rows = table.rows.map((row, i) => [
      ...row,
      i < before ? '' : showNumber(this.numberOf(cells, i - before, disk)),
    ]);
    return { ...table, heads: [...table.heads, `Your array ${this.name}`], rows };
  }

  get legend(): LegendItem[] {
    const [{ help, cells }] = this.shades;
    const highest = cells.perCell > 1 ? '; a cell shows its highest' : '';
    const [low, high] = [this.low, this.high].map(showNumber);
    const label = `your array ${this.name}: ${this.low < this.high ? `${low} to ${high}${highest}` : `${low} everywhere`}`;
    const hasGaps = this.shades.some(({ values }) => values.some(Number.isNaN));
    return [
      { label, colour: 'scale-low', to: 'scale-high', help },
      ...(hasGaps ? [{ label: 'no finite number', colour: 'inset' }] : []),
    ];
  }
}

export function shadeBy(per: Shade['per'], name: string | undefined): void {
  setView({ shadeBy: { ...usePage.getState().view.shadeBy, [per]: name } });
}

/** The names that a map can be coloured by, and its colours if one of them is chosen. */
export function useShading(per: Shade['per']): { names: string[]; shading: Shading | null } {
  const { colourings, shades } = useRun(({ frame }) => frame.policy);
  const own = shades.filter((shade) => shade.per === per);
  return {
    names: [...new Set(colourings.filter((each) => each.per === per).map(({ name }) => name))],
    shading: own.length > 0 ? new Shading(own) : null,
  };
}
