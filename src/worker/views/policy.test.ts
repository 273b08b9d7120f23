import { expect, test } from 'vitest';
import { compilePolicy, preparePolicies } from '../../adapters/policies.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { scenarioWith, TINY } from '../../core/testing/scenarios.ts';
import { PolicyLog } from '../playback/policy-log.ts';
import { policyView } from './policy.ts';

const SOURCE = `export const arrays = { merges: { per: 'band' }, unused: { per: 'band' } };
export const admit = () => 'bypass';
export function merge(round) { round.arrays.merges[round.oldest]++; round.take(round.oldest); }`;

test('an array is shown, and colours the map, from the part of the system that writes it', async () => {
  await preparePolicies(SOURCE);
  const scenario = scenarioWith({ ...TINY, 'workload.requests': 400, 'policy.source': SOURCE });
  const simulation = Simulation.create(scenario, { compile: compilePolicy });
  const merged = [];
  simulation.listen(({ event }) => event.type === 'band-cleaned' && merged.push(event.band));
  while (!simulation.finished) simulation.step();

  const options = { policyTool: 'Memory', disk: 0, shadeBy: { band: 'merges' } };
  const { memories, shades } = policyView({ moment: 0, simulation }, new PolicyLog(), options, {
    isPlaying: false,
    bandCells: null,
  });
  expect(memories.map(({ part, arrays }) => [part, arrays.map(({ name }) => name)])).toEqual([
    ['cache', ['unused']],
    ['persistent cache', ['merges']],
  ]);
  expect(shades).toHaveLength(1);
  expect(shades[0].values[merged[0]]).toBe(merged.filter((band) => band === merged[0]).length);
});
