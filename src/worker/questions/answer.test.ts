import { expect, test } from 'vitest';
import { Timeline } from '../../core/debug/timeline.ts';
import { sentRequestOf } from '../../core/run/events.ts';
import { stateHash } from '../../core/run/state-hash.ts';
import { iologOf, readTrace, simulate, TINY } from '../../core/testing/scenarios.ts';
import { answer } from './answer.ts';
import { victimOf } from './question.ts';

/** A run that has been played to its end, with its events. */
function played(...args) {
  const events = [];
  const timeline = new Timeline(simulate(...args), null, {
    hear: ({ event }) => events.push({ ...event, moment: timeline.head.moment }),
    save() {},
    restore() {},
  });
  while (!timeline.head.isAtEnd) timeline.advance();
  function ask(question) {
    for (const steps = answer(timeline, question); ;) {
      const { done, value } = steps.next();
      if (done) return value;
    }
  }
  return { timeline, events, ask };
}

const textsOf = ({ chapters }) => chapters.map((chapter) => chapter.text ?? chapter.event.type).join('\n');
const STORY = readTrace(
  iologOf([
    { action: 'sync', sector: 0, sectors: 0 },
    { action: 'write', sector: 800, sectors: 8 },
    { action: 'wait', us: 200e6, sectors: 0 },
    { action: 'read', sector: 800, sectors: 8 },
    { action: 'read', sector: 4000, sectors: 8 },
  ]),
);

test('a write is followed through bucket, journal and btree, and then through writeback to its band', () => {
  const { timeline, ask } = played(TINY, STORY);
  const hash = stateHash(timeline.simulation);
  expect(textsOf(ask({ kind: 'request', request: 1 }))).toMatch(
    /^Nothing makes it bypass.*appended to bucket \d+.*joins journal entry.*leaf in bucket.*request-done.*Writeback copied it.*marked clean.*journal-written.*merged it into its band.*at home in band 9/s,
  );
  const life = ask({ kind: 'sector', volume: 0, sector: 803 });
  expect(life.summary[0]).toMatch(/^It holds write 1, and is clean in bucket \d+ .* at home in band 9/);
  expect(textsOf(life)).toMatch(/^Write 1 gave it new data.*Writeback.*merged.*request-done$/s);
  expect(stateHash(timeline.simulation)).toBe(hash);
  expect(() => ask({ kind: 'request', request: 4 })).toThrow('no request 4');
});

test.each([0, 2001, 999999])('request %i is refused before anything is replayed', (request) => {
  const timeline = new Timeline(simulate({ ...TINY, 'workload.requests': 2000 }));
  expect(() => answer(timeline, { kind: 'request', request }).next()).toThrow('Choose one from 1 to 2,000.');
});

test.each([
  ['Disk: waiting for room in the write cache', { 'disk.kind': 'conventional', 'volume.size': '512M' }],
  ['Disk: cleaning a band', { 'disk.write_cache_size': 0 }],
  ['Disk: finishing the read-ahead', { 'workload.pattern': 'sequential', 'workload.read_percent': 100 }],
])('most of a slow request’s time can be "%s"', (label, changes) => {
  const plain = {
    'cache.enabled': 0,
    'workload.pattern': 'uniform',
    'workload.read_percent': 0,
    'workload.think_time': 0,
  };
  const { ask } = played({ ...TINY, ...plain, 'workload.requests': 200, ...changes });
  const largest = [150, 151, 152].map(
    (request) => ask({ kind: 'request', request }).times.sort((a, b) => b.us - a.us)[0].label,
  );
  expect(largest).toContain(label);
});

const BUSY = { ...TINY, 'workload.requests': 2500, 'workload.request_size': '4k' };

test('the parts of a request’s time add up to its latency', () => {
  const { events, ask } = played({ ...BUSY, 'workload.requests': 900, 'workload.queue_depth': 2 });
  const requests = [];
  let issued = 0;
  for (const event of events) {
    if (sentRequestOf(event)) issued++;
    if (event.type === 'request-done') requests[(event.earlier?.played ?? issued) - 1] = event;
  }
  const labels = new Set();
  for (let request = 30; request <= 900; request += 23) {
    const { times } = ask({ kind: 'request', request });
    expect(times.reduce((sum, { us }) => sum + us, 0)).toBeCloseTo(requests[request - 1].latencyUs, 1);
    for (const { label } of times) labels.add(label);
  }
  expect([...labels]).toEqual(
    expect.arrayContaining([
      'Disk: seeking',
      'Disk: turning to the sector',
      'Disk: waiting in the queue',
      'Disk: taking the command',
      'SSD: finding the place',
    ]),
  );
});

test('a bucket’s reasons account for every bucket, and its cost is the reads that then missed its data', () => {
  const { events, ask } = played(BUSY);
  const victims = events.filter(({ staleSectors }) => staleSectors > 0).slice(200, 290);
  const answers = victims.map((event) => ask(victimOf(event, event.moment)));
  for (const { choice } of answers) {
    expect(choice.excluded.reduce((sum, { ids }) => sum + ids.length, choice.candidateCount)).toBe(256);
    const [taken, rivals] = [
      choice.candidates.slice(0, choice.victims.length),
      choice.candidates.slice(choice.victims.length),
    ];
    expect(Math.max(...taken.map(({ score }) => score))).toBeLessThanOrEqual(rivals.at(0)?.score ?? Infinity);
    for (const { score, parts } of taken) expect(score).toBe(parts.recency * parts.sectors);
  }
  const misses = answers.flatMap(({ chapters }, i) =>
    chapters.slice(1).map(({ event, moment }) => ({ event, moment, since: victims[i].moment })),
  );
  expect(misses.length).toBeGreaterThan(3);
  for (const { event, moment, since } of misses) {
    const next = events.find(
      (each) => each.type === 'request-done' && each.moment > since && each.sector === event.sector,
    );
    expect(next).toMatchObject({ moment: moment - 1, operation: 'read', route: 'miss' });
  }
  const { bucket } = victims[0];
  const generations = events
    .filter((event) => event.type === 'bucket-invalidated' && event.bucket === bucket)
    .map(({ toGen }) => `Generation ${toGen}`);
  expect(ask({ kind: 'bucket', bucket }).chapters.flatMap(({ heading }) => heading ?? [])).toEqual(
    generations,
  );
});

test('a band’s cost is the blocks that were copied, and its life has each cleaning', () => {
  const { events, ask } = played(
    {
      'volume.size': '4M',
      'disk.band_size': '128k',
      'workload.requests': 2000,
      'disk.cleaner': 'cost-benefit',
    },
    null,
    'smr-log',
  );
  const cleanings = events.filter(({ type }) => type === 'band-reclaimed');
  const { band, liveBlocks, moment } = cleanings[100];
  const { summary, choice } = ask(victimOf(cleanings[100], moment));
  expect(summary[0]).toContain(`${liveBlocks} live blocks were copied`);
  expect(choice.candidates[0]).toMatchObject({
    id: band,
    facts: { live: liveBlocks },
    parts: { freed: 1 - liveBlocks / 32 },
  });
  expect(choice.candidates[1].score).toBeLessThanOrEqual(choice.candidates[0].score);
  expect(ask({ kind: 'band', disk: 0, band }).chapters.filter(({ heading }) => heading)).toHaveLength(
    cleanings.filter((each) => each.band === band).length,
  );
});
