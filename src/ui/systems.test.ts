import { expect, test, vi } from 'vitest';
import { SYSTEMS } from '../core/systems.ts';
import { RAM_DISK } from '../core/testing/ram-disk.ts';
import { scenarioWith } from '../core/testing/scenarios.ts';
import { chartsFor } from './panels/charts/charts-for.ts';
import { PAGE_SYSTEMS, pageSystemOf } from './systems.ts';

// The systems' panels reach the worker through this file, and Node has no Worker.
vi.mock('./store/actions.ts', () => ({}));

test('each system of the core has its entry, with a button for each topic of its events', () => {
  expect(PAGE_SYSTEMS.map(({ name }) => name)).toEqual(SYSTEMS.map(({ name }) => name));
  SYSTEMS.forEach(({ topics }, i) => {
    const chosen = Object.values(topics).filter((topic) => topic && topic !== 'always');
    expect(PAGE_SYSTEMS[i].topics).toEqual(expect.arrayContaining(chosen));
  });
});

test('a system without an entry is shown as plain disks, and its own events by their type', ({
  onTestFinished,
}) => {
  SYSTEMS.push(RAM_DISK);
  onTestFinished(() => void SYSTEMS.pop());
  const scenario = scenarioWith({}, 'ram-disk');
  const { name, sentenceOf } = pageSystemOf(scenario);
  expect(name).toBe('plain');
  expect(sentenceOf({ type: 'power-cut' }).text).toBe('The power was cut.');
  expect(sentenceOf({ type: 'wiped' }).text).toBe('wiped');
  expect(sentenceOf({ type: 'recovery-step', phase: 'scan', found: 'Nothing.' }).text).toBe('scan. Nothing.');
  expect(chartsFor(scenario).map(({ title }) => title)).toContain('Latency');
});
