// The cache's bucket grid.

import { interpolateRgb } from 'd3-interpolate';
import { BucketUse, type BucketsView } from '../../worker/bcache/buckets.ts';
import { cellOf } from '../../worker/views/cells.ts';
import { font, type Surface } from '../shared/Canvas.tsx';
import { boxOf, gridOf } from '../shared/grid.ts';
import type { Colour } from '../shared/palette.ts';
import type { Shading } from '../shared/shading.ts';

export const COLOURINGS = ['state', 'generation', 'priority', 'live share'] as const;
export type Colouring = (typeof COLOURINGS)[number];

const COLOUR_OF_USE: Record<BucketUse, Colour> = {
  [BucketUse.Empty]: 'empty',
  [BucketUse.Clean]: 'clean',
  [BucketUse.Dirty]: 'dirty',
  [BucketUse.Incoming]: 'incoming',
  [BucketUse.Free]: 'free',
  [BucketUse.Journal]: 'journal',
  [BucketUse.Btree]: 'btree',
  [BucketUse.Open]: 'panel',
  [BucketUse.Unknown]: 'unknown',
};

export function generationRange(view: BucketsView): [number, number] {
  return [view.gen.reduce((a, b) => Math.min(a, b)), view.gen.reduce((a, b) => Math.max(a, b))];
}

/** A cell's place on the scale, or null if it has none. */
function scaleOf(view: BucketsView, colouring: Colouring | Shading): (cell: number) => number | null {
  if (typeof colouring === 'object') return (cell) => colouring.numberOf(view.cells, cell);
  const [low, high] = generationRange(view);
  // A few buckets are reused far more often than the rest, so the scale is a square root.
  if (colouring === 'generation') return (cell) => Math.sqrt((view.gen[cell] - low) / (high - low || 1));
  if (colouring === 'priority')
    return (cell) => (view.age[cell] < 0 ? null : 1 - view.age[cell] / (view.oldestAge || 1));
  return (cell) => (view.age[cell] < 0 ? null : view.live[cell]);
}

export function drawBuckets(
  surface: Surface,
  view: BucketsView,
  colouring: Colouring | Shading,
  lit: number[] | null,
): void {
  const { pen, palette } = surface;
  const { cells } = view;
  const grid = gridOf(surface, cells.count);
  const ring = (cell: number, colour: string): void => {
    const [x, y, width, height] = boxOf(grid, cell);
    pen.strokeStyle = colour;
    pen.lineWidth = 2;
    pen.strokeRect(x + 1, y + 1, width - 2, height - 2);
  };
  const scale = scaleOf(view, colouring);
  const shade =
    typeof colouring === 'object'
      ? colouring.painter(palette)
      : interpolateRgb(palette['scale-low'], palette['scale-high']);
  const litCells = lit && new Set(lit.map((bucket) => cellOf(cells, bucket)));
  const isLabelled = view.areContentsKnown && cells.perCell === 1 && grid.width > 36 && grid.height > 30;
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';

  for (let cell = 0; cell < cells.count; cell++) {
    const [x, y, width, height] = boxOf(grid, cell);
    const value = colouring === 'state' ? null : scale(cell);
    // On a scale, a dimmed cell would look like a low value, so there the lit ones get a ring.
    pen.globalAlpha = colouring === 'state' && litCells && !litCells.has(cell) ? 0.22 : 1;
    pen.fillStyle =
      colouring === 'state'
        ? palette[COLOUR_OF_USE[view.use[cell] as BucketUse]]
        : value === null
          ? palette.inset
          : shade(value);
    pen.fillRect(x, y, width, height);
    if (colouring === 'state' && view.unmarked[cell] > 0) {
      pen.fillStyle = palette.sweep;
      pen.fillRect(x, y, width, Math.ceil(height * view.unmarked[cell]));
    }
    if (view.use[cell] === BucketUse.Unknown && width >= 7) {
      pen.fillStyle = palette.ink;
      pen.font = font(Math.min(20, height - 1));
      pen.fillText('?', x + width / 2, y + height / 2 + 1);
    }
    if (view.use[cell] === BucketUse.Open) ring(cell, palette.ink);
    if (colouring !== 'state' && litCells?.has(cell)) ring(cell, palette.link);
    if (isLabelled) {
      pen.fillStyle = palette.panel;
      pen.fillRect(x + width / 2 - 16, y + height / 2 - 12, 32, 24);
      pen.fillStyle = palette.ink;
      pen.font = font(10, 600);
      pen.fillText(String(cells.first + cell), x + width / 2, y + height / 2 - 5, 31);
      pen.font = font(9);
      pen.fillText(`gen ${view.gen[cell]}`, x + width / 2, y + height / 2 + 6, 31);
    } else if (view.glow[cell] > 0) {
      pen.globalAlpha *= view.glow[cell];
      pen.fillStyle = palette.ink;
      pen.beginPath();
      pen.arc(x + width / 2, y + height / 2, Math.min(width, height) / 4, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}
