import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { encodeLink } from '../classroom/link.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { Simulation } from '../core/run/simulation.ts';
import { stateHash } from '../core/run/state-hash.ts';
import { presetScenario } from '../core/scenario/presets.ts';
import { applyChanges } from '../core/scenario/settings.ts';
import { isQuick } from '../core/testing/quick.ts';
import { runJson, setFlags, scratchFolder, smrlab } from './testing/smrlab.ts';

const path = scratchFolder(afterAll);
const SMALL = { 'volume.size': '4M', 'disk.band_size': '64k', 'workload.requests': '3000' };
const VIEW = {
  buckets: [0, 1],
  bands: [0, 1],
  disk: 0,
  folder: '',
  topics: [],
  tab: null,
  enlarged: null,
  selection: null,
};

/** A link to the middle of a run with two acts, and the hash that the run ends with. */
function sharedRun(hashOf = stateHash) {
  const timeline = new Timeline(Simulation.create(applyChanges(presetScenario('smr-log'), SMALL)));
  for (const command of ['set disk.cleaner=fifo', 'powercut']) {
    for (let i = 0; i < 1500; i++) timeline.move();
    timeline.act({ command, volume: 0 });
  }
  const link = encodeLink(timeline.story, { name: 'a run', hash: hashOf(timeline.simulation), view: VIEW });
  while (!timeline.head.isAtEnd) timeline.move();
  return { link, hash: stateHash(timeline.simulation) };
}

test('a link is played to its end with its acts, however it is given', () => {
  const { link, hash } = sharedRun();
  const address = `https://example.edu/lab/#embed=bands&link=${link}`;
  const mailed = path('link.txt', `\ufeff${address.replace(/.{72}/g, '$&\r\n')}\r\n`);
  for (const given of isQuick ? [mailed] : [address, link, mailed]) {
    const { stdout, stderr } = smrlab('run', given, '--json');
    expect(JSON.parse(stdout).stateHash).toBe(hash);
    expect(stderr).toBe('note: playing 2 recorded acts ("set disk.cleaner=fifo", "powercut") again\n');
  }
});

test.skipIf(isQuick)('with another setting the acts are left out, and a warning says so', () => {
  const { stdout, stderr } = smrlab('run', sharedRun().link, '--seed', '2', '--json');
  expect(JSON.parse(stdout).stateHash).toBe(runJson('smr-log', ...setFlags(SMALL), '--seed', '2').stateHash);
  expect(stderr).toMatch(/^warning: 2 recorded acts .* left out/);
});

test('a link that is cut short is refused, and one with another hash gets a warning', () => {
  expect(smrlab('run', `#link=${sharedRun().link.slice(0, 300)}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: the link: it is damaged/),
  });
  expect(smrlab('run', sharedRun(() => '0').link).stderr).toContain('the state hash differs');
});

test('a project’s file of the first release is played with its trace, through the state that it was saved in', () => {
  const bytes = gunzipSync(readFileSync('e2e/samples/v1/project.smrlab.gz'));
  const { stdout, stderr } = smrlab('run', path('kept.smrlab', bytes), '--json');
  expect(JSON.parse(stdout)).toMatchObject({ requests: 580, mismatches: 0 });
  expect(stderr).toBe('note: playing 1 recorded act ("play 100") again\n');
  expect(smrlab('run', path('kept.smrlab'), '--series', path('kept.smrlab')).stderr).toContain(
    'write to another',
  );
  expect(smrlab('run', path('cut.smrlab', bytes.subarray(0, 5000))).status).toBe(2);
});
