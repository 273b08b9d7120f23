// Maps that show many items in few cells.

/** The visible part of a map, as shares of the whole. */
export type Window = [from: number, to: number];

/** How a window onto a row of items is cut into cells. Far out, a cell stands for several items. */
export interface Cells {
  first: number;
  end: number;
  perCell: number;
  count: number;
}

export function cellsOf(first: number, end: number, [from, to]: Window, mostCells: number): Cells {
  const items = end - first;
  const shown = Math.max(1, Math.round(items * (to - from)));
  const start = first + Math.min(Math.round(items * from), items - shown);
  const perCell = Math.ceil(shown / mostCells);
  return { first: start, end: start + shown, perCell, count: Math.ceil(shown / perCell) };
}

/** The cell that holds an item, or −1. */
export function cellOf({ first, end, perCell }: Cells, item: number): number {
  return item >= first && item < end ? Math.floor((item - first) / perCell) : -1;
}
