// Published measurements of real drives, and the workloads that repeat them on the presets.
// docs/validation.md names the sources.

import { formatBytes, GIB, MIB, MS, parseSize, SECOND } from '../../core/base/units.ts';
import { Simulation } from '../../core/run/simulation.ts';
import { presetScenario } from '../../core/scenario/presets.ts';
import { applyChanges } from '../../core/scenario/settings.ts';
import type { Changes } from '../../core/system/scenario.ts';

/** How far ours may lie from a measurement: the least and the most that their ratio may be. */
export type Tolerance = [number, number];

export interface Figure {
  name: string;
  measured: number;
  ours: number;
  /** Null if the figure is only reported. */
  tolerance: Tolerance | null;
}

export interface Experiment {
  name: string;
  /** It takes more than a few seconds. */
  isSlow?: boolean;
  run(): Figure[];
}

interface Ended {
  seconds: number;
  latencyMs: number;
}

const within = (share: number): Tolerance => [1 - share, 1 + share];
const TWOFOLD: Tolerance = [0.5, 2];

/** The requests in the order of their ends. */
function play(preset: string, changes: Changes): Ended[] {
  const simulation = Simulation.create(applyChanges(presetScenario(preset), changes));
  const ended: Ended[] = [];
  simulation.listen(({ timeUs, event }) => {
    if (event.type === 'refused' || event.type === 'mismatch')
      throw new Error(`${preset}: ${JSON.stringify(event)}`);
    if (event.type !== 'request-done' || event.operation === 'discard') return;
    const startUs = event.earlier?.startUs ?? timeUs;
    ended.push({ seconds: (startUs + event.latencyUs) / SECOND, latencyMs: event.latencyUs / MS });
  });
  simulation.run();
  return ended.sort((a, b) => a.seconds - b.seconds);
}

function stream(settings: Record<string, string | number>): Changes {
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [`phase1.stream1.${name}`, String(value)]),
  );
}

/** Requests a second, between two of them. */
function rateOf(ended: Ended[], from: number = 0, to: number = ended.length - 1): number {
  return (to - from) / (ended[to].seconds - ended[from].seconds);
}

/** The measured logs leave out the first 180 s, and cover the next 300. */
const LOGGED = { from: 180, seconds: 300 };

function randomWrites(span: string, limit: Record<string, string | number>): Ended[] {
  return play(
    'seagate-archive-8tb',
    stream({ pattern: 'uniform', sizes: '4k', span, requests: 0, ...limit }),
  );
}

/** In milliseconds, in the order of the writes. */
export function loggedLatencies(span: string): number[] {
  return randomWrites(span, { runtime: `${LOGGED.from + LOGGED.seconds}s` })
    .filter(({ seconds }) => seconds > LOGGED.from)
    .map(({ latencyMs }) => latencyMs);
}

function latencyLog(span: string, [iops, median, p99, longest, slowMedian]: number[]): Experiment {
  return {
    name: `Archive 8 TB, 300 s of random writes over ${formatBytes(parseSize(span))}`,
    run() {
      const sorted = loggedLatencies(span).sort((a, b) => a - b);
      const at = (values: number[], share: number): number => values[Math.floor(share * (values.length - 1))];
      const slow = sorted.filter((ms) => ms > 50);
      return [
        { name: 'IOPS', measured: iops, ours: sorted.length / LOGGED.seconds, tolerance: within(0.25) },
        { name: 'median, ms', measured: median, ours: at(sorted, 0.5), tolerance: null },
        { name: 'p99, ms', measured: p99, ours: at(sorted, 0.99), tolerance: TWOFOLD },
        { name: 'longest, ms', measured: longest, ours: at(sorted, 1), tolerance: TWOFOLD },
        { name: 'median over 50 ms, ms', measured: slowMedian, ours: at(slow, 0.5), tolerance: null },
      ];
    },
  };
}

function totalTime(span: string, measured: number): Experiment {
  return {
    name: `Archive 8 TB, 500,000 random writes over ${formatBytes(parseSize(span))}`,
    isSlow: true,
    run: () => [
      {
        name: 'seconds',
        measured,
        ours: randomWrites(span, { requests: 500_000 })[499_999].seconds,
        tolerance: within(0.25),
      },
    ],
  };
}

/** The writes are of 1 MiB. It has slowed down once a hundred of them take four times as long as they did. */
function hostAware(): Figure[] {
  const ended = play('seagate-archive-8tb-host-aware', {});
  const [last, before] = [ended.length - 1, rateOf(ended, 1000, 20_000)];
  const slowed = ended.findIndex((_, i) => i + 100 <= last && rateOf(ended, i, i + 100) < before / 4);
  return [
    { name: 'MiB/s at first', measured: 124, ours: before, tolerance: null },
    { name: 'slows down at, GiB', measured: 28, ours: (slowed * MIB) / GIB, tolerance: within(0.05) },
    { name: 'MiB/s afterwards', measured: 6.96, ours: rateOf(ended, slowed + 1000), tolerance: null },
    { name: 'seconds', measured: 1418, ours: ended[last].seconds, tolerance: within(0.25) },
  ];
}

function hc620(): Figure[] {
  const firstSequential = 524 * 256 * MIB;
  const rate = (changes: Changes, skipped: number = 100): number =>
    rateOf(play('ultrastar-hc620-15tb', changes), skipped);
  const of = (settings: Record<string, string | number>): Changes =>
    stream({ sizes: '256k', requests: 4000, ...settings });
  const inOrder = { pattern: 'sequential', offset: firstSequential, queue_depth: 8 };
  const reads = { pattern: 'uniform', read_percent: 100, queue_depth: 16 };
  const appends = { 'workload.pattern': 'zone-append', 'workload.requests': '4000' };
  const rows: [string, number, number][] = [
    ['sequential writes, MiB/s', 235, rate(of({ ...inOrder, requests: 12_000 }), 2000) / 4],
    ['sequential reads, MiB/s', 238, rate(of({ ...inOrder, read_percent: 100 })) / 4],
    ['random reads of the first 131 GiB, IOPS', 215, rate(of({ ...reads, span: firstSequential }))],
    ['random reads of the rest, IOPS', 118, rate(of({ ...reads, offset: firstSequential }))],
    ['appends to random zones, IOPS', 160, rate(appends, 1000)],
  ];
  return rows.map(([name, measured, ours]) => ({ name, measured, ours, tolerance: within(0.15) }));
}

function randomReads(preset: string, depth: number): number {
  const changes = {
    'workload.request_size': '4k',
    'workload.queue_depth': String(depth),
    'workload.requests': '4000',
  };
  return rateOf(play(preset, changes));
}

/** The gain was measured on an Ultrastar DC HC690, which has no preset: 117 IOPS against 81. */
function gainOfDepth(preset: string): Figure {
  const [measured, ours] = [117 / 81, randomReads(preset, 4) / randomReads(preset, 1)];
  return {
    name: 'random reads, depth 4 against 1',
    measured,
    ours,
    tolerance: [1.2 / measured, 1.7 / measured],
  };
}

export const EXPERIMENTS: Experiment[] = [
  latencyLog('8G', [118.3, 0.105, 111, 2072, 104]),
  latencyLog('128G', [59.8, 0.104, 162, 418, 126]),
  latencyLog('4T', [4.42, 243, 483, 516, 245]),
  totalTime('128M', 156),
  totalTime('2G', 2995),
  totalTime('8G', 2707),
  totalTime('128G', 3842),
  { name: 'Archive 8 TB host-aware, 35 GiB of random writes', run: hostAware },
  {
    name: 'BarraCuda 8 TB, writes of 1 MiB',
    run() {
      const ours = (rateOf(play('seagate-barracuda-8tb', { 'workload.requests': '4000' }), 500) * MIB) / 1e6;
      return [{ name: 'MB/s into the persistent cache', measured: 102, ours, tolerance: within(0.15) }];
    },
  },
  { name: 'HC620', run: () => [...hc620(), gainOfDepth('ultrastar-hc620-15tb')] },
  {
    name: 'Exos X24',
    run: () => [
      {
        name: 'random reads, IOPS',
        measured: 168,
        ours: randomReads('exos-x24', 16),
        tolerance: within(0.15),
      },
      gainOfDepth('exos-x24'),
    ],
  },
];

export function isMiss({ ours, measured, tolerance }: Figure): boolean {
  return tolerance !== null && !(ours / measured >= tolerance[0] && ours / measured <= tolerance[1]);
}
