import { expect, test } from 'vitest';
import { scenarioWith } from '../testing/scenarios.ts';
import { Comparison } from './comparison.ts';

const LOG = {
  'volume.size': '4M',
  'disk.band_size': '128k',
  'workload.pattern': 'hot-cold',
  'workload.requests': 3000,
};

function partingOf(scenario, changes, sources = {}) {
  const variants = changes.map((each, i) => ({ name: `v${i}`, changes: each }));
  const comparison = new Comparison(scenario, variants, sources);
  while (!comparison.finished && !comparison.partings[0]) comparison.step();
  return comparison.partings[0];
}

const ofPolicies = (scenario, ...policies) =>
  partingOf(
    scenario,
    policies.map((_, i) => ({ 'policy.source': String(i) })),
    { compile: (source) => policies[source] },
  );

test('a cleaning that only one variant has begun is the difference, and not the placements that it shifts', () => {
  const scenario = scenarioWith({ ...LOG, 'disk.placement': 'hot-cold' }, 'smr-log');
  const { kind, decisions } = partingOf(scenario, [{}, { 'disk.room': 'per-stream' }]);
  expect(kind).toBe('band');
  expect(decisions).toEqual([expect.objectContaining({ text: expect.stringMatching(/^cleans band/) }), null]);
});

test('a placement that comes before a cleaning in the same request is the difference', () => {
  const scenario = scenarioWith({ ...LOG, 'disk.write_cache_size': 0 }, 'smr-log');
  const policyOf = (late, pick) => {
    let writes = 0;
    const streamOf = ({ fromStream }) => Number(fromStream < 0 && ++writes >= late);
    const clean = ({ candidates, take }) => take(candidates.at(pick));
    return { placement: { streams: ['a', 'b'], cleanerStreams: 2, streamOf }, clean };
  };
  const cleaning = ofPolicies(scenario, policyOf(Infinity, 0), policyOf(Infinity, 1));
  expect(cleaning.kind).toBe('band');
  const both = ofPolicies(scenario, policyOf(Infinity, 0), policyOf(cleaning.request, 1));
  expect(both).toMatchObject({ kind: 'placement', request: cleaning.request });
});

test('streams have the numbers and the names that the policy gives them', () => {
  const always = (stream) => ({
    placement: { streams: ['hot', 'cold'], cleanerStreams: 2, streamOf: () => stream },
  });
  const { decisions } = ofPolicies(scenarioWith(LOG, 'smr-log'), always(0), always(1));
  expect(decisions.map(({ text }) => text.replace(/block [\d,]+/, 'block N'))).toEqual([
    'puts block N in stream 0 (hot)',
    'puts block N in stream 1 (cold)',
  ]);
});
