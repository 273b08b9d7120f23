// Why a key goes stale: its bucket's generation goes up, and the key, which no one touches, no longer matches.

import type { ReactElement } from 'react';
import type { StaleKey, StaleScene } from '../../../worker/bcache/scenes/stale.ts';
import { css } from '../../shared/palette.ts';
import type { Size } from '../../shared/use-size.ts';
import {
  bucketOutline,
  Generation,
  Label,
  placed,
  Pointer,
  STATE_COLOURS,
  Tag,
  tint,
  type Box,
  type Point,
} from './glyphs.tsx';
import { Miss } from './Miss.tsx';

const Step = { Live: 0, Chosen: 1, Bumped: 2, Stale: 3, Refilled: 4, Missed: 5 } as const;
const [KEYS_Y, KEY_HEIGHT, BUCKET_HEIGHT, DATA_HEIGHT] = [70, 44, 64, 28];

export function StalePicture({
  scene,
  step,
  size,
}: {
  scene: StaleScene;
  step: number;
  size: Size;
}): ReactElement {
  const { keys, fromGen, toGen } = scene;
  const width = Math.min(size.width, 760);
  const room = (width - 12) / keys.length;
  const keyWidth = Math.min(104, room - 5);
  const radius = width > 500 ? 16 : 13;
  const bucketsY = Math.min(size.height - BUCKET_HEIGHT - 58, 290);
  const bucketAt = (middle: number, share: number): Box => ({
    x: width * (middle - share / 2),
    y: bucketsY,
    width: width * share,
    height: BUCKET_HEIGHT,
  });
  const reused = bucketAt(0.5, 0.54);

  const bucketOf = (card: StaleKey): Box =>
    card.role !== 'other' ? reused : bucketAt(card === keys[0] ? 0.105 : 0.895, 0.2);
  // The data keeps its order in the bucket, but not its size. New data takes the place of the old data that it overlaps.
  const old = keys.filter(({ role }) => role === 'old').sort((a, b) => a.offset - b.offset);
  const fresh = keys.find(({ role }) => role === 'new');
  const slots = fresh && fresh.offset + fresh.key.sectors <= old[0].offset ? [fresh, ...old] : old;
  const dataOf = (card: StaleKey): Box => {
    const { x, width: outer } = bucketOf(card);
    const share = card.role === 'other' ? 1 : 1 / slots.length;
    const from = share * Math.max(0, slots.indexOf(card));
    const y = bucketsY + BUCKET_HEIGHT - DATA_HEIGHT - 5;
    return {
      x: x + 9 + from * (outer - 18),
      y,
      width: Math.max(4, share * (outer - 18) - 2),
      height: DATA_HEIGHT,
    };
  };
  const isStale = (card: StaleKey): boolean => card.role === 'old' && step >= Step.Stale;
  const footOf = (card: StaleKey): Point => ({
    x: 6 + (keys.indexOf(card) + 0.5) * room,
    y: KEYS_Y + KEY_HEIGHT,
  });
  const rim = { x: width / 2, y: bucketsY };
  const [firstOld] = old;
  const buckets = [...keys.filter(({ role }) => role === 'other'), firstOld];

  return (
    <g style={placed({ x: (size.width - width) / 2, y: Math.max(0, (size.height - 412) / 2) })}>
      <rect className="leaf" x={1} y={KEYS_Y - 22} width={width - 2} height={KEY_HEIGHT + 22} rx={7} />
      <Label x={8} y={KEYS_Y - 11} textAnchor="start" className="muted">
        {step < Step.Missed && 'Keys in the btree, each with its first sector'}
      </Label>
      {buckets.map((card) => {
        const box = bucketOf(card);
        const isChosen = card.role === 'old' && step >= Step.Chosen && step < Step.Refilled;
        return (
          <g key={card.bucket}>
            <path
              className="bucket"
              d={bucketOutline(box)}
              strokeWidth={isChosen ? 4 : 2}
              style={{
                fill: isChosen ? tint('incoming', 40) : css('inset'),
                stroke: css(isChosen ? 'free' : 'muted'),
              }}
            />
            <Label
              x={box.x + box.width - 6}
              y={bucketsY + BUCKET_HEIGHT + 11}
              textAnchor="end"
              className="muted"
            >
              {box.width > 90 && 'bucket '}
              {card.bucket}
            </Label>
          </g>
        );
      })}
      {/* The rest of what was written into the bucket, whose keys are not shown. */}
      {slots[0] === fresh && (
        <Tag {...dataOf(fresh)} state={step >= Step.Stale ? 'stale' : firstOld.state} text="…" />
      )}
      {/* A full bucket has a lid, which comes off when its generation goes up. */}
      {step < Step.Bumped && (
        <rect
          x={reused.x - 4}
          y={bucketsY - 3}
          width={reused.width + 8}
          height={7}
          rx={3}
          fill={css('muted')}
        />
      )}
      {[...keys.filter(({ role }) => role !== 'new'), ...keys.filter(({ role }) => role === 'new')].map(
        (card) => {
          const [from, box, data] = [footOf(card), bucketOf(card), dataOf(card)];
          const state = isStale(card) ? 'stale' : card.state;
          const isWaiting = card.role === 'new' && step < Step.Refilled;
          const to = { x: box.x + box.width / 2, y: bucketsY };
          const isCompared = card.role !== 'old' || step !== Step.Bumped;
          return (
            <g
              key={card.key.end}
              data-role={card.role}
              opacity={card.role === 'other' && step > Step.Live ? 0.7 : 1}
            >
              {!isWaiting && (
                <g className={card.role === 'new' ? 'arrives late' : ''}>
                  <Pointer
                    {...{ from, to }}
                    colour={STATE_COLOURS[state]}
                    isStale={isStale(card)}
                    sign={isCompared ? radius * 0.7 : 0}
                  />
                  <Tag
                    x={from.x - keyWidth / 2}
                    y={KEYS_Y}
                    width={keyWidth}
                    height={KEY_HEIGHT}
                    text={card.place}
                    // No one touches the key, so it looks as it did. Only its line changes.
                    state={card.state}
                    fontSize={14}
                  />
                  {keyWidth > 70 && (
                    <path
                      className="key-sign"
                      d={`M${from.x - keyWidth / 2 + 14},${from.y - 10}a4,4 0 1 0 0,0.1h14v4m-5,-4v4`}
                    />
                  )}
                  <Generation {...from} gen={card.key.gen} radius={radius} isBumped={card.role === 'new'} />
                </g>
              )}
              {card.role === 'other' && <Generation {...to} gen={card.key.gen} radius={radius} />}
              <g
                className="glides"
                style={{
                  ...placed({ x: 0, y: isWaiting ? 58 : 0 }),
                  opacity: isWaiting && step === Step.Live ? 0 : 1,
                }}
              >
                <Tag {...data} state={state} text={card.place} fontSize={12} />
                {isWaiting && (
                  <path
                    className="arrow"
                    d={`M${data.x + data.width / 2},${data.y - 3}v-17${step < Step.Bumped ? 'm-9,0h18' : 'm-5,6l5,-6l5,6'}`}
                  />
                )}
              </g>
            </g>
          );
        },
      )}
      <Generation
        {...rim}
        gen={step >= Step.Bumped ? toGen : fromGen}
        radius={radius + 3}
        isBumped={step >= Step.Bumped}
      />
      {step === Step.Bumped && (
        <g className="arrives">
          <circle className="halo" cx={rim.x} cy={rim.y} r={radius + 10} />
          <Label
            x={rim.x + radius + 15}
            y={rim.y + 11}
            textAnchor="start"
            className="strong"
            style={{ fontSize: 18 }}
          >
            {fromGen} → {toGen}
          </Label>
        </g>
      )}
      {step === Step.Missed && (
        <Miss card={firstOld} at={{ x: footOf(firstOld).x, y: KEYS_Y }} width={width} />
      )}
    </g>
  );
}
