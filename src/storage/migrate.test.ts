import 'fake-indexeddb/auto';
import { parse } from 'devalue';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import { Playhead } from '../core/debug/story.ts';
import { reportOf } from '../core/report/report.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { Database } from './database.ts';
import { Projects } from './projects.ts';

async function open(version, name) {
  const database = new Database(crypto.randomUUID());
  const text = gunzipSync(readFileSync(`e2e/samples/v${version}/indexeddb.json.gz`)).toString();
  const entries = parse(text, { Blob: (bytes) => new Blob([bytes]) });
  await database.transact('readwrite', (store) => entries.forEach(([key, value]) => store.put(value, key)));
  const projects = new Projects(database);
  return projects.load((await projects.list()).find((info) => info.name === name).id);
}

// The first sample's fifth project has a trace, which only a browser can read; e2e/stored.spec.ts opens it.
test.each([1, 2, 3].flatMap((version) => ['bcache', 'log', 'pool', 'files'].map((name) => [version, name])))(
  'the version %i project "%s" is what its story replays to, and plays on as that replay does',
  async (version, name) => {
    const { checkpoint, story } = await open(version, name);
    const stored = Simulation.restore(checkpoint);
    const replay = new Playhead(Simulation.create(story.origin), 0, story.branches[story.branch].acts);
    while (replay.moment < story.moment) replay.move();
    expect(stateHash(stored)).toBe(stateHash(replay.simulation));
    for (let i = 0; i < 2000; i++) [stored, replay.simulation].forEach((each) => each.step());
    stored.flush();
    replay.simulation.flush();
    const [got, wanted] = [stored, replay.simulation].map(reportOf);
    expect({ ...got, flushLatencyMs: null }).toEqual({ ...wanted, flushLatencyMs: null });
    expect(stored.state.host.delays.untimedRequests).toBe(version === 1 ? checkpoint.state.host.played : 0);
    expect(got.flushLatencyMs.max).toBeLessThanOrEqual(wanted.flushLatencyMs.max);
  },
);

test.each(['bcache', 'log', 'pool'])(
  'the version 4 project "%s" has its policy’s parameters, memory and arrays',
  async (name) => {
    await preparePolicies('any');
    const sources = { compile: compilePolicy };
    const { checkpoint, story } = await open(4, name);
    const [stored, forgetful] = [1, 2].map(() => Simulation.restore(checkpoint, sources));
    const straight = Simulation.create(story.origin, sources);
    forgetful.stack.forgetPolicyMemory();
    for (const each of [stored, forgetful, straight]) each.run();
    expect(stateHash(stored)).toBe(stateHash(straight));
    expect(stateHash(forgetful)).not.toBe(stateHash(straight));
  },
);

test('a version 1 project keeps the room that its placement had', async () => {
  const { checkpoint, story } = await open(1, 'log');
  expect([checkpoint.state.scenario.disk.room, story.origin.disk.room]).toEqual(['per-stream', 'per-stream']);
});
