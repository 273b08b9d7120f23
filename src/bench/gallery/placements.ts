// The gallery's placements beside the SepBIT simulator's (github.com/fallfish/sepbit), under its conditions.
// These are counts, so they are the same on any machine.

import { galleryEntryNamed } from '../../adapters/gallery/gallery.ts';
import { compilePolicy, preparePolicies } from '../../adapters/policies.ts';
import type { CleaningRound } from '../../core/base/policy-interface.ts';
import { formatCount } from '../../core/base/units.ts';
import { figuresOf } from '../../core/report/report.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import type { Changes } from '../../core/system/scenario.ts';

const GARBAGE = 0.15;
const OVERWRITES = 10;

/** That simulator's write amplification with its greedy and its cost-benefit cleaner, by the volume's blocks. */
const REFERENCE = {
  single: { 16_384: [3.69, 3.59], 262_144: [3.67, 3.57] },
  separate: { 16_384: [3.26, 2.24], 262_144: [3.3, 2.27] },
  dac: { 16_384: [3.19, 1.85], 262_144: [3.28, 1.89] },
  mida: { 16_384: [3.18, 2.04], 262_144: [3.24, 2.05] },
  sepbit: { 16_384: [2.95, 1.95], 262_144: [3.01, 1.96] },
  warcip: { 16_384: [3.11, 2.08], 262_144: [3.18, 2.12] },
};

export type Placement = keyof typeof REFERENCE;
type Blocks = keyof (typeof REFERENCE)[Placement];
export const PLACEMENTS = Object.keys(REFERENCE) as Placement[];

/** Its cost-benefit score is not ours, and it passes over bands with little garbage. */
function referenceCostBenefit(round: CleaningRound): void {
  const { candidates, liveBlocks, filledAt, blocksPerBand, now } = round;
  let [best, bestScore] = [candidates[0], -Infinity];
  for (const band of candidates) {
    const live = liveBlocks[band] / blocksPerBand;
    if (live === 0) return round.take(band);
    const score = 1 - live < GARBAGE ? -live : ((1 - live) / live) * Math.sqrt(now - filledAt[band]);
    if (score > bestScore) [best, bestScore] = [band, score];
  }
  round.take(best);
}

function amplificationOf(placement: Placement, blocks: Blocks, isGreedy: boolean): number {
  const isBuiltIn = placement === 'single' || placement === 'separate';
  const changes: Changes = {
    'volume.size': `${4 * blocks}k`,
    'disk.band_size': '256k',
    'disk.spare': String(GARBAGE),
    // The drive's memory would absorb some of the overwrites.
    'disk.write_cache_size': '0',
    'workload.pattern': 'hot-cold',
    'workload.hot_request_percent': '90',
    'workload.requests': String(OVERWRITES * blocks),
    ...(isBuiltIn
      ? { 'disk.placement': placement }
      : { 'policy.source': galleryEntryNamed(placement).source }),
  };
  const simulation = Simulation.create(applyChanges(presetScenario('smr-log'), changes), {
    compile: compilePolicy,
  });
  if (!isGreedy) simulation.world.policy = { ...simulation.world.policy, clean: referenceCostBenefit };
  simulation.run();
  return figuresOf(simulation).disk.writeAmplification;
}

/** With the greedy cleaner, and then with cost-benefit. */
export function besideReference(placement: Placement, blocks: Blocks): { ours: number; theirs: number }[] {
  return REFERENCE[placement][blocks].map((theirs, i) => ({
    ours: amplificationOf(placement, blocks, i === 0),
    theirs,
  }));
}

export async function benchPlacements(): Promise<void> {
  await preparePolicies(galleryEntryNamed('dac').source);
  console.log('| Blocks | Placement | Greedy | Reference | Off by | Cost-benefit | Reference | Off by |');
  console.log(`|${' --- |'.repeat(8)}`);
  for (const blocks of [16_384, 262_144] as const)
    for (const placement of PLACEMENTS) {
      const cells = besideReference(placement, blocks).flatMap(({ ours, theirs }) => [
        ours.toFixed(2),
        theirs.toFixed(2),
        `${ours < theirs ? '−' : '+'}${Math.abs(100 * (ours / theirs - 1)).toFixed(1)}%`,
      ]);
      console.log(`| ${[formatCount(blocks), `\`${placement}\``, ...cells].join(' | ')} |`);
    }
}
