// The journal's ring of buckets, clockwise from the top.

import { arc } from 'd3-shape';
import type { ReactElement } from 'react';
import type { JournalView } from '../../worker/bcache/journal.ts';
import { css, type Colour } from '../shared/palette.ts';
import { pressable } from '../shared/pressable.ts';
import type { Size } from '../shared/use-size.ts';
import { select } from '../store/actions.ts';

/** `box` is its place in a larger picture. */
export function Ring({
  view,
  box,
}: {
  view: JournalView;
  box?: Size & { x: number; y: number };
}): ReactElement {
  const step = (2 * Math.PI) / view.slots.length;
  const angleOf = (slot: number, share: number): number => (slot + share * 0.93) * step;
  const piece = (slot: number, from: number, to: number, colour: Colour): ReactElement => (
    <path
      d={
        arc()({
          innerRadius: 29,
          outerRadius: 49,
          startAngle: angleOf(slot, from),
          endAngle: angleOf(slot, to),
        }) ?? ''
      }
      fill={css(colour)}
    />
  );
  const headDegrees = (angleOf(view.head.slot, view.head.share) * 180) / Math.PI;
  return (
    <svg className={box ? undefined : 'ring'} viewBox="-50 -50 100 100" {...box}>
      {view.slots.map(({ bucket, written, obsolete }, slot) => (
        <g key={bucket} {...pressable(`Journal bucket ${bucket}`, () => select({ kind: 'bucket', bucket }))}>
          <title>Bucket {bucket}</title>
          {piece(slot, 0, 1, view.isKnown ? 'empty' : 'unknown')}
          {view.isKnown && obsolete > 0 && piece(slot, 0, obsolete, 'dead')}
          {view.isKnown && written > obsolete && piece(slot, obsolete, written, 'journal')}
        </g>
      ))}
      {view.isKnown && <path d="M0,-29l6,12h-12z" transform={`rotate(${headDegrees})`} fill={css('ink')} />}
    </svg>
  );
}
