import { beforeAll, expect, test } from 'vitest';
import { HOOK_NAMES } from '../core/base/policy-interface.ts';
import { Timeline } from '../core/debug/timeline.ts';
import { PolicyError } from '../core/policy/policy.ts';
import { faultLines } from '../core/system/command.ts';
import { isWhole, SMALL_POOL } from '../core/testing/pools.ts';
import { Ledger } from '../core/testing/power-cuts.ts';
import { dice, iologOf, mixedIos, readTrace } from '../core/testing/scenarios.ts';
import { preparePolicies } from './policies.ts';
import ERRATIC from './testing/erratic-policy.js?raw';
import { BUSY, SMALL_LOG, start } from './testing/runs.ts';

beforeAll(() => preparePolicies('any'));

const FIRST = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, i) => FIRST + i);
const MIXED = { 'workload.read_percent': 35, 'workload.flush_every': 40, 'workload.queue_depth': 6 };

/** The policy, with each hook saying that it has been called. */
const TELLING = HOOK_NAMES.reduce(
  (source, hook) =>
    `${source.replace(new RegExp(`export (function|const) ${hook}\\b`), `$1 own_${hook}`)}
     export function ${hook}(given) { console.log(); return own_${hook}(given); }`,
  ERRATIC,
);
const BITS = /HOOKS = '(.*)'/.exec(ERRATIC)[1].split(' ');
const CACHE_HOOKS = ['replace', 'writeback', 'admit', 'steer', 'onAccess', 'onOverwrite', 'onEvict'];

const SYSTEMS = [
  ['bcache-smr', { ...BUSY, 'workload.requests': 1000 }, [...CACHE_HOOKS, 'merge', 'schedule']],
  ['smr-log', { ...SMALL_LOG, 'workload.requests': 800 }, ['clean', 'place']],
  [
    'shingledfs',
    { 'volume.size': '2M', 'disk.band_size': '128k', 'workload.requests': 600 },
    ['clean', 'place'],
  ],
  [
    'pool',
    {
      ...SMALL_POOL,
      'pool.write_points': 3,
      'pool.foreground_target': 'hdd',
      'workload.request_size': '32k',
      'workload.requests': 700,
    },
    ['clean', 'place'],
  ],
];

test.each(SEEDS.flatMap((seed) => SYSTEMS.map(([preset, ...rest]) => [preset, seed, ...rest])))(
  'on %s, random and illegal answers pause the run or let it go on, and no data is ever wrong (seed %i)',
  (preset, seed, changes, hooks) => {
    const below = dice(seed);
    const timeline = new Timeline(start({ ...changes, ...MIXED, 'run.seed': seed }, TELLING, preset), null, {
      hear: ({ event }) => event.type === 'policy-logged' && (lastCalled = event.hook),
      save: () => null,
      restore() {},
    });
    const failures = new Map();
    let lastCalled = null;
    const command = (line) => timeline.act({ command: line, volume: 0 });
    function letErr(some) {
      command(`set policy.erring=${some.reduce((bits, hook) => bits + 2 ** BITS.indexOf(hook), 0)}`);
    }
    function check() {
      const { simulation } = timeline;
      expect(simulation.state.host.mismatches).toBe(0);
      expect(simulation.state.outage?.survival?.flushedLost ?? 0).toBe(0);
      if (simulation.system.check) expect(command('fsck')).toEqual(faultLines([]));
    }
    while (!timeline.head.isAtEnd) {
      letErr([]);
      if (below(4) === 0) command(`powercut after ${below(60)}`);
      for (let moves = 0; moves < 150 && !timeline.head.isAtEnd; moves++) timeline.advance();
      check();
      // Each hook errs until it has stopped the run once, so that the rare ones get their turn.
      letErr(hooks.filter((hook) => !failures.has(hook)));
      try {
        for (let moves = 0; moves < 200 && !timeline.head.isAtEnd; moves++) timeline.advance();
      } catch (error) {
        if (!(error instanceof PolicyError)) throw error;
        failures.set(lastCalled, error.message);
        timeline.recover();
      }
    }
    letErr([]);
    check();
    if (preset !== 'shingledfs') expect(isWhole(timeline.simulation)).toBe(true);
    // With another seed, a rare hook may not be called while it errs.
    if (seed === 1) expect([...failures.keys()].sort()).toEqual(hooks.toSorted());
    expect(failures.size).toBeGreaterThan(0);
    for (const message of failures.values()) expect(message).toMatch(/^the policy, line \d+: \w.{15}/);
  },
);

test.each(SEEDS)(
  'under random answers a power cut leaves clean images and every flushed write (seed %i)',
  (seed) => {
    const below = dice(seed);
    const pick = (...choices) => choices[below(choices.length)];
    const blockSectors = pick(1, 1, 8);
    const changes = {
      ...BUSY,
      'run.seed': seed,
      'volume.size': '1M',
      'cache.bucket_size': '16k',
      'cache.size': '2M',
      'cache.block_size': 512 * blockSectors,
      'cache.copy_gc_enabled': below(2),
      'cache.journal': pick(1, 1, 1, 0),
      'disk.torn_writes': 1,
      'disk.cleaning_stretch': pick(0, '20ms'),
      'disk.map_entries': pick(60, 5000),
    };
    const trace = readTrace(iologOf(mixedIos(seed, 1500, 2048, { align: pick(1, blockSectors) })));
    const simulation = start(changes, ERRATIC, 'bcache-smr', trace);
    const ledger = new Ledger(simulation);
    while (!simulation.finished) {
      const { power } = simulation.world;
      power.cutAfterWrites = power.deviceWrites + below(250);
      while (!simulation.isRecovering && !simulation.finished) ledger.step(simulation);
      if (simulation.finished) break;
      ledger.noteCut();
      ledger.judgeImages(simulation);
      while (simulation.isRecovering) simulation.step();
      ledger.judgeRecovered(simulation);
    }
    expect(simulation.powerCuts).toBeGreaterThan(10);
    expect(simulation.state.host.mismatches).toBe(0);
  },
);
