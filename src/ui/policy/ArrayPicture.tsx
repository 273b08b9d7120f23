// One of a policy's arrays, as a row of columns from its first entry to its last.

import type { ReactElement } from 'react';
import { formatCount } from '../../core/base/units.ts';
import type { ArrayView } from '../../worker/views/policy-memory.ts';
import { firstOf, rowsOf } from '../panels/tables.ts';
import { Canvas, type Point, type Surface } from '../shared/Canvas.tsx';
import { rangeOf, shadeBy, showNumber } from '../shared/shading.ts';
import { setView } from '../store/actions.ts';
import { usePage, useRun } from '../store/store.ts';

function draw({ pen, palette, width, height }: Surface, { values }: ArrayView, marked: number): void {
  const [lowest, highest] = rangeOf(values);
  const [low, high] = [Math.min(0, lowest), Math.max(0, highest)];
  const [pitch, y] = [
    width / values.length,
    (value: number) => (height - 2) * (1 - (value - low) / (high - low || 1)),
  ];
  const gap = pitch > 3 ? 1 : 0;
  pen.fillStyle = palette.inset;
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = palette['scale-high'];
  values.forEach((value, cell) => {
    const [top, left] = [y(Math.max(0, value)), Math.round(cell * pitch)];
    if (!Number.isNaN(value))
      pen.fillRect(left, top, Math.round((cell + 1) * pitch) - left - gap, y(Math.min(0, value)) - top + 2);
  });
  pen.strokeStyle = palette.link;
  pen.lineWidth = 1.5;
  pen.strokeRect(Math.round(marked * pitch), 0.75, Math.max(2, pitch - gap), height - 1.5);
}

/** `per` is the map that it can colour. Buckets that lie on one disk are drawn as its bands. */
function ColourButton({ name }: { name: string }): ReactElement | null {
  const per = useRun(({ frame }) => frame.policy.colourings.find((each) => each.name === name)?.per);
  const isOn = usePage((page) => per !== undefined && page.view.shadeBy?.[per] === name);
  if (!per) return null;
  return (
    <button
      className="small"
      aria-pressed={isOn}
      aria-label={`Colour the map by ${name}`}
      onClick={() => shadeBy(per, isOn ? undefined : name)}
    >
      Colour the map
    </button>
  );
}

export function ArrayPicture({ array, lookUp }: { array: ArrayView; lookUp: number }): ReactElement {
  const { name, help, per, length, initial, changed, isCutShort, cells, values, lookedUp } = array;
  const item = typeof per === 'number' ? 'entry' : per;
  const cellAt = ({ x, width }: Point): number =>
    Math.min(cells.count - 1, Math.max(0, Math.floor((x * cells.count) / width)));
  const textOf = (cell: number): string => showNumber(Number.isNaN(values[cell]) ? initial : values[cell]);
  const [, high] = rangeOf(values);
  return (
    <div className="policy-array">
      <div className="row">
        <p className="grow">
          <code>
            <b>{name}</b>[{lookUp}] = <b>{lookedUp === null ? 'no such entry' : showNumber(lookedUp)}</b>
          </code>{' '}
          <span className="muted">{help}</span>
        </p>
        <ColourButton name={name} />
      </div>
      <div className="beside">
        <Canvas
          label={`The array ${name}`}
          table={() => ({
            heads: [item, cells.perCell > 1 ? 'Highest' : 'Value'],
            rows: rowsOf(cells, (cell) => [textOf(cell)]),
          })}
          draw={(surface) => draw(surface, array, Math.floor(lookUp / cells.perCell))}
          describe={(point) =>
            `${item} ${formatCount(firstOf(cells, cellAt(point)))}: ${textOf(cellAt(point))}`
          }
          onPick={(point) => setView({ lookUp: firstOf(cells, cellAt(point)) })}
        />
      </div>
      <p className="muted">
        {isCutShort && 'More than '}
        {formatCount(changed)} of {formatCount(length)} {typeof per === 'number' ? 'entries' : `${per}s`}{' '}
        differ from {showNumber(initial)}
        {isCutShort && ', and only so many are drawn'}.
        {!Number.isNaN(high) && ` The highest is ${showNumber(high)}.`}
        {cells.perCell > 1 &&
          changed > 0 &&
          ` A column stands for ${formatCount(cells.perCell)} of them, and shows their highest.`}
      </p>
    </div>
  );
}
