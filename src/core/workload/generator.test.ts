import { expect, test } from 'vitest';
import { seedRandom } from '../base/random.ts';
import { scenarioWith } from '../testing/scenarios.ts';
import { createGenerator } from './generator.ts';

const SLOTS = 100;

function generate(changes) {
  const entries = Object.entries({ request_size: '4k', requests: 50000, ...changes }).map(([name, value]) => [
    `workload.${name}`,
    value,
  ]);
  const workload = createGenerator(scenarioWith(Object.fromEntries(entries)).workload, {
    volumeSectors: [SLOTS * 8],
    bandSectors: 80,
  });
  const cursor = { index: 0, preludes: 0, random: seedRandom(1, 1) };
  const ios = [];
  for (let io; (io = workload.next(cursor));) ios.push(io);
  return ios;
}

function sharesOf(ios) {
  const shares = new Array(SLOTS).fill(0);
  for (const io of ios) shares[io.sector / 8] += 1 / ios.length;
  return shares;
}

test('sequential wraps round', () => {
  expect(
    generate({ pattern: 'sequential', requests: 102 })
      .slice(98)
      .map((io) => io.sector),
  ).toEqual([784, 792, 0, 8]);
});

test('uniform is even, and reads its share', () => {
  const ios = generate({ pattern: 'uniform', read_percent: 30 });
  for (const share of sharesOf(ios)) expect(Math.abs(share - 0.01)).toBeLessThan(0.002);
  expect(ios.filter((io) => io.operation === 'read').length / ios.length).toBeCloseTo(0.3, 2);
});

test.each([0, 0.8, 1, 1.5])('Zipf with θ = %f gives rank r a share in proportion to r^−θ', (theta) => {
  const shares = sharesOf(generate({ pattern: 'zipf', zipf_theta: theta })).sort((a, b) => b - a);
  const total = shares.reduce((sum, _, i) => sum + (i + 1) ** -theta, 0);
  shares.forEach((share, i) => expect(share).toBeCloseTo((i + 1) ** -theta / total, 2));
});

test('hot/cold sends the hot share to the hot part', () => {
  const shares = sharesOf(generate({ pattern: 'hot-cold', hot_space_percent: 10, hot_request_percent: 90 }));
  expect(shares.slice(0, 10).reduce((a, b) => a + b)).toBeCloseTo(0.9, 2);
});

test('a fill comes first, and flushes and pauses come between requests', () => {
  const ios = generate({ fill: 1, requests: 20, flush_every: 40, burst_requests: 50, burst_pause: '1s' });
  expect(
    ios
      .filter((io) => io.operation !== 'flush')
      .slice(0, 100)
      .map((io) => `${io.operation} ${io.sector / 8}`),
  ).toEqual(Array.from({ length: 100 }, (_, i) => `write ${i}`));
  expect(ios.flatMap((io, i) => (io.operation === 'flush' ? i : []))).toEqual([40, 81, 122]);
  expect(ios.filter((io) => io.pauseUs === 1e6)).toHaveLength(2);
});

test('appending streams each fill their own bands, and discard a band before they enter it', () => {
  const ios = generate({ pattern: 'append', streams: 2, requests: 22 }).map(
    (io) => `${io.operation[0]}${io.sector}`,
  );
  expect(ios.slice(0, 6)).toEqual(['d0', 'w0', 'd400', 'w400', 'w8', 'w408']);
  expect(ios.slice(-4)).toEqual(['d80', 'w80', 'd480', 'w480']);
});
