// Ways to pick one of the equal slots that a region is cut into.

import { exp, ln } from '../base/portable-math.ts';
import { randomBelow, randomFraction, type Random } from '../base/random.ts';
import { zipfSampler } from './zipf.ts';

/** Is given the request's number, from 0. */
export type SlotPicker = (random: Random, request: number) => number;

/** A permutation that spreads neighbouring ranks over the slots: a stride with no factor in common with them. */
function scatterer(slots: number): (rank: number) => number {
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  let stride = Math.min(Math.floor(slots * 0.618), Math.floor(Number.MAX_SAFE_INTEGER / slots));
  while (stride > 1 && gcd(slots, stride) !== 1) stride--;
  return (rank) => (rank * Math.max(1, stride)) % slots;
}

export function zipfSlots(slots: number, theta: number): SlotPicker {
  const [draw, scatter] = [zipfSampler(slots, theta), scatterer(slots)];
  return (random) => scatter(draw(random));
}

/** A share h of the slots takes 1 − h of the requests, and so on within each part. */
export function paretoSlots(slots: number, h: number): SlotPicker {
  const [power, scatter] = [ln(h) / ln(1 - h), scatterer(slots)];
  const share = (random: Random): number => exp(Math.max(-100, power * ln(1 - randomFraction(random))));
  return (random) => scatter(Math.min(slots - 1, Math.floor(slots * share(random))));
}

/** A bell round the middle, made of the sum of twelve uniform numbers. Its tails wrap round. */
export function normalSlots(slots: number, deviationShare: number): SlotPicker {
  return (random) => {
    let sum = -6;
    for (let i = 0; i < 12; i++) sum += randomFraction(random);
    return Math.floor(slots * (12.5 + sum * deviationShare)) % slots;
  };
}

/** The parts follow one another. Each has its percent of the requests and of the space. */
export function heatedSlots(slots: number, parts: { requests: number; space: number }[]): SlotPicker {
  return (random) => {
    let [roll, start, i] = [randomFraction(random) * 100, 0, 0];
    for (; i + 1 < parts.length && roll >= parts[i].requests; i++)
      [roll, start] = [roll - parts[i].requests, start + parts[i].space];
    const first = Math.min(slots - 1, Math.floor((slots * start) / 100));
    return Math.min(slots - 1, first + randomBelow(random, Math.floor((slots * parts[i].space) / 100)));
  };
}

/**
 * Every slot once, in a random order, and then again in another. A Feistel network permutes the next square
 * number of places, and is applied again whenever it lands outside. So no map of the slots is kept.
 */
export function shuffledSlots(slots: number, key: number): SlotPicker {
  const side = Math.ceil(Math.sqrt(slots));
  function mix(value: number, salt: number): number {
    const once = Math.imul(value ^ Math.imul(salt, 0x9e3779b1) ^ key, 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 15), 0xc2b2ae35);
    return (twice ^ (twice >>> 13)) >>> 0;
  }
  return (_random, request) => {
    const pass = Math.floor(request / slots);
    let place = request % slots;
    do {
      for (let round = 1; round <= 4; round++) {
        const right = place % side;
        place = right * side + ((Math.floor(place / side) + mix(right, pass * 4 + round)) % side);
      }
    } while (place >= slots);
    return place;
  };
}
