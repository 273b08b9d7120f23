// The keys in view, the buckets that they point to, and the lines between them, with a generation at each end.

import type { ReactElement } from 'react';
import { startOf } from '../../../core/bcache/format/bkey.ts';
import type { BucketCard, KeyCard } from '../../../worker/bcache/cards.ts';
import type { OpenedTree } from '../../../worker/bcache/opened-tree.ts';
import { css } from '../../shared/palette.ts';
import { pressable } from '../../shared/pressable.ts';
import { select } from '../../store/actions.ts';
import {
  bucketOutline,
  fitting,
  Generation,
  Label,
  link,
  Pointer,
  STATE_COLOURS,
  Tag,
  Traveller,
  type Box,
  type Point,
} from './glyphs.tsx';
import { BUCKET_HEIGHT, KEY_HEIGHT, type AddressLine, type TreeLayout } from './tree-layout.ts';
import { keyText } from './tree-words.ts';

const RADIUS = 10;
/** Anything narrower has no room for a generation, and is too small to aim at. */
const LEAST_LABELLED = 2 * RADIUS + 1;

export interface Wiring {
  keys: { card: KeyCard; box: Box; from: Point; to: Point | null }[];
  buckets: { card: BucketCard; box: Box }[];
}

/** The buckets stand in the order of their keys, so that few lines cross. */
export function wiringOf({ keys, buckets }: OpenedTree, layout: TreeLayout, line: AddressLine): Wiring {
  const { left, right, keysY, bucketsY } = layout;
  const boxes = keys.map(({ key }): Box => {
    const [x, end] = [line.xOf(startOf(key)), line.xOf(key.end)];
    const seam = Math.min(1, (end - x) / 6);
    return { x: x + seam, y: keysY, width: end - x - 2 * seam, height: KEY_HEIGHT };
  });
  const middleOf = ({ bucket }: BucketCard): number => {
    const own = boxes.filter((_, i) => keys[i].bucket === bucket);
    return own.length > 0 ? own.reduce((sum, box) => sum + box.x, 0) / own.length : right;
  };
  const room = Math.min(150, (right - left) / buckets.length);
  const width = Math.min(76, room * 0.84);
  const places = buckets
    .map((card) => ({ card, middle: middleOf(card) }))
    .sort((a, b) => a.middle - b.middle)
    .map(({ card }, i) => {
      const x = (left + right) / 2 + (i - (buckets.length - 1) / 2) * room - width / 2;
      return { card, box: { x, y: bucketsY, width, height: BUCKET_HEIGHT } };
    });
  return {
    buckets: places,
    keys: keys.map((card, i) => {
      const target = places.find((place) => place.card.bucket === card.bucket)?.box;
      const from = { x: boxes[i].x + boxes[i].width / 2, y: keysY + KEY_HEIGHT };
      return { card, box: boxes[i], from, to: target ? { x: target.x + width / 2, y: bucketsY } : null };
    }),
  };
}

function Bucket({ card, box, isLive }: Wiring['buckets'][0] & { isLive: boolean }): ReactElement {
  const { bucket, gen, look, isBumped, isReleased } = card;
  const middle = box.x + box.width / 2;
  const isWide = box.width >= LEAST_LABELLED;
  const open = (): void => select({ kind: 'bucket', bucket });
  return (
    <g
      data-bucket={bucket}
      data-gen={gen}
      data-look={look}
      {...(isLive && isWide && pressable(`Bucket ${bucket}, at generation ${gen}`, open))}
    >
      <path
        className="bucket"
        d={bucketOutline(box)}
        strokeWidth={isWide ? 1.5 : 0}
        style={{ fill: css(look === 'unmarked' ? 'sweep' : look) }}
      />
      {isWide && <Generation x={middle} y={box.y} gen={gen} radius={RADIUS} isBumped={isBumped} />}
      {isReleased && (
        <g className="released arrives" transform={`translate(${middle},${box.y + box.height - 10})`}>
          <circle r={8.5} />
          <path d="M-4,0l3,3.5l5,-7" />
        </g>
      )}
      {isBumped && box.width > 44 && (
        <Label x={middle + RADIUS + 10} y={box.y - 9} className="strong">
          +1
        </Label>
      )}
      <Label x={middle} y={box.y + box.height + 9} className="muted">
        {fitting(box.width * 1.15, String(bucket))}
      </Label>
    </g>
  );
}

interface Props {
  wiring: Wiring;
  layout: TreeLayout;
  /** While it is set, GC's marks run down the lines of the live keys: once for each value. */
  marking: string | null;
  onPick?: (card: KeyCard) => void;
}

export function Pointers({ wiring: { keys, buckets }, layout, marking, onPick }: Props): ReactElement {
  const hasGenerations = keys.some(({ box }) => box.width >= LEAST_LABELLED) && buckets.length > 0;
  const names: [string, number, boolean][] = [
    ['generation', layout.keysY + KEY_HEIGHT + 10, hasGenerations && keys.some(({ to }) => to)],
    ['generation', layout.bucketsY, hasGenerations],
    ['bucket', layout.bucketsY + BUCKET_HEIGHT + 9, buckets.length > 0],
  ];
  return (
    <g className="pointers" data-crowded={!hasGenerations}>
      {names.map(([name, y, isShown]) => (
        <Label key={y} x={layout.left - 6} y={y} textAnchor="end" className="muted">
          {isShown && name}
        </Label>
      ))}
      {keys.map(
        ({ card: { key, state }, box, from, to }) =>
          to && (
            <Pointer
              key={key.end}
              {...{ from, to }}
              colour={STATE_COLOURS[state]}
              isStale={state === 'stale'}
              sign={box.width >= LEAST_LABELLED ? 7 : 0}
            />
          ),
      )}
      {buckets.map((place) => (
        <Bucket key={place.card.bucket} {...place} isLive={onPick !== undefined} />
      ))}
      {keys.map(({ card, box, from, to }) => (
        <g
          key={card.key.end}
          data-key={JSON.stringify([startOf(card.key), card.key.end, card.bucket, card.key.gen, card.state])}
          {...(onPick && box.width >= LEAST_LABELLED && pressable(keyText(card), () => onPick(card)))}
        >
          <title>{keyText(card)}</title>
          <Tag
            {...box}
            state={card.state}
            text={to ? card.place : fitting(box.width - 3, `${card.place}: no data`) || card.place}
          />
          {to && box.width >= LEAST_LABELLED && <Generation {...from} gen={card.key.gen} radius={RADIUS} />}
        </g>
      ))}
      {marking !== null &&
        keys.map(
          ({ card: { key, state }, from, to }) =>
            to &&
            state !== 'stale' && (
              <Traveller key={`${marking} ${key.end}`} path={link(from, to)} className={state} />
            ),
        )}
    </g>
  );
}
