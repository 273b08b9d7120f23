import { expect, test, vi } from 'vitest';
import { Comparison } from '../../core/debug/comparison.ts';
import { checkSweep, parseAxis } from '../../core/debug/sweep.ts';
import { scenarioWith } from '../../core/testing/scenarios.ts';
import { firstForm } from '../sweep/first-form.ts';
import { offersFor, variantOf } from './variants.ts';

// The systems' panels reach the worker through this file, and Node has no Worker.
vi.mock('../store/actions.ts', () => ({}));

const PRESETS = ['shingledfs', 'shingledfs-write-once', 'shingledfs-updates'];

test.each(PRESETS)('%s is offered its cleaners and a conventional disk, and all of them start', (preset) => {
  const scenario = scenarioWith({}, preset);
  const offers = Object.keys(offersFor(scenario));
  expect(offers).toEqual(expect.arrayContaining(['disk.cleaner=fifo', 'disk.kind=conventional']));
  expect(offers.filter((text) => text.startsWith('cache'))).toEqual([]);
  for (const offer of offers) {
    const variants = ['', offer].map((text) => variantOf({ text, policy: 'none' }, scenario, []));
    expect(variants.map(({ problem }) => problem)).toEqual([null, null]);
    expect(new Comparison(scenario, variants, {}).optimum).toBeNull();
  }
});

test.each(PRESETS)('the first sweep of %s is valid, on either disk', (preset) => {
  for (const kind of ['strict-append', 'conventional']) {
    const scenario = scenarioWith({ 'disk.kind': kind }, preset);
    const { axes } = firstForm(scenario);
    expect(axes.includes('disk.cleaner=greedy,fifo')).toBe(kind !== 'conventional');
    checkSweep(
      { scenario, axes: axes.map((text) => parseAxis(text, () => '')), seeds: [1] },
      { trace: null, imageVolumes: null },
    );
  }
});
