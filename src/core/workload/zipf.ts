// Zipf-distributed ranks in constant time and memory, by rejection-inversion (Hörmann and Derflinger, 1996):
// draw from the continuous density x^−θ, round, and reject the few draws that the rounding favours.

import { exp, ln } from '../base/portable-math.ts';
import { randomFraction, type Random } from '../base/random.ts';

/** Draws ranks from 0 to count − 1; rank r has a weight of (r + 1)^−θ. */
export function zipfSampler(count: number, theta: number): (random: Random) => number {
  const power = 1 - theta;
  const isHarmonic = Math.abs(power) < 1e-6;
  const density = (x: number): number => exp(-theta * ln(x));
  const area = (x: number): number => (isHarmonic ? ln(x) : exp(power * ln(x)) / power);
  const inverseArea = (a: number): number => exp(isHarmonic ? a : ln(a * power) / power);
  const lowest = area(1.5) - 1;
  const highest = area(count + 0.5);
  return (random) => {
    for (;;) {
      const a = lowest + randomFraction(random) * (highest - lowest);
      const rank = Math.min(count, Math.max(1, Math.round(inverseArea(a))));
      if (a >= area(rank + 0.5) - density(rank)) return rank - 1;
    }
  };
}
