// The band map: a column for each band, rim on the left, filled from the bottom.

import type { BandsView } from '../../../worker/views/bands.ts';
import { cellOf } from '../../../worker/views/cells.ts';
import { font, type Surface } from '../../shared/Canvas.tsx';
import type { Colour } from '../../shared/palette.ts';
import type { Shading } from '../../shared/shading.ts';
import { columnOf, MANY_BANDS, place, stripsOf, type Placed, type Strip, type Use } from './band-layout.ts';
import { firstThatFits, groupLabels, stripLabels } from './cell-words.ts';
import { drawConditions, drawPlaces, drawUnusable, hatch } from './draw-zones.ts';

const TOP = 16;
const BOTTOM = 10;
const LINE = 14;
/** So little is drawn this high all the same, or a few waiting writes would never be seen. */
const THINNEST = 2;
const NARROWEST_CODED = 8;
const NARROWEST_RINGED = 5;
const NUMBERED = { narrowest: 28, lowest: 120 };
/** As the swatch `pale`. */
const PALE = 0.45;
const COLOURS: Record<Use, Colour> = {
  dead: 'dead',
  live: 'clean',
  cached: 'dirty',
  inMemory: 'dirty',
  destroyed: 'destroyed',
};

export interface BandMarks {
  lit: number[] | null;
  /** Being cleaned, and shown step by step. */
  cleaning: number | null;
  head: number;
  /** What the numbers under the bands mean, if they are to be shown. */
  codes: string | null;
  /** It takes the place of the data bands' contents. */
  shading?: Shading | null;
  /** The sector of a request that has just been refused. */
  refused?: number;
  /** The data bands have no write pointers, and the place of data that waits elsewhere is striped. */
  isSimplified?: boolean;
}

/** A strip in its place. The last one of a group has the write pointers and the rings. */
interface Row extends Strip {
  top: number;
  tall: number;
  isLast: boolean;
}

function drawColumns(surface: Surface, view: BandsView, placed: Placed, row: Row, marks: BandMarks): void {
  const { pen, palette } = surface;
  const { group, cellWidth } = placed;
  const { cells } = group;
  const { top, tall, topSectors } = row;
  const floor = top + tall;
  const litCells = marks.lit && new Set(marks.lit.map((band) => cellOf(cells, band)));
  const isSimplified = marks.isSimplified === true && group.role === 'data';
  const striped = new Path2D();
  for (let cell = 0; cell < cells.count; cell++) {
    const [x, wide] = columnOf(placed, cell);
    const fullHeight = topSectors ? (tall * group.sectors[cell]) / topSectors : tall;
    const isCleaning = marks.cleaning !== null && cellOf(cells, marks.cleaning) === cell;
    const alpha =
      litCells && (!litCells.has(cell) || view.spans.length > 0) ? (litCells.has(cell) ? 0.7 : 0.3) : 1;
    pen.globalAlpha = alpha;
    pen.fillStyle = group.statuses.at(cell)?.mark === 'free' ? palette.free : palette.empty;
    pen.fillRect(x, top, wide, tall);
    let y = floor;
    for (const use of row.uses) {
      if (group[use][cell] <= 0) continue;
      const thickness = Math.min(tall, Math.max(THINNEST, Math.round(group[use][cell] * fullHeight)));
      y = Math.max(top, y - thickness);
      pen.fillStyle = palette[use === 'live' && group.role === 'system' ? 'journal' : COLOURS[use]];
      pen.globalAlpha = use === 'inMemory' ? PALE * alpha : alpha;
      pen.fillRect(x, y, wide, thickness);
      if (use === 'cached' && alpha * (1 - group.glow[cell]) === 1 && !isCleaning)
        striped.rect(x, y, wide, thickness);
    }
    pen.globalAlpha = alpha;
    // A finished zone's pointer is at its very end, which is beyond what can be written.
    const pointer = Math.min(group.writePointer[cell], 1 - group.unusable[cell]) * fullHeight;
    // The mean pointer of many bands says little, and must not hide a sliver of data.
    const isWorthShowing = cells.perCell === 1 ? pointer >= 0 : !topSectors && pointer > 2 * THINNEST;
    if (row.isLast && !isSimplified && isWorthShowing && pointer <= tall + 0.5) {
      pen.fillStyle = palette.ink;
      pen.fillRect(x, Math.round(floor - pointer) - 1, wide, 1.5);
    }
    pen.globalAlpha = isCleaning ? 1 : alpha * group.glow[cell] * (marks.cleaning === null ? 0.9 : 0);
    pen.fillStyle = palette.sweep;
    pen.fillRect(x, top, wide, tall);
  }
  pen.globalAlpha = 1;
  if (isSimplified) hatch(surface, striped, 'dirty', 2.4);
  if (!row.isLast) return;
  if (!topSectors) drawUnusable(surface, placed, top, tall);
  pen.strokeStyle = palette.ink;
  group.statuses.forEach((status, cell) => {
    const isClosed = group.zones.at(cell)?.closed === 1 && cellWidth >= NARROWEST_RINGED;
    if (status?.mark !== 'open' && !isClosed) return;
    const [x, wide] = columnOf(placed, cell);
    pen.globalAlpha = litCells && !litCells.has(cell) ? 0.3 : 1;
    pen.lineWidth = isClosed ? 1 : 1.5;
    pen.setLineDash(isClosed ? [3, 3] : []);
    pen.strokeRect(x + 0.75, top + 0.75, wide - 1.5, tall - 1.5);
  });
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

function drawShades(
  { pen, palette }: Surface,
  placed: Placed,
  floor: number,
  shading: Shading,
  lit: number[] | null,
): void {
  const { cells } = placed.group;
  const colourOf = shading.painter(palette);
  pen.strokeStyle = palette.link;
  pen.lineWidth = 2;
  for (let cell = 0; cell < cells.count; cell++) {
    const [x, wide] = columnOf(placed, cell);
    pen.fillStyle = colourOf(shading.numberOf(cells, cell));
    pen.fillRect(x, TOP, wide, floor - TOP);
    if (lit?.some((band) => cellOf(cells, band) === cell))
      pen.strokeRect(x + 1, TOP + 1, wide - 2, floor - TOP - 2);
  }
}

function drawCodes({ pen, palette }: Surface, placed: Placed, floor: number): void {
  const { statuses } = placed.group;
  pen.textAlign = 'center';
  pen.fillStyle = palette.ink;
  pen.font = font(
    Math.min(11, placed.cellWidth * (statuses.some((each) => each?.code.length === 2) ? 0.62 : 1.1)),
  );
  statuses.forEach((status, cell) => {
    const [x, wide] = columnOf(placed, cell);
    if (status) pen.fillText(status.code, x + wide / 2, floor + 10);
  });
}

/** Where the columns are large, each has its band's number at the top. */
function drawNumbers({ pen, palette }: Surface, placed: Placed, floor: number): void {
  const { role, cells } = placed.group;
  const isLarge = placed.cellWidth >= NUMBERED.narrowest && floor - TOP >= NUMBERED.lowest;
  if (role !== 'data' || cells.perCell > 1 || !isLarge) return;
  Object.assign(pen, { font: font(12), textAlign: 'center' });
  for (let cell = 0; cell < cells.count; cell++) {
    const [[x, wide], text] = [columnOf(placed, cell), String(cells.first + cell)];
    const half = pen.measureText(text).width / 2 + 3;
    if (2 * half > wide) return;
    pen.fillStyle = palette.panel;
    pen.fillRect(x + wide / 2 - half, TOP + 5, 2 * half, 16);
    pen.fillStyle = palette.ink;
    pen.fillText(text, x + wide / 2, TOP + 17);
  }
}

function drawSpans({ pen, palette }: Surface, { spans }: BandsView, placed: Placed, floor: number): void {
  const tall = floor - TOP;
  pen.fillStyle = palette.btree;
  for (const { band, from, to } of spans) {
    const cell = cellOf(placed.group.cells, band);
    const [x, wide] = columnOf(placed, cell);
    const thickness = Math.max(THINNEST + 1, (to - from) * tall);
    if (cell >= 0) pen.fillRect(x, Math.max(TOP, floor - from * tall - thickness), wide, thickness);
  }
}

/** A large disk that is only read holds nothing to show, but its queue tells where the work is. */
function drawQueued({ pen, palette }: Surface, { queuedBands }: BandsView, placed: Placed, y: number): void {
  pen.fillStyle = palette.muted;
  for (const cell of queuedBands.map((band) => cellOf(placed.group.cells, band))) {
    if (cell < 0) continue;
    const [x, wide] = columnOf(placed, cell);
    pen.beginPath();
    pen.arc(x + wide / 2, y, 2.5, 0, 2 * Math.PI);
    pen.fill();
  }
}

export function drawBands(surface: Surface, view: BandsView, marks: BandMarks): void {
  const { pen, palette, width, height } = surface;
  const hasZones = view.groups.some(({ zones }) => zones.length > 0);
  const underneath = hasZones ? LINE : marks.codes ? 12 : 0;
  const floor = height - BOTTOM - underneath;
  for (const placed of place(view, width)) {
    const { group, left, cellWidth, labelWidth } = placed;
    const label = (texts: string[], colour: Colour, y: number): void => {
      pen.font = font(11);
      pen.textAlign = 'left';
      pen.fillStyle = palette[colour];
      pen.fillText(firstThatFits(pen, texts, labelWidth), left, y);
    };
    const isCoded = cellWidth >= NARROWEST_CODED && group.statuses.some((status) => status?.code);
    const codes = isCoded ? marks.codes : null;
    label(groupLabels(group, codes), 'muted', 10);
    const shading = group.role === 'data' && marks.shading;
    if (shading) drawShades(surface, placed, floor, shading, marks.lit);
    const strips = shading ? [] : stripsOf(view, group);
    const pitch = (floor - TOP) / strips.length;
    strips.forEach((strip, i) => {
      const { name, totalSectors, topSectors } = strip;
      const top = Math.round(TOP + i * pitch + (name ? LINE : 0));
      const row = {
        ...strip,
        top,
        tall: Math.round(TOP + (i + 1) * pitch) - top,
        isLast: i === strips.length - 1,
      };
      if (name) label(stripLabels(name, totalSectors, topSectors, group.sectors[0]), 'ink', top - 3);
      drawColumns(surface, view, placed, row, marks);
      if (row.isLast) drawConditions(surface, placed, top, floor);
    });
    if (codes) drawCodes(surface, placed, floor);
    drawSpans(surface, view, placed, floor);
    drawNumbers(surface, placed, floor);
    if (strips.length === 1 && !strips[0].name)
      drawPlaces(surface, placed, TOP, floor, marks.refused ?? null);

    if (group.bands > MANY_BANDS && group.role === 'data') drawQueued(surface, view, placed, height - 4);

    const headCell = cellOf(group.cells, marks.head);
    if (headCell < 0) continue;
    pen.fillStyle = palette.ink;
    pen.fill(new Path2D(`M${left + (headCell + 0.5) * cellWidth - 1},${floor + underneath + 2}l5,8h-10z`));
  }
}
