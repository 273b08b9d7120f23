// The inside of the opened leaf: a strip of all its keys with the window on it, and its bsets, the newest on top.
// Each key in view casts a shadow down the rows, and what lies in that shadow is covered.

import type { PointerEvent, ReactElement } from 'react';
import { formatCount, plural } from '../../../core/base/units.ts';
import type { BsetRow, OpenedTree } from '../../../worker/bcache/opened-tree.ts';
import { css } from '../../shared/palette.ts';
import { fitting, Label, STATE_COLOURS, tint, type Box } from './glyphs.tsx';
import { KEY_HEIGHT, STRIP_HEIGHT, type AddressLine, type TreeLayout } from './tree-layout.ts';

const TALLEST_ROW = 48;

/** The rows stand on the keys, so that a new bset is laid on top. */
export function rowPlace(layout: TreeLayout, row: number, rows: number): { y: number; height: number } {
  const step = Math.min(TALLEST_ROW, layout.rowsHeight / rows);
  return { y: layout.rowsY + layout.rowsHeight - (rows - row) * step, height: step - Math.max(2, step / 5) };
}

export function keyCountOf({ levels }: OpenedTree): number {
  const { boxes, opened } = levels[levels.length - 1];
  return boxes[opened].keys;
}

/** The window's left and right edge on the strip. */
export function windowEdges(tree: OpenedTree, { left, right }: TreeLayout): [number, number] {
  const xOf = (rank: number): number => left + ((right - left) * rank) / Math.max(1, keyCountOf(tree));
  const from = xOf(tree.window.first);
  return [from, tree.keys.length > 0 ? Math.max(from + 3, xOf(tree.window.first + tree.keys.length)) : right];
}

function rowName({ first, last, isOpen }: BsetRow, width: number): string {
  if (isOpen) return 'open bset';
  return first === last ? `bset ${first}` : fitting(width, `bsets ${first}–${last}`, `${first}–${last}`);
}

/** How far across its own element a pointer is, from 0 to 1. */
function shareOf({ currentTarget, clientX }: PointerEvent<SVGElement>): number {
  const { left, width } = currentTarget.getBoundingClientRect();
  return Math.min(0.9999, Math.max(0, (clientX - left) / width));
}

export interface LeafHandlers {
  onCentre(position: number): void;
  onLookUp(position: number): void;
}

interface Props {
  tree: OpenedTree;
  layout: TreeLayout;
  line: AddressLine;
  /** The leaf's box in the tree above. */
  box: Box;
  handlers?: LeafHandlers;
}

function Strip({ tree, layout, handlers }: Omit<Props, 'line' | 'box'>): ReactElement {
  const { left, right, stripY } = layout;
  const rowsY = rowPlace(layout, 0, tree.rows.length).y;
  const { strip } = tree;
  const [from, to] = windowEdges(tree, layout);
  const cell = (right - left) / strip.length;
  const drag = (event: PointerEvent<SVGElement>): void => {
    if (event.buttons !== 1 || strip.length === 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    handlers?.onCentre(strip[Math.floor(shareOf(event) * strip.length)].start);
  };
  return (
    <>
      <Label x={left - 6} y={stripY + STRIP_HEIGHT / 2} textAnchor="end" className="muted">
        {tree.coveredKeys > 0 ? 'uncovered' : 'all keys'}
      </Label>
      {strip.map(({ state }, i) => (
        <rect
          key={i}
          x={left + i * cell}
          y={stripY}
          width={cell - (cell > 3 ? 1 : 0)}
          height={STRIP_HEIGHT}
          fill={css(STATE_COLOURS[state])}
          opacity={0.6}
        />
      ))}
      <path
        className="lens"
        d={`M${from},${stripY + STRIP_HEIGHT + 2}H${to}L${right},${rowsY - 1}H${left}z`}
      />
      <rect className="window" x={from} y={stripY - 2} width={to - from} height={STRIP_HEIGHT + 4} rx={2} />
      {handlers && (
        <rect
          className="handle"
          data-testid="leaf-strip"
          {...{ x: left, y: stripY - 8, width: right - left, height: STRIP_HEIGHT + 16 }}
          onPointerDown={drag}
          onPointerMove={drag}
        />
      )}
    </>
  );
}

export function LeafRows({ tree, layout, line, box, handlers }: Props): ReactElement {
  const { width, left, right, leafY, rowsY, rowsHeight, keysY } = layout;
  const { rows, keys, coveredKeys, window } = tree;
  const total = keyCountOf(tree);
  const part =
    keys.length < total
      ? `keys ${formatCount(window.first + 1)} to ${formatCount(window.first + keys.length)} of ${formatCount(total)}`
      : plural(total + coveredKeys, 'key') +
        (coveredKeys > 0 ? `, ${formatCount(coveredKeys)} of them covered` : '');
  const bars = rows.flatMap((row, i) =>
    row.bars.map(({ start, end, state }) => {
      const x = line.xOf(start);
      const seam = Math.min(1, (line.xOf(end) - x) / 6);
      const place = { ...rowPlace(layout, i, rows.length), x: x + seam, width: line.xOf(end) - x - 2 * seam };
      return { place, state, id: `${row.isOpen ? 'open' : row.last} ${start} ${end} ${state}` };
    }),
  );
  const foot = box.y + box.height;
  // The heading keeps out of the lookup's way, which leads through the window.
  const middle = windowEdges(tree, layout).reduce((from, to) => (from + to) / 2);
  const isLeft = middle < width / 2;
  return (
    <>
      <path d={`M${box.x},${foot}h${box.width}L${width - 8},${leafY}H8z`} fill={tint('btree', 22)} />
      <rect
        className="leaf"
        x={1}
        y={leafY}
        width={width - 2}
        height={keysY + KEY_HEIGHT + 2 - leafY}
        rx={7}
      />
      <Label x={isLeft ? right : 8} y={leafY + 10} textAnchor={isLeft ? 'end' : 'start'} className="muted">
        {fitting(
          isLeft ? right - middle - 8 : middle - 16,
          `Inside the leaf: ${part}`,
          part,
          plural(total, 'key'),
        )}
      </Label>
      <Strip tree={tree} layout={layout} handlers={handlers} />
      {rows.map((row, i) => {
        const { y, height } = rowPlace(layout, i, rows.length);
        return (
          <g key={i}>
            <rect
              className="shelf"
              data-open={row.isOpen}
              x={left}
              y={y}
              width={right - left}
              height={height}
              rx={2}
            />
            <Label x={left - 6} y={y + height / 2} textAnchor="end" className="muted">
              {rowName(row, left - 8)}
            </Label>
          </g>
        );
      })}
      {bars.map(
        ({ place, state }, i) =>
          state !== 'covered' && (
            <rect
              key={i}
              {...place}
              height={keysY - place.y}
              fill={css(STATE_COLOURS[state])}
              opacity={0.17}
            />
          ),
      )}
      {bars.map(({ place, state, id }, i) => (
        <g key={`${id} ${i}`} className="bar" data-state={state}>
          <rect {...place} rx={2} fill={css(STATE_COLOURS[state])} />
          {state === 'covered' && place.width > 8 && (
            <path
              d={`M${place.x},${place.y}l${place.width},${place.height}m0,${-place.height}l${-place.width},${place.height}`}
            />
          )}
        </g>
      ))}
      <Label x={left - 6} y={keysY + 11} textAnchor="end" className="muted">
        from sector
      </Label>
      <path className="edge" d={`M${left},${keysY + 12}H${right}`} />
      {keys.length * 40 < width &&
        line.gaps.map((x) => <path key={x} className="edge" d={`M${x - 3},${keysY + 16}l3,-8m0,8l3,-8`} />)}
      {handlers && keys.length > 0 && (
        <rect
          className="handle pick"
          {...{ x: left, y: rowsY, width: right - left, height: rowsHeight }}
          onClick={(event) =>
            handlers.onLookUp(
              line.positionAt(left + shareOf(event as PointerEvent<SVGRectElement>) * (right - left)),
            )
          }
        />
      )}
    </>
  );
}
