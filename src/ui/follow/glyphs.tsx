// The small drawings of a trip. Each is centred on the place where the request's copy lies.

import type { ReactElement } from 'react';
import type { Cargo, Copy, StationId } from '../../worker/follow/trip.ts';

const cells = (xs: number[], width: number, height: number): string =>
  xs.map((x) => `M${x - width / 2} ${-height / 2}h${width}v${height}h${-width}z`).join('');

/** Each track lies over a part of the one before it. */
const SHINGLES = [-13, -7, -1, 5].map((y, i) => `M${-42 + 4 * i} ${y}h72v8h-72z`);
const TRACKS = [-13, -3, 7].map((y) => `M-38 ${y}h76v6h-76z`);
const CHIP = [`${[-18, -9, 0, 9, 18].map((x) => `M${x} -14v28`).join('')}`, 'M-25 -10h50v20h-50z'];

const SHAPES: Record<StationId, string[]> = {
  host: ['M-20 -13h40v23h-40z', 'M-20 10h40l6 4h-52z'],
  decision: ['M0 -15L30 0L0 15L-30 0z'],
  bucket: ['M-44 -12h88v24h-88z', cells([-32, -16], 13, 16)],
  journal: [cells([-33, 33], 20, 22), cells([0], 38, 22), 'M-39 -4h12M-39 1h12M-39 6h8'],
  btree: [
    'M0 -11L-32 -2M0 -11L32 -2',
    'M-9 -15h18v5h-18z',
    'M-43 -2h22v12h-22zM21 -2h22v12h-22zM-17 -7h34v17h-34z',
  ],
  mover: ['M-14 0a14 14 0 1 0 28 0a14 14 0 1 0 -28 0', 'M0 -9V0l6 4'],
  buffer: CHIP,
  memory: CHIP,
  queue: [
    [-30, -15, 15, 30].map((x) => `M${x - 6} -9h7l5 9l-5 9h-7l5 -9z`).join(''),
    'M-42 -13h84M-42 13h84',
  ],
  staging: SHINGLES,
  band: SHINGLES,
};

export function StationGlyph({ id, title }: { id: StationId; title: string }): ReactElement {
  return (
    <g className="glyph">
      {(title === 'Tracks' ? TRACKS : SHAPES[id]).map((d) => (
        <path key={d} d={d} />
      ))}
    </g>
  );
}

const KEY = 'M-2 -2H12V5H9V2H6V5H3V2H-2A5.4 5.4 0 1 1 -2 -2z';

/** Data is a tile, and a key is a key. */
export function Thing({ kind, isKey }: { kind: Cargo | Copy; isKey: boolean }): ReactElement {
  return (
    <g className="thing" data-kind={kind}>
      {kind === 'question' || kind === 'answer' ? (
        <>
          <circle r={9} />
          <path
            className="sign"
            d={kind === 'answer' ? 'M-4 0l3 3.5l5.5 -7' : 'M-3 -2.5a3 3 0 1 1 4 2.8q-1 .5 -1 1.7M0 5v.1'}
          />
        </>
      ) : isKey ? (
        <path d={KEY} />
      ) : (
        <rect x={-8} y={-8} width={16} height={16} rx={2.5} />
      )}
    </g>
  );
}
