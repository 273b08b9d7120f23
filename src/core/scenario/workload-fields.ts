import { KIB, MIB, MS, SECOND, SECTOR_BYTES } from '../base/units.ts';
import { MAX_POLICY_LENGTH } from '../policy/policy.ts';
import { choice, decimal, duration, size, SWITCH, text, whole, type Fields } from '../system/field.ts';
import { TRACE_TIMINGS, type Setup } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { FILE_WORKLOADS } from '../workload/file-workloads.ts';
import { PATTERN_NAMES } from '../workload/generator.ts';
import { MAX_VOLUME_BYTES } from '../workload/limits.ts';
import { FITS } from '../workload/trace-mapping.ts';
import { traitsOf } from './choose-system.ts';

const MAX_REQUESTS = 1e12;
const SOURCE = text(() => undefined, '', MAX_POLICY_LENGTH);
const HOUR = 3600 * SECOND;

const simple = ({ hasTrace, scenario }: Setup<Scenario>): boolean =>
  !hasTrace && scenario.phases.length === 0;
const ofFiles = (setup: Setup<Scenario>, ...kinds: string[]): boolean =>
  simple(setup) && kinds.includes(traitsOf(setup.scenario).fileWorkload?.kind ?? '');
const generated = (setup: Setup<Scenario>): boolean => simple(setup) && !ofFiles(setup, ...FILE_WORKLOADS);
const changesFiles = (setup: Setup<Scenario>): boolean => ofFiles(setup, 'ageing', 'small-updates');
const traced = ({ hasTrace }: Setup<Scenario>): boolean => hasTrace;
const pattern =
  (name: string) =>
  (setup: Setup<Scenario>): boolean =>
    generated(setup) && setup.scenario.workload.pattern === name;

export const RUN_FIELDS: Fields<Scenario['run'], Setup<Scenario>> = {
  seed: {
    ...whole(0, Number.MAX_SAFE_INTEGER),
    default: 1,
    help: 'The same seed gives the same run, bit for bit.',
  },
  warmup: {
    ...whole(0, MAX_REQUESTS, 'requests'),
    default: 0,
    advanced: true,
    help: 'The first requests, left out of the report.',
  },
};

export const POLICY_FIELDS: Fields<Scenario['policy'], Setup<Scenario>> = {
  source: {
    ...SOURCE,
    // Blank lines at its top count, for the numbers of the others.
    parse: (source) => SOURCE.parse(source) && source,
    default: '',
    help: 'Your own policy, in JavaScript; --policy reads it from a file.',
  },
};

export const VOLUME_FIELDS: Fields<Scenario['volume'], Setup<Scenario>> = {
  size: {
    ...size(4 * KIB, MAX_VOLUME_BYTES, SECTOR_BYTES),
    default: 512 * MIB,
    applies: ({ hasImages }) => !hasImages,
    help: 'What the workload sees of each disk.',
  },
  grow: {
    ...SWITCH,
    default: true,
    applies: (setup) => !simple(setup) && !setup.hasImages,
    help: 'Grow to fit the workload.',
  },
  fit: {
    ...choice(FITS),
    default: 'none',
    applies: traced,
    help: 'Fold the trace round the volume, or leave out what it never touches.',
  },
};

/** The three things that a user can choose for a trace that is too large. */
export const FIT_CHANGES = {
  grow: { 'volume.fit': 'none', 'volume.grow': '1' },
  fold: { 'volume.fit': 'fold' },
  compact: { 'volume.fit': 'compact' },
};

export const WORKLOAD_FIELDS: Fields<Scenario['workload'], Setup<Scenario>> = {
  pattern: {
    ...choice(PATTERN_NAMES),
    default: 'hot-cold',
    applies: generated,
    help: 'How addresses are chosen.',
  },
  requests: {
    ...whole(0, MAX_REQUESTS),
    default: 200_000,
    applies: (setup) => generated(setup) || changesFiles(setup),
    help: 'Reads and writes in the run.',
  },
  request_size: {
    ...size(SECTOR_BYTES, 64 * MIB, SECTOR_BYTES),
    default: 8 * KIB,
    applies: (setup) => generated(setup) || ofFiles(setup, 'small-updates'),
    help: 'The length of each request.',
  },
  read_percent: {
    ...decimal(0, 100, '%'),
    default: 40,
    applies: (setup) =>
      (generated(setup) && !pattern('append')(setup) && !pattern('zone-append')(setup)) ||
      changesFiles(setup),
    help: 'The share of requests that read.',
  },
  zipf_theta: {
    ...decimal(0, 4),
    default: 1.1,
    applies: pattern('zipf'),
    help: 'Skew: 0 is uniform, above 1 a few blocks take most requests.',
  },
  hot_space_percent: {
    ...decimal(0, 100, '%'),
    default: 10,
    applies: (setup) => pattern('hot-cold')(setup) || changesFiles(setup),
    help: 'The hot share of the volume, at its start.',
  },
  hot_request_percent: {
    ...decimal(0, 100, '%'),
    default: 80,
    applies: (setup) => pattern('hot-cold')(setup) || changesFiles(setup),
    help: 'The share of requests that go to the hot part.',
  },
  streams: {
    ...whole(1, 256),
    default: 1,
    applies: generated,
    help: 'Tasks that take turns. Sequential ones each have their own part of the volume.',
  },
  queue_depth: {
    ...whole(1, 1024),
    default: 1,
    applies: (setup) => generated(setup) || traced(setup),
    help: 'How many requests can be in flight at once.',
  },
  trace_devices: {
    ...text(() => undefined, '', 1 << 20),
    default: 'all',
    applies: traced,
    help: 'The devices to play: all, or names with commas.',
  },
  trace_timing: {
    ...choice(TRACE_TIMINGS),
    default: 'timestamps',
    applies: traced,
    help: 'Follow the trace’s clock, or use the think time.',
  },
  time_scale: {
    ...decimal(0, 1e6),
    default: 1,
    applies: (setup) => traced(setup) && setup.scenario.workload.trace_timing === 'timestamps',
    help: 'Stretches the timestamps: 0.5 is twice as fast.',
  },
  think_time: {
    ...duration(0, HOUR),
    default: 0,
    applies: (setup) =>
      simple(setup) || (traced(setup) && setup.scenario.workload.trace_timing === 'think-time'),
    help: 'From the end of one request to the start of the next.',
  },
  burst_requests: {
    ...whole(0, MAX_REQUESTS),
    default: 0,
    applies: generated,
    help: 'Pause after this many requests; 0 for never.',
  },
  burst_pause: {
    ...duration(0, HOUR),
    default: 3000 * MS,
    applies: (setup) => generated(setup) && setup.scenario.workload.burst_requests > 0,
    help: 'How long the workload is idle between bursts.',
  },
  fill: {
    ...SWITCH,
    default: false,
    applies: generated,
    advanced: true,
    help: 'First write the whole volume once, in order.',
  },
  flush_every: {
    ...whole(0, MAX_REQUESTS, 'requests'),
    default: 0,
    applies: generated,
    advanced: true,
    help: 'Send a flush this often; 0 for never.',
  },
  sync: {
    ...SWITCH,
    default: true,
    advanced: true,
    help: 'Writes are synchronous, as direct I/O is. It raises the writeback cutoff. A trace’s own flags come first.',
  },
};
