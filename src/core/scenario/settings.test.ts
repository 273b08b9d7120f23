import { expect, test } from 'vitest';
import { readTrace } from '../testing/scenarios.ts';
import { findConflicts } from './conflicts.ts';
import { allPresets, presetScenario } from './presets.ts';
import { decodeScenario, encodeScenario } from './scenario-file.ts';
import { applyChanges, checkChanges } from './settings.ts';
import { demandOf, planVolumes } from './sizing.ts';

const base = presetScenario('bcache-smr');
const decode = (text) => decodeScenario(new TextEncoder().encode(text));

test.each(allPresets().map((preset) => preset.name))('%s is valid, and survives being saved', (name) => {
  const scenario = presetScenario(name);
  expect(findConflicts(scenario)).toEqual([]);
  expect(decode(encodeScenario(scenario))).toEqual(scenario);
});

test.each([
  ['cache.bucket_size', '48k', 'is not a power of two'],
  ['cache.size', 'big', 'is not a size'],
  ['cache.size', '1M', '16 buckets of 64k; it takes at least 64'],
  ['cache.cache_mode', 'fast', 'is none of writethrough, writeback'],
  ['cache.writeback_percent', '41', 'from 0 to 40'],
  ['cache.mode', 'none', 'did you mean cache.cache_mode'],
  ['disk.band_size', '8193k', 'whole number of blocks of 4k'],
  ['workload.think_time', '2', 'with a unit'],
  ['__proto__.size', '1', 'no such setting'],
])('%s=%s is refused', (path, value, message) => {
  expect(checkChanges(base, { [path]: value })).toEqual([
    { path, message: expect.stringContaining(message) },
  ]);
});

test('the volume grows to fit a trace unless its size is set', () => {
  const trace = readTrace(`fio version 2 iolog\nd read ${3 * 2 ** 30} 1`).summary;
  expect(planVolumes(base, demandOf(base, trace)).bytes).toBe(3 * 2 ** 30 + 2 ** 20);
  expect(
    findConflicts(applyChanges(base, { 'volume.size': '1G' }), { trace, imageVolumes: null })[0].path,
  ).toBe('volume.size');
});

test('a file may name a preset and only what differs', () => {
  const scenario = decode(
    '\ufeff{ "version": 1, "preset": "bcache-cmr", "cache": { "size": "1G", "writeback_running": false } }',
  );
  expect([scenario.disk.kind, scenario.cache.size, scenario.cache.writeback_running]).toEqual([
    'conventional',
    2 ** 30,
    false,
  ]);
});

test.each([
  ['{ "version": 4 }', 'its version is "4"'],
  ['{ "cache": ', 'not valid JSON'],
  ['[]', 'a scenario is a JSON object'],
  ['{ "cache": { "size": [1] } }', 'cache.size: "[1]" is not a number, a text'],
])('the file %s is refused', (text, message) => expect(() => decode(text)).toThrow(message));

test('a file may use any letter case and decimal commas, but may not give a name twice', () => {
  expect(decode('{ "Disk": { "SPARE": "0,25", "Kind": "Conventional" } }').disk).toMatchObject({
    spare: 0.25,
    kind: 'conventional',
  });
  expect(() => decode('{ "disk": {},\n "Disk": {} }')).toThrow('line 2: "Disk" is given twice');
  expect(() => decode('{\n"disk": {},\n}')).toThrow('line 3: it is not valid JSON');
});
