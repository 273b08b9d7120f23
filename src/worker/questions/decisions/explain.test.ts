import { beforeAll, expect, test } from 'vitest';
import { compilePolicy, preparePolicies } from '../../../adapters/policies.ts';
import { HOOK_NAMES } from '../../../core/base/policy-interface.ts';
import { formatDuration, formatSectors } from '../../../core/base/units.ts';
import { Timeline } from '../../../core/debug/timeline.ts';
import { Simulation } from '../../../core/run/simulation.ts';
import { stateHash } from '../../../core/run/state-hash.ts';
import { iologOf, readTrace, scenarioWith, TINY } from '../../../core/testing/scenarios.ts';
import { startSearch } from '../answer.ts';
import { whyOf } from '../question.ts';

beforeAll(() => preparePolicies('any'));

/** A run that has been played to its end, with its events, and the ways to ask about it. */
function played(changes, preset, trace = null) {
  const events = [];
  const simulation = Simulation.create(scenarioWith(changes, preset), { trace, compile: compilePolicy });
  const hear = ({ event }) => events.push({ event, moment: timeline.head.moment });
  const timeline = new Timeline(simulation, null, { hear, save() {}, restore() {} });
  while (!timeline.head.isAtEnd) timeline.advance();
  async function ask(question) {
    for (const steps = await startSearch(timeline, question); ;) {
      const { done, value } = steps.next();
      if (done) return { ...value, text: value.summary.join(' ') };
    }
  }
  return {
    timeline,
    ask,
    all: (type) => events.filter(({ event }) => event.type === type),
    why: ({ event, moment }) => ask(whyOf(event, moment, HOOK_NAMES)),
    first: (hook) => ask({ kind: 'decision', hook, moment: 0, index: -1, which: 'after' }),
  };
}

const write = (sector) => ({ action: 'write', sector, sectors: 8 });
const read = (sector) => ({ action: 'read', sector, sectors: 8 });
const wait = (seconds) => ({ action: 'wait', us: seconds * 1e6, sectors: 0 });
const story = (...steps) => readTrace(iologOf(steps));
const PACED = { ...TINY, 'workload.think_time': '1ms' };

test('a writeback is charged its share of the band’s rewrite, and the data that the host wrote again', async () => {
  const run = played(
    TINY,
    'bcache-smr',
    story(write(800), write(816), wait(200), write(800), wait(1), read(0)),
  );
  const hash = stateHash(run.timeline.simulation);
  const answer = await run.why(run.all('written-back')[0]);
  const { rewrittenSectors, mergedSectors } = run
    .all('band-cleaned')
    .find(({ event }) => event.band === 9).event;
  expect(answer.choice).toMatchObject({ policy: 'Linux’s sweep', victims: [9] });
  const { sectors } = run.all('writeback-chosen')[0].event;
  expect(answer.text).toContain(`share is ${formatSectors((rewrittenSectors * sectors) / mergedSectors)}`);
  expect(answer.text).toContain(`wrote ${(100 * 8) / sectors}% of this data again`);
  expect(answer.leavesOut).toMatch(/^This leaves out/);
  expect(stateHash(run.timeline.simulation)).toBe(hash);
});

test.each([
  ['cache', /4 KiB of the cache.*2 hits and 0 misses\. The host wrote it again 3 requests later/],
  ['bypass', /no room in the cache.*0 hits and 2 misses, which took/],
])('the admission %s is followed through the reads of its data', async (answer, text) => {
  const source = `export function admit(r) { r.explain({ size: r.blocks }); return '${answer}'; }`;
  const run = played(
    { ...TINY, 'policy.source': source },
    'bcache-smr',
    story(read(80), wait(1), read(80), read(80), write(80), read(80)),
  );
  const found = await run.first('admit');
  expect(found.choice).toMatchObject({
    policy: 'Your policy',
    answer,
    parts: { size: 1 },
    facts: { isWrite: 'no' },
  });
  expect(found.text).toMatch(text);
  expect(found.text).toContain(
    `the request took ${formatDuration(run.all('request-done')[0].event.latencyUs)}`,
  );
});

test('an open bucket is followed until it is reused', async () => {
  const run = played({ ...PACED, 'workload.requests': 1500, 'cache.cache_mode': 'writethrough' });
  const opened = run.all('bucket-opened')[5];
  const reuse = run
    .all('bucket-invalidated')
    .find(({ event, moment }) => event.bucket === opened.event.bucket && moment > opened.moment);
  const { text, title } = await run.why(opened);
  expect(title).toBe('Why this open bucket?');
  expect(text).toMatch(
    new RegExp(
      `went to bucket ${opened.event.bucket},.* with ${formatSectors(reuse.event.staleSectors)} of its 4 KiB still live`,
    ),
  );
});

test('a merge and a queued command show their candidates and what they cost, and lead to their neighbours', async () => {
  const run = played({
    ...TINY,
    'cache.enabled': 0,
    'workload.requests': 600,
    'workload.queue_depth': 8,
    'disk.write_cache_size': 0,
  });
  const cleaned = run.all('band-cleaned')[3];
  const merge = await run.why(cleaned);
  expect(merge.choice).toMatchObject({ policy: 'oldest first', victims: [cleaned.event.band] });
  expect(merge.text).toContain(
    `rewrote ${formatSectors(cleaned.event.rewrittenSectors)} in ${formatDuration(cleaned.event.durationUs)}`,
  );
  expect(merge.text).toMatch(/Meanwhile \d+ requests? of the host’s needed this disk/);
  for (const [which, at] of [
    ['before', 2],
    ['after', 4],
  ])
    expect((await run.ask({ ...merge.decision, kind: 'decision', which })).choice.victims).toEqual([
      run.all('band-cleaned')[at].event.band,
    ]);

  const started = run.all('command-started').find(({ event }) => event.passed >= 3);
  const { choice, text, chapters } = await run.why(started);
  expect(choice.victims).toEqual([started.event.passed]);
  expect(choice.candidates[0].score).toBe(Math.min(...choice.candidates.map(({ score }) => score)));
  const older = choice.candidates.filter(({ id }) => id < started.event.passed).length;
  expect(text).toMatch(
    new RegExp(`passed ${older} older commands\\. They then waited up to [\\d.]+ m?s more\\.$`),
  );
  expect(chapters).toHaveLength(2 + older);
});

test('a placement costs the copies that the cleaner makes of its block', async () => {
  const changes = {
    'volume.size': '1M',
    'disk.band_size': '64k',
    'workload.requests': 2500,
    'disk.write_cache_size': 0,
  };
  const source = `export const streams = ['all'];
    export function place(b) { if (b.number === 100) console.log(b.fromStream); return 0; }`;
  const run = played({ ...changes, 'disk.cleaner': 'fifo', 'policy.source': source }, 'smr-log');
  const lines = run.all('policy-logged');
  const at = lines.findIndex(({ event }, i) => event.text === '-1' && lines[i + 1].event.text === '0');
  const copies = lines.slice(at + 1).findIndex(({ event }) => event.text === '-1');
  const { choice, text } = await run.ask({ kind: 'line', moment: lines[at].moment, index: 0 });
  expect(choice).toMatchObject({ answer: 'stream 0', facts: { number: 100, fromStream: -1 } });
  expect(text).toContain(
    `copied it ${['once', 'twice'][copies - 1] ?? `${copies} times`} before the host wrote it again`,
  );
  const moved = await run.ask({ kind: 'line', moment: lines[at + 1].moment, index: 0 });
  expect(moved.choice.facts).toMatchObject({ number: 100, fromStream: 0 });
});

test('a placement in the pool is followed until the host writes its data again', async () => {
  const run = played({}, 'pool', story(write(800), wait(100), read(0), write(800), read(0)));
  const { choice, text } = await run.first('place');
  expect(choice.facts.number).toBe(100);
  expect(text).toMatch(
    /copygc never copied it before the host wrote it again, 2 requests later.*1 copy of it went to another member/,
  );
});

test('a decision that was never made is said to be missing', async () => {
  const run = played(TINY, 'bcache-smr', story(read(0)));
  const question = {
    kind: 'decision',
    hook: 'writeback',
    moment: run.timeline.head.moment,
    index: 0,
    which: 'before',
  };
  await expect(run.ask(question)).rejects.toThrow('There is no writeback before this point');
});
