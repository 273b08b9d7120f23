// What a user's policy costs: each template against the built-in policy that it copies, in processor time.

import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { assert } from '../core/base/errors.ts';
import { POLICY_TEMPLATES } from '../core/policy/templates.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { applyChanges } from '../core/scenario/settings.ts';
import type { Changes } from '../core/system/scenario.ts';

const REQUESTS = '200000';
const TURNS = 3;

type Case = [template: keyof typeof POLICY_TEMPLATES, preset: string, changes?: Changes];

/** Each runs on a preset that calls it, with the changes that make the built-in policy the one that it copies. */
const CASES: Case[] = [
  ['replacement', 'bcache-smr'],
  ['cleaning', 'smr-log'],
  ['placement', 'smr-log', { 'disk.placement': 'hot-cold' }],
  ['writeback', 'bcache-smr'],
  ['admission', 'bcache-smr'],
  ['steering', 'bcache-smr'],
  ['merging', 'bcache-smr'],
  ['scheduling', 'bcache-smr'],
  ['notices', 'bcache-smr'],
  ['cleaning', 'smr-log', { 'volume.size': '900M', 'disk.band_size': '256k' }],
];

function timed(preset: string, changes: Changes, source: string): { seconds: number; hash: string } {
  const all = { 'workload.requests': REQUESTS, ...changes, 'policy.source': source };
  const before = process.cpuUsage();
  const simulation = Simulation.create(applyChanges(presetScenario(preset), all), { compile: compilePolicy });
  simulation.run();
  const { user, system } = process.cpuUsage(before);
  // What a template has counted would be a part of the hash.
  simulation.stack.forgetPolicyMemory();
  return { seconds: (user + system) / 1e6, hash: stateHash(simulation) };
}

export async function benchPolicies(): Promise<void> {
  await preparePolicies(POLICY_TEMPLATES.cleaning);
  for (const [name, preset, changes = {}] of CASES) {
    const turns = Array.from({ length: TURNS }, () =>
      ['', POLICY_TEMPLATES[name]].map((source) => timed(preset, changes, source)),
    );
    assert(turns[0][0].hash === turns[0][1].hash, `the ${name} template does the built-in policy’s work`);
    const [builtIn, own] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side].seconds)));
    const scenario = [preset, ...Object.entries(changes).map((change) => change.join('='))].join(' ');
    console.log(
      `the ${name} template on ${scenario}: ${own.toFixed(2)} s, which is ${(own / builtIn).toFixed(2)} times the built-in policy’s ${builtIn.toFixed(2)} s`,
    );
  }
}
