// Seeking in a run of a million requests on the default scenario, against the time of the run itself.

import { randomBelow, seedRandom } from '../core/base/random.ts';
import { formatBytes } from '../core/base/units.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { applyChanges } from '../core/scenario/settings.ts';
import { DEFAULT_PRESET } from '../core/systems.ts';

const REQUESTS = 1_000_000;
const SEEKS = 100;

function timed(work: () => void): number {
  const startMs = performance.now();
  work();
  return performance.now() - startMs;
}

function heldBytes(): number {
  // Buffers are freed by a second collection.
  for (let i = 0; i < 2; i++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function benchRewind(): void {
  const scenario = applyChanges(presetScenario(DEFAULT_PRESET), { 'workload.requests': String(REQUESTS) });
  const random = seedRandom(1, 1);
  const targets = Array.from({ length: SEEKS }, () => randomBelow(random, REQUESTS));

  // The engine compiles the core during the first run, which would count against that side alone.
  for (const warmUp = Simulation.create(scenario); warmUp.state.host.played < REQUESTS;) warmUp.step();

  const straight = Simulation.create(scenario);
  const hashes = new Map<number, string>();
  let runMs = 0;
  for (const request of [...targets.toSorted((a, b) => a - b), REQUESTS]) {
    runMs += timed(() => {
      while (straight.state.host.played < request) straight.step();
    });
    hashes.set(request, stateHash(straight));
  }

  const before = heldBytes();
  const timeline = new Timeline(Simulation.create(scenario));
  let most = 0;
  const keepingMs = timed(() => {
    for (; !timeline.head.isAtEnd; most = Math.max(most, timeline.snapshots.bytes)) timeline.advance();
  });
  const [held, { snapshots }] = [heldBytes() - before, timeline];
  const shares = targets.map((request) => {
    const ms = timed(() => void [...timeline.seek({ request })]);
    if (stateHash(timeline.simulation) !== hashes.get(request))
      throw new Error(`The hash at request ${request} differs.`);
    return (100 * ms) / runMs;
  });
  const mean = shares.reduce((a, b) => a + b) / SEEKS;
  console.log(
    `A million requests take ${(runMs / 1000).toFixed(1)} s, and ${(keepingMs / runMs).toFixed(2)} times that with history`,
  );
  console.log(
    `${SEEKS} seeks, each to the straight run's hash: ${mean.toFixed(2)}% of the run's time on average, ${shares[0].toFixed(2)}% for the first, ${Math.max(...shares.slice(1)).toFixed(2)}% at most after it`,
  );
  console.log(
    `History: ${snapshots.all.length} snapshots, at most ${formatBytes(most)} of ${formatBytes(snapshots.budgetBytes)} by its own count; with the run it holds ${formatBytes(held)}`,
  );
}
