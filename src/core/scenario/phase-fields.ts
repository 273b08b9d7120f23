// The settings of phases and streams, by paths such as `phase2.stream1.read_percent`.

import { InputError, quote } from '../base/errors.ts';
import { GIB, SECOND, SECTOR_BYTES } from '../base/units.ts';
import {
  choice,
  decimal,
  duration,
  size,
  SWITCH,
  text,
  whole,
  withSizes,
  type Field,
  type Fields,
  type Value,
} from '../system/field.ts';
import { MAX_VOLUMES } from '../workload/limits.ts';
import { amountOf, parseHeat, parseSizeMix } from '../workload/phases/notation.ts';
import {
  MAX_PHASES,
  MAX_STREAMS,
  STREAM_PATTERNS,
  type Phase,
  type StreamBasics,
  type StreamSettings,
} from '../workload/phases/phases.ts';
import { EXTRA_FIELDS } from './extra-fields.ts';

const MAX_REQUESTS = 1e12;
const TIME = duration(0, 365 * 24 * 3600 * SECOND);
const AMOUNT = withSizes(text((value) => amountOf(value, 1), 'bytes or %'));
const pattern =
  (name: string) =>
  (stream: StreamSettings): boolean =>
    stream.pattern === name;

export const PHASE_FIELDS: Fields<Omit<Phase, 'streams'>, Phase> = {
  name: { ...text(() => undefined, '', 60), default: '', help: 'The name is shown while the phase plays.' },
  idle_time: { ...TIME, default: 0, help: 'Nothing is sent for this long before the phase.' },
};

const BASIC_FIELDS: Fields<StreamBasics, StreamSettings> = {
  pattern: {
    ...choice(STREAM_PATTERNS),
    default: 'uniform',
    help: 'How addresses are chosen. Sequential goes in order, uniform picks at random, and shuffled takes every block once. The others favour some blocks.',
  },
  heat: {
    ...text(parseHeat),
    default: '80/10:20/90',
    applies: pattern('hot-cold'),
    help: '80/10:20/90 sends 80% of the requests to 10% of the region, and 20% to the other 90%.',
  },
  zipf_theta: {
    ...decimal(0, 4),
    default: 1.1,
    applies: pattern('zipf'),
    help: 'How strongly a few blocks are favoured. With 0 all are equally likely.',
  },
  pareto_h: {
    ...decimal(0.01, 0.99),
    default: 0.2,
    applies: pattern('pareto'),
    help: 'With 0.2, a fifth of the blocks get four fifths of the requests.',
  },
  deviation_percent: {
    ...decimal(0, 100, '%'),
    default: 10,
    applies: pattern('normal'),
    help: 'The width (standard deviation) of the bell curve, as a share of the region.',
  },
  sizes: {
    ...withSizes(text(parseSizeMix), SECTOR_BYTES),
    default: '4k',
    help: 'One size (4k), a range (4k-64k), or a mix with percentages (4k/70:64k/30).',
  },
  read_percent: {
    ...decimal(0, 100, '%'),
    default: 0,
    help: 'The share of the requests that read. The others write.',
  },
  offset: { ...AMOUNT, default: '0', help: 'Where the stream’s region of the volume starts.' },
  span: { ...AMOUNT, default: '100%', help: 'How long the stream’s region is.' },
  requests: {
    ...whole(0, MAX_REQUESTS),
    default: 0,
    help: 'The stream ends after this many requests. 0 sets no limit.',
  },
  bytes: { ...AMOUNT, default: '0', help: 'It ends after this much data. 100% is the size of its region.' },
  runtime: {
    ...TIME,
    default: 0,
    help: 'It ends after this time. With no limit at all, it ends with the other streams.',
  },
  queue_depth: { ...whole(1, 4096), default: 1, help: 'How many of its requests can be unfinished at once.' },
  think_time: { ...TIME, default: 0, help: 'The pause between the end of a request and the next one.' },
  flush_every: {
    ...whole(0, MAX_REQUESTS, 'writes'),
    default: 0,
    help: 'It sends a flush after this many writes. With 0 it never does.',
  },
  burst_requests: {
    ...whole(0, MAX_REQUESTS),
    default: 0,
    help: 'It pauses after this many requests. With 0 it never does.',
  },
  burst_pause: {
    ...TIME,
    default: SECOND,
    applies: (stream) => stream.burst_requests > 0,
    help: 'How long each of those pauses lasts.',
  },
  write_sizes: {
    ...withSizes(
      text((value) => value === 'same' || parseSizeMix(value)),
      SECTOR_BYTES,
    ),
    default: 'same',
    advanced: true,
    help: 'The sizes of the writes, if they differ from those of the reads.',
  },
  discard_percent: {
    ...decimal(0, 100, '%'),
    default: 0,
    advanced: true,
    help: 'The share of the requests that are discards in place of writes.',
  },
  align: {
    ...size(0, GIB, SECTOR_BYTES),
    default: 0,
    advanced: true,
    help: 'Random addresses are multiples of this. With 0, the smallest request size is used.',
  },
  copies: {
    ...whole(1, MAX_STREAMS),
    default: 1,
    advanced: true,
    help: 'How many copies of this stream run side by side.',
  },
  copy_offset: {
    ...AMOUNT,
    default: '0',
    advanced: true,
    applies: (stream) => stream.copies > 1,
    help: 'How far each copy’s region starts after that of the copy before it.',
  },
  volume: {
    ...whole(0, MAX_VOLUMES - 1),
    default: 0,
    advanced: true,
    help: 'Which volume it uses, counted from 0. Disks are added as needed.',
  },
  start_delay: {
    ...TIME,
    default: 0,
    advanced: true,
    help: 'How long after the start of the phase it begins.',
  },
  final_flush: { ...SWITCH, default: false, advanced: true, help: 'It sends a flush when it ends.' },
};

export const STREAM_FIELDS = { ...BASIC_FIELDS, ...EXTRA_FIELDS };

function defaultsOf<T>(fields: Record<string, Field>): T {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.default])) as T;
}

/** Places are from 0; a stream of null is the phase itself. */
export function phasePath(phase: number, stream: number | null, name: string): string {
  return `phase${phase + 1}.${stream === null ? '' : `stream${stream + 1}.`}${name}`;
}

/** False if the path is no phase's. Naming the phase or the stream after the last one adds it. */
export function changePhase(phases: Phase[], path: string, value: string): boolean {
  const match = /^phase(\d+)\.(?:stream(\d+)\.)?(.*)$/.exec(path);
  if (!match) return false;
  function nth<T>(list: T[], number: string, most: number, what: string, create: () => T): T {
    if (Number(number) > most) throw new InputError(`there may be at most ${most} ${what}s`);
    if (Number(number) < 1 || Number(number) > list.length + 1)
      throw new InputError(`there is no ${what} ${Math.max(0, Number(number) - 1)}`);
    return (list[Number(number) - 1] ??= create());
  }
  const [, phaseNumber, streamNumber, name] = match;
  const phase = nth<Phase>(phases, phaseNumber, MAX_PHASES, 'phase', () => ({
    ...defaultsOf<Phase>(PHASE_FIELDS),
    streams: [],
  }));
  const target = streamNumber
    ? nth(phase.streams, streamNumber, MAX_STREAMS, 'stream', () => defaultsOf<StreamSettings>(BASIC_FIELDS))
    : phase;
  const fields: Record<string, Field> = streamNumber ? STREAM_FIELDS : PHASE_FIELDS;
  if (!Object.hasOwn(fields, name))
    throw new InputError(`${quote(name)} is none of ${Object.keys(fields).join(', ')}`);
  const parsed = fields[name].parse(value);
  if (name in EXTRA_FIELDS && parsed === fields[name].default) Reflect.deleteProperty(target, name);
  else Object.assign(target, { [name]: parsed });
  return true;
}

/** Phases with their settings as text, as they stand in a form or a file. What is left out has its default. */
export type PhaseDraft = { settings: Record<string, string>; streams: Record<string, string>[] };

export function draftsOf(phases: Phase[]): PhaseDraft[] {
  const textsOf = (values: object, fields: Record<string, Field>): Record<string, string> =>
    Object.fromEntries(
      Object.entries(values as Record<string, Value>)
        .filter(([name, value]) => name in fields && value !== fields[name].default)
        .map(([name, value]) => [name, fields[name].spell(value)]),
    );
  return phases.map((phase) => ({
    settings: textsOf(phase, PHASE_FIELDS),
    streams: phase.streams.map((stream) => textsOf(stream, STREAM_FIELDS)),
  }));
}

/** The changes that put these phases in the place of any others. */
export function changesOfDrafts(drafts: PhaseDraft[]): Record<string, string> {
  const under = (phase: number, stream: number | null, texts: Record<string, string>): [string, string][] =>
    Object.entries(texts).map(([name, value]) => [phasePath(phase, stream, name), value]);
  const entries = drafts.flatMap(({ settings, streams }, phase) => [
    ...under(phase, null, { name: '', ...settings }),
    ...streams.flatMap((stream, i) => under(phase, i, { pattern: STREAM_FIELDS.pattern.default, ...stream })),
  ]);
  return { phases: 'none', ...Object.fromEntries(entries) };
}
