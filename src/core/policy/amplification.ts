// Desnoyers' formulas for a log under uniformly random writes.

import { exp } from '../base/portable-math.ts';

/** A band that is cleaned in turn still has the share x live, where x = e^(a (x − 1)). */
function fifo(a: number): number {
  let live = 0;
  for (let i = 0; i < 2000; i++) live = exp(a * (live - 1));
  return 1 / (1 - live);
}

export function greedyAmplification(spare: number, blocksPerBand: number): number {
  const k = 1 + 1 / (2 * blocksPerBand);
  return fifo(k / (1 - spare)) / k;
}
