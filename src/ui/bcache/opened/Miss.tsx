import type { ReactElement } from 'react';
import { clamp } from '../../../core/base/units.ts';
import type { KeyCard } from '../../../worker/bcache/cards.ts';
import { css } from '../../shared/palette.ts';
import { Label, tint, widthOf, type Point } from './glyphs.tsx';

/** A read that the stale key turns away, to the disk. */
export function Miss({ card, at, width }: { card: KeyCard; at: Point; width: number }): ReactElement {
  const own = widthOf(card.place) + 36;
  const x = clamp(at.x - own / 2, 2, width - own - 2);
  const side = at.x < width / 2 ? 1 : -1;
  const disk = at.x + side * Math.min(190, width * 0.4);
  const [turn, end] = [at.x + side * 26, disk - side * 24];
  return (
    <g className="miss arrives">
      <rect x={x} y={10} width={own} height={24} rx={12} />
      <path d={`M${x + 17},24l4,4M${x + 18},20a4.5,4.5 0 1 0 0,0.1M${at.x},34V${at.y - 2}m-5,-7l5,7l5,-7`} />
      <Label x={x + 12 + own / 2 - 2} y={22}>
        {card.place}
      </Label>
      {/* One way: down to the key, which turns it away, and on from there to the disk. */}
      <path
        d={`M${turn},${at.y - 2}C${turn + side * 30},${at.y - 30} ${end - side * 50},22 ${end},22m${-7 * side},-5l${7 * side},5l${-7 * side},5`}
      />
      <path
        d={`M${at.x + side * 13 - 6},${at.y - 6}l12,12m0,-12l-12,12`}
        style={{ stroke: css('destroyed'), strokeWidth: 3.5 }}
      />
      <path
        d={`M${disk - 19},11a19,6 0 0 0 38,0a19,6 0 0 0 -38,0v22a19,6 0 0 0 38,0v-22`}
        style={{ fill: tint('clean') }}
      />
      <Label x={disk} y={28}>
        disk
      </Label>
    </g>
  );
}
