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
    help: 'The number from which all random choices are made. The same seed gives exactly the same run.',
  },
  warmup: {
    ...whole(0, MAX_REQUESTS, 'requests'),
    default: 0,
    advanced: true,
    help: 'How many requests at the start are left out of the report, so that a cache or a log can fill up first.',
  },
};

export const POLICY_FIELDS: Fields<Pick<Scenario['policy'], 'source'>, Setup<Scenario>> = {
  source: {
    ...SOURCE,
    // Blank lines at its top count, for the numbers of the others.
    parse: (source) => SOURCE.parse(source) && source,
    default: '',
    help: 'Your own policy, written in JavaScript. On the command line, --policy reads it from a file.',
  },
};

export const VOLUME_FIELDS: Fields<Scenario['volume'], Setup<Scenario>> = {
  size: {
    ...size(4 * KIB, MAX_VOLUME_BYTES, SECTOR_BYTES),
    default: 512 * MIB,
    applies: ({ hasImages }) => !hasImages,
    help: 'The size of the volume, which is the space that the workload can read and write on each disk.',
  },
  grow: {
    ...SWITCH,
    default: true,
    applies: (setup) => !simple(setup) && !setup.hasImages,
    help: 'Make the volume larger if the workload reaches beyond its end.',
  },
  fit: {
    ...choice(FITS),
    default: 'none',
    applies: traced,
    help: 'What to do with a trace that is larger than the volume. Fold wraps its addresses round to the start, and compact leaves out the parts that it never touches.',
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
    help: 'How addresses are chosen. Sequential goes in order, and uniform picks at random. Zipf and hot-cold favour some blocks. Append and zone-append fill bands from start to end.',
  },
  requests: {
    ...whole(0, MAX_REQUESTS),
    default: 200_000,
    applies: (setup) => generated(setup) || changesFiles(setup),
    help: 'How many reads and writes the run has in all.',
  },
  request_size: {
    ...size(SECTOR_BYTES, 64 * MIB, SECTOR_BYTES),
    default: 8 * KIB,
    applies: (setup) => generated(setup) || ofFiles(setup, 'small-updates'),
    help: 'How many bytes each request reads or writes.',
  },
  read_percent: {
    ...decimal(0, 100, '%'),
    default: 40,
    applies: (setup) =>
      (generated(setup) && !pattern('append')(setup) && !pattern('zone-append')(setup)) ||
      changesFiles(setup),
    help: 'The share of the requests that read. The others write.',
  },
  zipf_theta: {
    ...decimal(0, 4),
    default: 1.1,
    applies: pattern('zipf'),
    help: 'How strongly a few blocks are favoured. With 0 all are equally likely, and above 1 a few get most of the requests.',
  },
  hot_space_percent: {
    ...decimal(0, 100, '%'),
    default: 10,
    applies: (setup) => pattern('hot-cold')(setup) || changesFiles(setup),
    help: 'How much of the volume is hot, which means often used. The hot part lies at the start.',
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
    help: 'How many programs take turns to send requests. If they are sequential, each has its own part of the volume.',
  },
  queue_depth: {
    ...whole(1, 1024),
    default: 1,
    applies: (setup) => generated(setup) || traced(setup),
    help: 'How many requests can be unfinished at once. With 1, each waits until the one before it is done.',
  },
  trace_devices: {
    ...text(() => undefined, '', 1 << 20),
    default: 'all',
    applies: traced,
    help: 'Which of the trace’s devices to play: all, or their names with commas between them.',
  },
  trace_timing: {
    ...choice(TRACE_TIMINGS),
    default: 'timestamps',
    applies: traced,
    help: 'With timestamps, each request is sent at the time that the trace recorded. With think-time, it is sent a fixed pause after the one before it has ended.',
  },
  time_scale: {
    ...decimal(0, 1e6),
    default: 1,
    applies: (setup) => traced(setup) && setup.scenario.workload.trace_timing === 'timestamps',
    help: 'The trace’s times are multiplied by this, so 0.5 plays it twice as fast.',
  },
  think_time: {
    ...duration(0, HOUR),
    default: 0,
    applies: (setup) =>
      simple(setup) || (traced(setup) && setup.scenario.workload.trace_timing === 'think-time'),
    help: 'The pause between the end of one request and the start of the next.',
  },
  burst_requests: {
    ...whole(0, MAX_REQUESTS),
    default: 0,
    applies: generated,
    help: 'The workload pauses after this many requests, which gives the devices idle time. With 0 it never does.',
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
    help: 'First write the whole volume once, in order, so that the run starts with a full disk.',
  },
  flush_every: {
    ...whole(0, MAX_REQUESTS, 'requests'),
    default: 0,
    applies: generated,
    advanced: true,
    help: 'Send a flush after this many requests, to make the earlier writes safe from a power cut. With 0 none is sent.',
  },
  sync: {
    ...SWITCH,
    default: true,
    advanced: true,
    help: 'Mark writes as synchronous, which means that a program is waiting for them. bcache then uses cutoff_writeback_sync for them. A trace’s own flags take precedence.',
  },
};
