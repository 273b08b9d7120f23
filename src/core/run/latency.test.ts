import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createHistory, recordUntil } from './history.ts';
import { addLatency, createLatencies, percentileUs } from './latency.ts';

test('a percentile is within 1% of the exact one', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.integer({ min: 1, max: 2e9 }), fc.integer({ min: 2e9, max: 1e14 })), {
        minLength: 1,
      }),
      fc.constantFrom(50, 99),
      (values, percent) => {
        const latencies = createLatencies();
        for (const us of values) addLatency(latencies, us);
        const exact = values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
        expect(Math.abs(percentileUs(latencies, percent) / exact - 1)).toBeLessThan(0.01);
      },
    ),
  );
});

test('a long history thins out and keeps its peaks', () => {
  const history = createHistory();
  history.latencyMaxUs = 777;
  recordUntil(history, 1e12, () => ({ latencyMaxUs: history.latencyMaxUs }));
  expect(history.samples.length).toBe(Math.floor(1e12 / history.stepUs));
  expect(history.samples.length).toBeLessThan(256);
  expect(history.samples[0].latencyMaxUs).toBe(777);
});
