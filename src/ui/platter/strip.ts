// A band unrolled: each track is a row, and one turn of the platter goes from left to right.

import { clamp } from '../../core/base/units.ts';
import type { Grid } from '../../worker/platter/view.ts';
import type { Spot } from './disc.ts';
import { cellAt, cellsIn, fractionOf, mix } from './moment.ts';
import type { Box } from './pen.ts';

/** In rows: the part of a guard gap that no write reaches, and how much is shown of the next band. */
const CLEARANCE = 0.4;
export const GLIMPSE = 0.7;
/** A cell that is so many pixels wide has room for marks. */
export const ROOMY = 9;
/** How many cells fill the view of single tracks. */
const CLOSEST_CELLS = 11;

export function gapRows({ overlapTracks }: Grid): number {
  return overlapTracks > 0 ? overlapTracks + CLEARANCE : 0;
}

/** With `closeness` from 0 to 1 a strip closes in on a place: so far round the track in that row. */
interface Closing {
  closeness: number;
  row: number;
  fraction: number;
}

export class Strip {
  /** All of the band's tracks. Close up, that is more than the frame shows. */
  readonly box: Box;
  readonly pitch: number;
  readonly cellWidth: number;

  /** `next` is the band after it, if that is to be glimpsed. */
  constructor(
    readonly grid: Grid,
    readonly cells: Uint8Array,
    readonly frame: Box,
    readonly next: Uint8Array | null = null,
    private readonly closing: Closing = { closeness: 0, row: 0, fraction: 0 },
  ) {
    const { closeness, row, fraction } = closing;
    const { tracks, overlapTracks, spotsPerTrack } = grid;
    // Of a band in the persistent cache, only the part that is in use is shown.
    const rows =
      grid.role === 'cache'
        ? Math.min(tracks, Math.max(3, Math.ceil(grid.writePointer)))
        : tracks + gapRows(grid) + (next ? GLIMPSE : 0);
    // A conventional track is as wide as the write head, so fewer of them fit.
    const closeRows = Math.min(rows, overlapTracks > 0 ? 2 * overlapTracks + 3 : 2);
    const closeTurns = Math.min(
      1,
      Math.max(CLOSEST_CELLS * Math.min(1, frame.width / 600), spotsPerTrack / 4) / spotsPerTrack,
    );
    const shownRows = rows * (closeRows / rows) ** closeness;
    const shownTurns = closeTurns ** closeness;
    const top = clamp(row + (1 + overlapTracks) / 2 - shownRows / 2, 0, rows - shownRows);
    const left = clamp(fraction - shownTurns / 2, 0, 1 - shownTurns);
    const width = frame.width / shownTurns;
    this.pitch = frame.height / shownRows;
    this.cellWidth = width / spotsPerTrack;
    this.box = {
      x: frame.x - left * width,
      y: frame.y - top * this.pitch,
      width,
      height: tracks * this.pitch,
    };
  }

  holding(cells: Uint8Array): Strip {
    return new Strip(this.grid, cells, this.frame, this.next, this.closing);
  }

  /** How much of a row its track fills. Tracks that are not shingled have room between them. */
  get trackHeight(): number {
    return this.pitch * (this.grid.overlapTracks > 0 ? 1 : 0.84);
  }

  /** As wide as the write head. */
  get writtenHeight(): number {
    return this.trackHeight * (1 + this.grid.overlapTracks);
  }

  /** Some cells of one row. */
  boxOf(row: number, first: number, end: number): Box {
    const { box, pitch, cellWidth, trackHeight } = this;
    return {
      x: box.x + first * cellWidth,
      y: box.y + row * pitch,
      width: (end - first) * cellWidth,
      height: trackHeight,
    };
  }

  boxOfCells(first: number, end: number = first + 1): Box {
    const columns = this.grid.spotsPerTrack;
    const column = first % columns;
    return this.boxOf(Math.floor(first / columns), column, Math.min(columns, column + end - first));
  }

  /** A box for each row that a stretch touches. */
  boxesOf(from: number, to: number): Box[] {
    const columns = this.grid.spotsPerTrack;
    const [first, end] = cellsIn(this.grid, from, to);
    const boxes: Box[] = [];
    for (let cell = first; cell < end; cell += columns - (cell % columns))
      boxes.push(this.boxOfCells(cell, end));
    return boxes;
  }

  spotOf(track: number, fraction: number): Spot {
    return {
      x: this.box.x + fraction * this.box.width,
      y: this.box.y + (track - this.grid.firstTrack) * this.pitch,
    };
  }

  cellOf(place: number): number {
    return Math.floor(cellAt(this.grid, place) + 1e-6);
  }

  /** The place under a point of the screen, or null. */
  placeAt({ x, y }: Spot): number | null {
    const { frame, box, grid, pitch } = this;
    const isInside =
      x >= frame.x &&
      x < frame.x + frame.width &&
      y >= frame.y &&
      y < Math.min(frame.y + frame.height, box.y + box.height);
    return isInside
      ? grid.firstTrack + Math.floor((y - box.y) / pitch) + fractionOf((x - box.x) / box.width)
      : null;
  }
}

/** A ring that is `flatness` of the way to being a strip: an arc about `centre`, with its middle in the direction `angle`. */
export function unrolled(
  ring: { centre: Spot; outer: number; inner: number; angle: number },
  box: Box,
  flatness: number,
): { centre: Spot; outer: number; inner: number; angle: number; sweep: number } {
  const UP = -Math.PI / 2;
  const radius = (ring.outer + ring.inner) / 2;
  const sweep = 2 * Math.PI * (1 - flatness);
  const bent = mix(2 * Math.PI * radius, box.width, flatness) / sweep;
  const angle = mix(
    UP + 2 * Math.PI * (fractionOf((ring.angle - UP) / (2 * Math.PI) + 0.5) - 0.5),
    UP,
    Math.min(1, 1.6 * flatness),
  );
  const x = mix(ring.centre.x + radius * Math.cos(angle), box.x + box.width / 2, flatness);
  const y = mix(ring.centre.y + radius * Math.sin(angle), box.y + box.height / 2, flatness);
  const half = Math.min(bent, mix(ring.outer - ring.inner, box.height, flatness ** 2) / 2);
  const centre = { x: x - bent * Math.cos(angle), y: y - bent * Math.sin(angle) };
  return { centre, outer: bent + half, inner: bent - half, angle, sweep };
}
