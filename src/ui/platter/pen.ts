// Small things that all parts of the picture draw.

import type { BandRole } from '../../core/disk/disk.ts';
import { font, type Surface as Sheet } from '../shared/Canvas.tsx';
import type { Colour } from '../shared/palette.ts';
import type { Spot } from './disc.ts';
import { mix, Use } from './moment.ts';

export type { Sheet };

export interface Box extends Spot {
  width: number;
  height: number;
}

export function mixBoxes(a: Box, b: Box, share: number): Box {
  const [x, y, width, height] = (['x', 'y', 'width', 'height'] as const).map((side) =>
    mix(a[side], b[side], share),
  );
  return { x, y, width, height };
}

export function middleOf({ x, y, width, height }: Box): Spot {
  return { x: x + width / 2, y: y + height / 2 };
}

export function colourOf(use: number, role: BandRole): Colour {
  if (use === Use.live) return role === 'system' ? 'journal' : 'clean';
  return use === Use.cached
    ? 'dirty'
    : use === Use.dead
      ? 'dead'
      : use === Use.destroyed
        ? 'destroyed'
        : 'empty';
}

/** Visits each run of equal cells in one row of a grid. */
export function forEachRun(
  cells: Uint8Array,
  row: number,
  columns: number,
  visit: (use: number, first: number, end: number) => void,
): void {
  for (let first = 0, end = 1; first < columns; first = end++) {
    const use = cells[row * columns + first];
    while (end < columns && cells[row * columns + end] === use) end++;
    visit(use, first, end);
  }
}

/** Draws something paler than it would be. */
export function faded({ pen }: Sheet, alpha: number, draw: () => void): void {
  if (alpha <= 0.01) return;
  pen.save();
  pen.globalAlpha *= Math.min(1, alpha);
  draw();
  pen.restore();
}

export function fillBox({ pen, palette }: Sheet, { x, y, width, height }: Box, colour: Colour): void {
  pen.fillStyle = palette[colour];
  pen.fillRect(x, y, width, height);
}

/** A line with a rim in the panel's colour, so that it shows on any ground. */
export function stroke(
  { pen, palette }: Sheet,
  path: Path2D,
  colour: Colour,
  width: number,
  dashes: number[] = [],
): void {
  pen.lineJoin = pen.lineCap = 'round';
  pen.strokeStyle = palette.panel;
  pen.lineWidth = width + 2;
  pen.stroke(path);
  pen.setLineDash(dashes);
  pen.strokeStyle = palette[colour];
  pen.lineWidth = width;
  pen.stroke(path);
  pen.setLineDash([]);
  pen.lineCap = 'butt';
}

export function outlineOf({ x, y, width, height }: Box, radius: number = 2): Path2D {
  const path = new Path2D();
  path.roundRect(x, y, width, height, radius);
  return path;
}

export function circleOf({ x, y }: Spot, radius: number): Path2D {
  const path = new Path2D();
  path.arc(x, y, Math.max(0, radius), 0, 2 * Math.PI);
  return path;
}

export function fill({ pen, palette }: Sheet, path: Path2D, colour: Colour): void {
  pen.fillStyle = palette[colour];
  pen.fill(path);
}

/** It leaves and arrives upright, or with `isLevel` level. */
export function arrow(
  sheet: Sheet,
  from: Spot,
  to: Spot,
  colour: Colour,
  width: number,
  isLevel: boolean = false,
): void {
  const tip = 5 + 2 * width;
  const [dx, dy] = isLevel ? [Math.sign(to.x - from.x) * tip, 0] : [0, Math.sign(to.y - from.y) * tip];
  const [x, y] = [to.x - dx, to.y - dy];
  const [midX, midY] = [(from.x + x) / 2, (from.y + y) / 2];
  const bends = isLevel ? `${midX},${from.y} ${midX},${y}` : `${from.x},${midY} ${x},${midY}`;
  const head = new Path2D(
    `M${to.x},${to.y}L${x - dy * 0.6},${y + dx * 0.6}L${x + dy * 0.6},${y - dx * 0.6}z`,
  );
  stroke(sheet, head, colour, 1);
  stroke(sheet, new Path2D(`M${from.x},${from.y}C${bends} ${x},${y}`), colour, width);
  fill(sheet, head, colour);
}

export function label(
  { pen, palette }: Sheet,
  text: string,
  { x, y }: Spot,
  {
    align = 'left',
    colour = 'muted',
    size = 12,
    room,
  }: { align?: CanvasTextAlign; colour?: Colour; size?: number; room?: number } = {},
): void {
  pen.font = font(size, colour === 'muted' ? 400 : 600);
  pen.textAlign = align;
  pen.textBaseline = 'middle';
  pen.fillStyle = palette[colour];
  pen.fillText(text, x, y, room);
}

const ICONS = {
  pencil: 'M-6 6l1-4 7.5-7.5 3 3L-2 5zM1-4l3 3',
  eye: 'M-7 0q7-8.5 14 0q-7 8.5-14 0M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0',
  cross: 'M-4.5-4.5l9 9M4.5-4.5l-9 9',
};

export function icon(
  { pen }: Sheet,
  name: keyof typeof ICONS,
  { x, y }: Spot,
  size: number,
  style: string,
): void {
  pen.save();
  pen.translate(x, y);
  pen.scale(size / 16, size / 16);
  pen.lineJoin = pen.lineCap = 'round';
  pen.lineWidth = name === 'cross' ? 2.2 : 1.6;
  pen.strokeStyle = style;
  pen.stroke(new Path2D(ICONS[name]));
  pen.restore();
}
