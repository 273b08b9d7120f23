// What a user's policy costs: each template against the built-in policy that it copies, in processor time.

import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { POLICY_TEMPLATES } from '../core/policy/templates.ts';
import { Simulation } from '../core/run/simulation.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { applyChanges } from '../core/scenario/settings.ts';
import type { Changes } from '../core/system/scenario.ts';

const REQUESTS = '200000';
const TURNS = 3;

/** Each runs on a preset that calls it, with the changes that it needs to be called often. */
const CASES: Record<keyof typeof POLICY_TEMPLATES, [preset: string, changes: Changes]> = {
  replacement: ['bcache-smr', {}],
  cleaning: ['smr-log', {}],
  placement: ['smr-log', { 'disk.placement': 'hot-cold' }],
  writeback: ['bcache-smr', {}],
  admission: ['bcache-smr', {}],
  steering: ['bcache-smr', {}],
  merging: ['bcache-smr', {}],
  scheduling: ['bcache-smr', {}],
  notices: ['bcache-smr', {}],
};

function secondsOf(preset: string, changes: Changes, source: string): number {
  const all = { 'workload.requests': REQUESTS, ...changes, 'policy.source': source };
  const before = process.cpuUsage();
  Simulation.create(applyChanges(presetScenario(preset), all), { compile: compilePolicy }).run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export async function benchPolicies(): Promise<void> {
  await preparePolicies(POLICY_TEMPLATES.cleaning);
  for (const [name, source] of Object.entries(POLICY_TEMPLATES)) {
    const [preset, changes] = CASES[name as keyof typeof CASES];
    const turns = Array.from({ length: TURNS }, () =>
      ['', source].map((each) => secondsOf(preset, changes, each)),
    );
    const [builtIn, own] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
    console.log(
      `the ${name} template on ${preset}: ${own.toFixed(2)} s, which is ${(own / builtIn).toFixed(2)} times the built-in policy’s ${builtIn.toFixed(2)} s`,
    );
  }
}
