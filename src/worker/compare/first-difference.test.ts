import { expect, test } from 'vitest';
import { compilePolicy } from '../../adapters/policies.ts';
import { POLICY_TEMPLATES } from '../../core/policy/templates.ts';
import { scenarioWith, TINY } from '../../core/testing/scenarios.ts';
import { CompareService } from './compare-service.ts';

const CACHED = scenarioWith({ ...TINY, 'workload.requests': 200, 'workload.think_time': '200ms' });
const BARE = scenarioWith({
  ...TINY,
  'cache.enabled': 0,
  'workload.requests': 300,
  'workload.queue_depth': 8,
});
const POOL = scenarioWith({ 'workload.requests': 20, 'workload.fill': 0 }, 'pool');

async function compare(scenario, sources, goal) {
  const service = new CompareService(() => ({ state: { scenario }, sources: { compile: compilePolicy } }));
  const variants = sources.map((source, i) => ({ name: `v${i}`, changes: { 'policy.source': source } }));
  let frame = await service.start(variants, goal);
  const end = goal?.parting.request ?? Infinity;
  while (!frame.finished && frame.played < end) frame = service.advance(end);
  expect(frame.failure).toBeNull();
  return frame.variants;
}

// The writeback policy goes on while Linux rests, so Linux has no round to show.
test.each([
  [
    'writeback',
    CACHED,
    'writeback',
    undefined,
    'export const writeback = (r) => r.take(r.candidates.at(-1));',
  ],
  [
    'admit',
    CACHED,
    'admission',
    'Linux’s rules',
    "export const admit = (r) => (r.now > 50 ? 'bypass' : 'cache');",
  ],
  ['steer', CACHED, 'steering', 'Linux’s rules', 'export const steer = (data) => 5 + (data.band % 2);'],
  ['merge', BARE, 'merging', 'oldest first', 'export const merge = (r) => r.take(r.candidates.at(-1));'],
  ['schedule', BARE, 'scheduling', 'nearest', 'export const schedule = (r) => r.take(r.candidates.at(-1));'],
  [
    'placement',
    POOL,
    null,
    'a stream for each writer',
    "export const streams = ['a', 'b']; export const place = () => 1;",
  ],
])(
  'a policy parts at its own %s, with both sides’ reasons, and the template never parts',
  async (kind, scenario, template, builtIn, source) => {
    const sources = ['', source, POLICY_TEMPLATES[template] ?? ''];
    const [, { parting }, same] = await compare(scenario, sources);
    expect([parting.kind, same.parting]).toEqual([kind, null]);
    const sides = (await compare(scenario, sources, { variant: 1, parting })).map(({ side }) => side);
    expect(sides.map((side) => side?.decision)).toEqual([...parting.decisions, undefined]);
    expect(sides.map((side) => side?.choice?.policy)).toEqual([builtIn, 'Your policy', undefined]);
  },
);
