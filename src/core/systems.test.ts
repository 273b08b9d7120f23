// A whole system, added from outside by one entry in the list.

import 'fake-indexeddb/auto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Autosaver } from '../storage/autosaver.ts';
import { Database } from '../storage/database.ts';
import { newProjectInfo, Projects } from '../storage/projects.ts';
import { Console } from './console/console.ts';
import { Timeline } from './debug/timeline.ts';
import { reportOf } from './report/report.ts';
import { reportLines } from './report/report-text.ts';
import { Simulation } from './run/simulation.ts';
import { stateHash } from './run/state-hash.ts';
import { migrateStack } from './run/stored-stack.ts';
import { decodeScenario, encodeScenario } from './scenario/scenario-file.ts';
import { SYSTEMS } from './systems.ts';
import { RAM_DISK } from './testing/ram-disk.ts';
import { scenarioWith, simulate } from './testing/scenarios.ts';

beforeAll(() => void SYSTEMS.push(RAM_DISK));
afterAll(() => void SYSTEMS.splice(SYSTEMS.indexOf(RAM_DISK), 1));

const start = (changes = {}) => simulate({ 'workload.requests': 2000, ...changes }, null, 'ram-disk');

test('it runs with its setting, and is reported', () => {
  const simulation = start({ 'ram.latency': '7us' });
  simulation.run();
  const report = reportOf(simulation);
  expect(report).toMatchObject({ requests: 2000, mismatches: 0, cache: null, ram: { accesses: 2000 } });
  expect(report.latencyMs.max).toBeCloseTo(0.007);
  expect(reportLines(report)).toContain('RAM disk        2000 accesses');
  expect(reportOf(simulate({})).ram).toBeNull();
});

test('its setting is checked and kept in a scenario file, and it runs alone', () => {
  const scenario = scenarioWith({ 'ram.latency': '3ms' }, 'ram-disk');
  expect(decodeScenario(new TextEncoder().encode(encodeScenario(scenario)))).toEqual(scenario);
  expect(() => start({ 'ram.latency': '2s' })).toThrow('ram.latency: "2s" is out of range');
  expect(() => start({ 'cache.enabled': 1 })).toThrow('must be 0 while ram.enabled is 1');
});

test('its command is offered in its own runs only', () => {
  const console = new Console(start());
  expect(console.execute('help').filter((line) => line.startsWith('wipe'))).toHaveLength(1);
  const answers = ['write 0 8', 'read 0 8', 'wipe', 'read 0 8'].map((line) => console.execute(line)[0]);
  expect(answers.map((answer) => answer.split(':')[0])).toEqual(['ok', 'ok', 'ok', 'MISMATCH']);
  expect(new Console(simulate({})).execute('wipe')).toEqual([
    'error: this scenario has no RAM disk; try ram-disk',
  ]);
});

test('it is saved as a project, opened again, and rewound past its command', async () => {
  const timeline = new Timeline(start(), null);
  const playTo = (each, request) => {
    while (each.head.played < request) each.move();
    return stateHash(each.simulation);
  };
  const early = playTo(timeline, 300);
  playTo(timeline, 600);
  timeline.act({ command: 'wipe', volume: 0 });
  const late = playTo(timeline, 900);
  const projects = new Projects(new Database('ram disk'));
  const info = newProjectInfo('ram', 'ram-disk', []);
  await new Autosaver(projects, timeline, info, { trace: null, images: [] }, true, () => {}).save();

  const { checkpoint, story } = await projects.load(info.id);
  const opened = new Timeline(Simulation.restore(checkpoint), story);
  expect(stateHash(opened.simulation)).toBe(late);
  Array.from(opened.seek({ request: 300 }));
  expect(stateHash(opened.simulation)).toBe(early);
  expect(reportOf(opened.simulation).ram.accesses).toBe(300);
  expect(playTo(opened, 900)).toBe(late);
});

test('a stored state is never handed to another system', () => {
  const checkpoint = start().checkpoint();
  checkpoint.state.scenario.ram.enabled = false;
  expect(() => Simulation.restore(checkpoint)).toThrow('not that of the storage system');
});

test('its stored state has a version of its own', () => {
  const { stack } = start().state;
  const others = simulate({}).state.stack;
  const newer = { ...RAM_DISK, migrations: [({ accesses }) => ({ count: accesses })] };
  SYSTEMS[SYSTEMS.indexOf(RAM_DISK)] = newer;
  const [migrated, untouched] = [stack, others].map(migrateStack);
  SYSTEMS[SYSTEMS.indexOf(newer)] = RAM_DISK;
  expect(migrated).toEqual({ system: 'ram', version: 2, state: { count: 0 } });
  expect(untouched.state).toBe(others.state);
  expect(() => migrateStack(migrated)).toThrow('saved by a newer SMR Lab');
});
