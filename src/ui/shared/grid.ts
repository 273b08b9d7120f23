// Cells that fill a box, down each column and then to the right, so that zooming is along one axis.

import type { Point } from './Canvas.tsx';
import type { Size } from './use-size.ts';

export interface Grid extends Size {
  rows: number;
}

export type Box = [x: number, y: number, width: number, height: number];

export function gridOf({ width, height }: Size, count: number): Grid {
  const rows = Math.max(1, Math.round(Math.sqrt((count * height) / width)));
  return { rows, width: width / Math.ceil(count / rows), height: height / rows };
}

export function boxOf(grid: Grid, cell: number): Box {
  const gap = grid.height > 24 ? 2 : grid.height > 4 ? 1 : 0;
  const [column, row] = [Math.floor(cell / grid.rows), cell % grid.rows];
  const [x, y] = [Math.round(column * grid.width), Math.round(row * grid.height)];
  return [
    x,
    y,
    Math.round((column + 1) * grid.width) - x - gap,
    Math.round((row + 1) * grid.height) - y - gap,
  ];
}

/** The first item of the cell at a point. */
export function itemAt(
  point: Point,
  cells: { first: number; perCell: number; count: number },
): number | null {
  const grid = gridOf(point, cells.count);
  const cell =
    Math.floor(point.x / grid.width) * grid.rows + Math.min(grid.rows - 1, Math.floor(point.y / grid.height));
  return cell < cells.count ? cells.first + cell * cells.perCell : null;
}
