import 'fake-indexeddb/auto';
import { parse, stringify } from 'devalue';
import { beforeAll, expect, test } from 'vitest';
import { preparePolicies } from '../adapters/policies.ts';
import { BUSY, hashAtEnd, SMALL_LOG, start } from '../adapters/testing/runs.ts';
import { newStory } from '../core/debug/story.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { SMALL_POOL } from '../core/testing/pools.ts';
import { Autosaver } from './autosaver.ts';
import { Database } from './database.ts';
import { newProjectInfo, Projects } from './projects.ts';

beforeAll(() => preparePolicies('any'));

const SOURCE = `export const streams = ['a', 'b'];
export const parameters = { step: { default: 2 } };
export const arrays = { count: { per: 'block', type: 'float32', initial: NaN } };
function turn({ arrays: { count }, parameters, memory }, block) {
  memory.calls = (memory.calls ?? 0) + 1;
  return (count[block] = (count[block] || memory.calls % 2) + parameters.step) % 2;
}
export const place = (block) => turn(block, block.number);
export const admit = (request) => (turn(request, request.block) ? 'cache' : 'bypass');
export function writeback(round) {
  if (round.isShort) round.evict(round.candidates.reduce((a, b) => (round.hits[b] < round.hits[a] ? b : a)));
}`;

test.each([
  ['bcache-smr', BUSY],
  ['smr-log', { ...SMALL_LOG, 'disk.write_cache_size': 0 }],
  ['pool', SMALL_POOL],
])(
  'a project of %s keeps its policy’s state, and plays on as the straight run does',
  async (preset, changes) => {
    const simulation = start({ ...changes, 'workload.requests': 600, 'policy.step': 1 }, SOURCE, preset);
    while (simulation.state.host.played < 400) simulation.step();
    const projects = new Projects(new Database(crypto.randomUUID()));
    const [info, run] = [newProjectInfo('a', preset, []), { simulation, story: newStory(null) }];
    const saver = new Autosaver(projects, run, info, { trace: null, images: [] }, true, () => {});
    saver.noteChange();
    await saver.save();

    const inBrowser = (await projects.load(info.id)).checkpoint;
    const inFile = () => parse(stringify(simulation.checkpoint()));
    const [forgetful, ...opened] = [inFile(), inBrowser, inFile()].map((checkpoint) =>
      Simulation.restore(checkpoint, simulation.sources),
    );
    forgetful.stack.forgetPolicyMemory();
    expect(opened.map(stateHash)).toEqual(opened.map(() => stateHash(simulation)));
    const end = hashAtEnd(simulation);
    expect(opened.map(hashAtEnd)).toEqual([end, end]);
    expect(hashAtEnd(forgetful)).not.toBe(end);
  },
);
