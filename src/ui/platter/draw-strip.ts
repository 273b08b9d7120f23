// The tracks of an unrolled band. Each is written as wide as the head, and the next is laid over most of it.

import type { Disc } from './disc.ts';
import { Use } from './moment.ts';
import {
  colourOf,
  faded,
  fillBox,
  forEachRun,
  icon,
  label,
  middleOf,
  outlineOf,
  type Box,
  type Sheet,
} from './pen.ts';
import { gapRows, GLIMPSE, ROOMY, unrolled, type Strip } from './strip.ts';

/** The ends of the tracks peep out from under each other by so many pixels, at most. */
export const TABS_WIDTH = 34;
/** The room to the right of a strip that its tracks' numbers need. */
export const NUMBERS_WIDTH = 42;

/** The row whose write is what lies on a cell, or −1. It is an earlier row where that has spilled over. */
function writerOf({ cells, grid }: Strip, row: number, column: number): number {
  for (let each = row; each >= Math.max(0, row - grid.overlapTracks); each--) {
    const use = each < grid.tracks ? cells[each * grid.spotsPerTrack + column] : Use.empty;
    if (use !== Use.empty && use !== Use.destroyed) return each;
  }
  return -1;
}

function drawGuardGap(sheet: Sheet, strip: Strip): void {
  const { pen, palette } = sheet;
  const { box, frame, pitch, grid, next } = strip;
  const [top, height] = [box.y + box.height, gapRows(grid) * pitch];
  pen.beginPath();
  for (let x = frame.x - height; x < frame.x + frame.width; x += 9) {
    pen.moveTo(x, top + height);
    pen.lineTo(x + height, top);
  }
  pen.lineWidth = 1;
  pen.strokeStyle = palette.dead;
  faded(sheet, 0.55, () => pen.stroke());
  if (!next) return;
  faded(sheet, 0.55, () =>
    forEachRun(next, 0, grid.spotsPerTrack, (use, first, end) =>
      fillBox(
        sheet,
        { ...strip.boxOf(0, first, end), y: top + height, height: GLIMPSE * pitch },
        colourOf(use, grid.role),
      ),
    ),
  );
}

/** Stripes stand for the bits. They run through all that one write has covered. */
function drawBits({ pen }: Sheet, strip: Strip, columns: [number, number]): void {
  const { grid, cellWidth, frame } = strip;
  const slots = cellWidth > 44 ? 9 : 5;
  pen.beginPath();
  for (let row = 0; row < grid.tracks + grid.overlapTracks; row++)
    for (let column = columns[0]; column < columns[1]; column++) {
      const { x, y, height } = strip.boxOf(row, column, column + 1);
      const writer = y > frame.y + frame.height || y + height < frame.y ? -1 : writerOf(strip, row, column);
      const bits =
        writer < 0 ? 0 : Math.imul((grid.firstTrack + writer) * 131 + column + 7, 0x9e3779b1) >>> 12;
      for (let slot = 0; slot < slots; slot++)
        if ((bits >> slot) & 1) pen.rect(x + (slot * cellWidth) / slots, y, cellWidth / slots, height);
    }
  pen.fillStyle = '#ffffff1a';
  pen.fill();
}

/** The place of data whose newer copy waits in the persistent cache. */
export function drawOutdated(sheet: Sheet, box: Box): void {
  const rim = Math.min(3, Math.max(1.5, Math.min(box.width, box.height) / 6));
  fillBox(sheet, box, 'dirty');
  if (Math.min(box.width, box.height) < 6) return;
  fillBox(
    sheet,
    { x: box.x + rim, y: box.y + rim, width: box.width - 2 * rim, height: box.height - 2 * rim },
    'dead',
  );
}

/** With `isBuffered`, what is wiped has a copy in the drive's buffer, and so is not drawn as a loss. */
export function drawStrip(sheet: Sheet, strip: Strip, isBuffered: boolean = false): void {
  const { pen } = sheet;
  const { grid, cells, box, frame, pitch, cellWidth } = strip;
  const { tracks, overlapTracks, spotsPerTrack: columns, role } = grid;
  const rows = Array.from({ length: tracks }, (_, row) => row);
  const eachRun = (visit: (use: number, row: number, first: number, end: number) => void): void =>
    rows.forEach((row) => forEachRun(cells, row, columns, (use, first, end) => visit(use, row, first, end)));
  const shown: [number, number] = [
    Math.max(0, Math.floor((frame.x - box.x) / cellWidth)),
    Math.min(columns, Math.ceil((frame.x + frame.width - box.x) / cellWidth)),
  ];
  pen.save();
  pen.clip(outlineOf(frame, 0));
  for (const row of rows) fillBox(sheet, strip.boxOf(row, 0, columns), 'empty');
  // In the order of writing: each track's spill, which the next one covers, and then the part that can be read.
  eachRun((use, row, first, end) => {
    if (use === Use.empty) return;
    const own = strip.boxOf(row, first, end);
    const spill = { ...own, y: own.y + pitch, height: overlapTracks * pitch };
    const isOutdated = use === Use.cached && role === 'data';
    // Among many small blocks, only the last tracks' spill is drawn.
    const showsSpill = pitch >= 3 && (cellWidth >= ROOMY || row >= grid.writePointer - 2);
    if (showsSpill && use !== Use.destroyed && !isOutdated && role === 'data') {
      fillBox(sheet, spill, 'panel');
      faded(sheet, 0.3, () => fillBox(sheet, spill, colourOf(use, role)));
    }
    fillBox(sheet, own, isOutdated ? 'dead' : colourOf(use, role));
    if (isBuffered && use === Use.destroyed) faded(sheet, 0.75, () => fillBox(sheet, own, 'panel'));
  });
  drawGuardGap(sheet, strip);
  if (pitch >= 44 && cellWidth >= 30 && role === 'data') drawBits(sheet, strip, shown);
  if (pitch >= 4)
    eachRun((use, row, first, end) => {
      const edge = { ...strip.boxOf(row, first, end), height: Math.min(2.5, Math.max(0.8, pitch / 20)) };
      if (use === Use.destroyed || overlapTracks === 0) return;
      faded(sheet, 0.9, () => fillBox(sheet, edge, 'panel'));
      if (use === Use.empty || role !== 'data') return;
      pen.fillStyle = '#00000017';
      for (const share of [0.06, 0.12, 0.2])
        pen.fillRect(edge.x, edge.y - pitch * share, edge.width, pitch * share);
    });
  if (cellWidth >= 9)
    faded(sheet, 0.28, () => {
      for (let column = shown[0]; column < shown[1]; column++)
        fillBox(sheet, { ...box, x: box.x + column * cellWidth, width: 1 }, 'panel');
    });
  eachRun((use, row, first, end) => {
    if (use !== Use.cached || role !== 'data') return;
    if (cellWidth >= ROOMY) drawOutdated(sheet, strip.boxOf(row, first, end));
    else fillBox(sheet, strip.boxOf(row, first, end), 'dirty');
  });
  const size = Math.min(pitch, cellWidth) * 0.75;
  for (let cell = 0; size >= 6 && !isBuffered && cell < cells.length; cell++)
    if (cells[cell] === Use.destroyed)
      icon(sheet, 'cross', middleOf(strip.boxOfCells(cell)), Math.min(size, 30), sheet.palette.panel);
  if (pitch * gapRows(grid) >= 22 && role === 'data') {
    const y = box.y + box.height + (pitch * gapRows(grid)) / 2;
    label(sheet, 'guard gap', { x: frame.x + frame.width - 8, y }, { align: 'right' });
  }
  pen.restore();
}

/** To the left of the strip each written track shows its whole width, as the tiles do at the edge of a roof. */
export function drawTabs(sheet: Sheet, strip: Strip): void {
  const { pen, palette } = sheet;
  const { grid, cells, frame, writtenHeight } = strip;
  if (grid.overlapTracks === 0 || grid.role !== 'data' || grid.tracks > 16 || strip.pitch < 6) return;
  for (let row = 0; row < grid.tracks; row++) {
    const use = cells[row * grid.spotsPerTrack];
    const width = (TABS_WIDTH * (grid.tracks - row)) / grid.tracks;
    const tab = { x: frame.x - width, y: strip.boxOf(row, 0, 1).y, width, height: writtenHeight };
    if (use === Use.empty || use === Use.destroyed) continue;
    fillBox(sheet, tab, colourOf(use, grid.role));
    pen.strokeStyle = palette.panel;
    pen.lineWidth = 1;
    pen.stroke(new Path2D(`M${frame.x},${tab.y + 0.5}H${tab.x}v${tab.height}H${frame.x}`));
  }
}

/** Where they fit, to the right of the strip. */
export function drawTrackNumbers(sheet: Sheet, strip: Strip): void {
  const { grid, frame } = strip;
  const x = frame.x + frame.width + NUMBERS_WIDTH / 2;
  if (x + NUMBERS_WIDTH / 2 > sheet.width + 1 || strip.pitch < 14 || grid.firstTrack + grid.tracks > 1000)
    return;
  label(sheet, 'track', { x, y: frame.y - 10 }, { align: 'center' });
  for (let row = 0; row < grid.tracks; row++)
    label(
      sheet,
      String(grid.firstTrack + row),
      { x, y: middleOf(strip.boxOf(row, 0, 1)).y },
      { align: 'center' },
    );
}

/** A band on its way from the platter to its strip. `turn` is how the platter stood when it set out. */
export function drawUnrolling(
  { pen, palette }: Sheet,
  disc: Disc,
  strip: Strip,
  turn: number,
  flatness: number,
): void {
  const { grid, cells } = strip;
  const { outer, inner } = disc.ringOf(grid.firstTrack);
  const angle = disc.angleOf(outer, 0.5 + disc.turn - turn);
  const arc = unrolled({ centre: disc, outer, inner, angle }, strip.box, flatness);
  const pitch = (arc.outer - arc.inner) / grid.tracks;
  const angleOf = (column: number): number => arc.angle + arc.sweep * (column / grid.spotsPerTrack - 0.5);
  pen.lineWidth = pitch > 3 ? pitch - 0.8 : pitch + 0.3;
  for (let row = 0; row < grid.tracks; row++)
    forEachRun(cells, row, grid.spotsPerTrack, (use, first, end) => {
      pen.beginPath();
      pen.arc(arc.centre.x, arc.centre.y, arc.outer - (row + 0.5) * pitch, angleOf(first), angleOf(end));
      pen.strokeStyle = palette[colourOf(use, grid.role)];
      pen.stroke();
    });
}
