// The shapes that the opened pictures share. A generation is always a number in a circle, on a key as on a bucket.

import type { CSSProperties, ReactElement, ReactNode, SVGAttributes } from 'react';
import type { KeyRange } from '../../../worker/bcache/btree.ts';
import type { CardState } from '../../../worker/bcache/cards.ts';
import { css, type Colour } from '../../shared/palette.ts';

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** Of a character in the pictures' usual type, at most. */
const CHARACTER_WIDTH = 6.8;
const [USUAL_TYPE, LEAST_TYPE] = [11, 8];

export const STATE_COLOURS: Record<CardState | 'covered', Colour> = {
  dirty: 'dirty',
  clean: 'clean',
  stale: 'dead',
  covered: 'dead',
  invalidation: 'muted',
  check: 'muted',
};

export function widthOf(text: string): number {
  return text.length * CHARACTER_WIDTH;
}

/** The first of the texts that fits, or none. */
export function fitting(width: number, ...texts: string[]): string {
  return texts.find((text) => widthOf(text) <= width) ?? '';
}

export function rangeText({ from, to }: KeyRange): string {
  return `${from} to ${to}`;
}

/** Pale enough for text to be read on it. */
export function tint(colour: Colour, percent: number = 26): string {
  return `color-mix(in srgb, ${css(colour)} ${percent}%, ${css('panel')})`;
}

/** As a style, so that a change of place can glide. */
export function placed({ x, y }: Point): CSSProperties {
  return { transform: `translate(${x}px, ${y}px)` };
}

/** Goes on from the path's last point, `from`, leaving and arriving vertically. */
export function curve(from: Point, to: Point): string {
  const middle = (from.y + to.y) / 2;
  return `C${from.x},${middle} ${to.x},${middle} ${to.x},${to.y}`;
}

export function link(from: Point, to: Point): string {
  return `M${from.x},${from.y}${curve(from, to)}`;
}

interface LabelProps extends Point, Omit<SVGAttributes<SVGTextElement>, 'x' | 'y'> {
  children: ReactNode;
}

/** Centred on its point, unless it is anchored otherwise. */
export function Label({ children, ...rest }: LabelProps): ReactElement {
  return (
    <text textAnchor="middle" dy="0.35em" {...rest}>
      {children}
    </text>
  );
}

interface GenerationProps extends Point {
  gen: number;
  radius: number;
  isBumped?: boolean;
}

export function Generation({ x, y, gen, radius, isBumped }: GenerationProps): ReactElement {
  return (
    <g className="generation" data-bumped={isBumped}>
      <circle cx={x} cy={y} r={radius} />
      <Label x={x} y={y} style={{ fontSize: radius * (gen > 99 ? 0.95 : 1.2) }}>
        {gen}
      </Label>
    </g>
  );
}

/** An equals sign, or one that is struck through. */
export function Verdict({
  x,
  y,
  isEqual,
  radius,
}: Point & { isEqual: boolean; radius: number }): ReactElement {
  return (
    <g className="verdict-sign" data-equal={isEqual} transform={`translate(${x},${y}) scale(${radius / 8})`}>
      <rect x={-8} y={-8} width={16} height={16} rx={4} />
      <path d={`M-4.5,-2h9M-4.5,2h9${isEqual ? '' : 'M2.5,-5.5l-5,11'}`} />
    </g>
  );
}

interface PointerProps {
  from: Point;
  to: Point;
  colour: Colour;
  isStale: boolean;
  /** Of the sign that compares the two generations; 0 for none. */
  sign: number;
}

/** The line from a key to its bucket. The sign lies a third of the way along, before the lines to one bucket meet. */
export function Pointer({ from, to, colour, isStale, sign }: PointerProps): ReactElement {
  const at = { x: from.x + 0.352 * (to.x - from.x), y: from.y + 0.424 * (to.y - from.y) };
  return (
    <g>
      <path className="pointer" data-stale={isStale} d={link(from, to)} stroke={css(colour)} />
      {sign > 0 && <Verdict {...at} isEqual={!isStale} radius={sign} />}
    </g>
  );
}

/** A key, or a piece of data, with its sector. A long number is set smaller, or else left out. */
export function Tag({
  x,
  y,
  width,
  height,
  state,
  text,
  fontSize = USUAL_TYPE,
}: Box & TagLook): ReactElement {
  const fitted = Math.min(fontSize, (USUAL_TYPE * (width - 3)) / widthOf(text));
  const colour = STATE_COLOURS[state];
  const isHollow = state === 'invalidation' || state === 'check';
  return (
    <g className="tag" data-state={state}>
      <rect
        {...{ x, y, width, height }}
        rx={Math.min(4, width / 4)}
        style={{ fill: isHollow ? css('panel') : tint(colour, width < 10 ? 100 : 30), stroke: css(colour) }}
        strokeWidth={width < 10 ? 0 : 1.5}
      />
      <Label x={x + width / 2} y={y + Math.min(height / 2, fontSize + 1)} style={{ fontSize: fitted }}>
        {fitted >= LEAST_TYPE && text}
      </Label>
    </g>
  );
}

interface TagLook {
  state: CardState;
  text: string;
  fontSize?: number;
}

/** Open at the top, and narrower at the foot. */
export function bucketOutline({ x, y, width, height }: Box): string {
  const inset = Math.min(7, width / 7);
  return `M${x},${y}l${inset},${height}h${width - 2 * inset}l${inset},${-height}`;
}

/** A dot that runs along a path once. Give it a new React key to have it run again. */
export function Traveller({ path, className }: { path: string; className: string }): ReactElement {
  return <circle className={`traveller ${className}`} r={6} style={{ offsetPath: `path('${path}')` }} />;
}
