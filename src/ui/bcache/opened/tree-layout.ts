// Where the parts of the opened btree go in a picture of a given size, and how much each has room for.

import { clamp } from '../../../core/base/units.ts';
import { startOf, type BKey } from '../../../core/bcache/format/bkey.ts';
import type { Size } from '../../shared/use-size.ts';

export const NODE_HEIGHT = 34;
export const STRIP_HEIGHT = 10;
export const KEY_HEIGHT = 32;
export const BUCKET_HEIGHT = 32;
const LEAST_ROW = 13;
const WIDEST_KEY = 340;

export interface TreeLayout {
  width: number;
  /** The address line runs between these. Left of it stand the names of the rows. */
  left: number;
  right: number;
  levelStep: number;
  /** The tops of the parts, from the opened leaf's frame down. */
  leafY: number;
  stripY: number;
  rowsY: number;
  rowsHeight: number;
  keysY: number;
  bucketsY: number;
  mostRows: number;
}

export function leastTreeHeight(levels: number): number {
  return 226 + levels * (NODE_HEIGHT + 12);
}

export function treeLayout({ width, height }: Size, levels: number): TreeLayout {
  const spare = Math.max(0, height - leastTreeHeight(levels));
  const levelStep = NODE_HEIGHT + 12 + Math.min(18, (0.2 * spare) / levels);
  const leafY = 2 + levels * levelStep;
  const bucketsY = height - BUCKET_HEIGHT - 17;
  const keysY = bucketsY - KEY_HEIGHT - 50 - Math.min(50, 0.22 * spare);
  const rowsY = leafY + 42 + Math.min(14, 0.1 * spare);
  const rowsHeight = keysY - 10 - rowsY;
  return {
    width,
    left: 74,
    right: width - 8,
    levelStep,
    leafY,
    stripY: leafY + 20,
    rowsY,
    rowsHeight,
    keysY,
    bucketsY,
    mostRows: clamp(Math.floor(rowsHeight / LEAST_ROW), 3, 16),
  };
}

export interface AddressLine {
  xOf(position: number): number;
  positionAt(x: number): number;
  /** The middles of the stretches that have no key. */
  gaps: number[];
}

/** Linear between the points of a rising list, and level beyond its ends. */
function interpolate(value: number, from: number[], to: number[]): number {
  const next = from.findIndex((stop) => stop > value);
  if (next <= 0) return (next === 0 ? to[0] : to.at(-1)) ?? 0;
  const share = (value - from[next - 1]) / (from[next] - from[next - 1]);
  return to[next - 1] + share * (to[next] - to[next - 1]);
}

/**
 * True to scale, keys would be hairlines with wide gaps between them. So the line keeps only their order:
 * a gap is shrunk, and a larger key is only somewhat wider. `sought` is a position that must have a place too.
 */
export function addressLine(keys: BKey[], sought: number | null, left: number, right: number): AddressLine {
  const smallest = Math.min(...keys.map((key) => key.sectors));
  const positions = [Math.min(sought ?? Infinity, keys.length > 0 ? startOf(keys[0]) : 0)];
  const [units, gapEnds] = [[0], [] as number[]];
  const extend = (position: number, length: number): number => {
    positions.push(position);
    return units.push(units[units.length - 1] + length) - 1;
  };
  const skipTo = (position: number): void => {
    const from = positions[positions.length - 1];
    // A sought sector without a key gets a place of its own, which the lookup falls through.
    if (sought !== null && from <= sought && sought < position) {
      extend(sought, 0);
      extend(sought + 1, 0.6);
      extend(position, 0);
    } else if (position > from) gapEnds.push(extend(position, 0.2));
  };
  for (const key of keys) {
    skipTo(startOf(key));
    extend(key.end, Math.min(1.5, 1 + Math.log2(key.sectors / smallest) / 8));
  }
  if (sought !== null) skipTo(sought + 1);
  const total = units[units.length - 1];
  const unit = Math.min((right - left) / total, WIDEST_KEY);
  const xs = units.map((length) => (left + right) / 2 + (length - total / 2) * unit);
  return {
    xOf: (position) => interpolate(position, positions, xs),
    positionAt: (x) => Math.floor(interpolate(x, xs, positions)),
    gaps: gapEnds.map((end) => (xs[end - 1] + xs[end]) / 2),
  };
}
