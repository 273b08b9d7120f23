// The SCENARIO argument, and the options that say what a run starts from.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { gallerySourceOf } from '../adapters/gallery/gallery.ts';
import { compilePolicy, preparePolicies } from '../adapters/policies.ts';
import type { PackedTraceOptions } from '../adapters/unpack/trace-files.ts';
import { InputError, quote } from '../core/base/errors.ts';
import { decodeText } from '../core/base/text.ts';
import type { EdiContents } from '../core/disk/emulator/edi-contents.ts';
import { checkEdiSize, decodeEdi, isEdiFile } from '../core/disk/emulator/edi-file.ts';
import { MAX_POLICY_LENGTH, PolicyError } from '../core/policy/policy.ts';
import { scenarioOfEdi } from '../core/run/edi-scenario.ts';
import { scenarioOfImages } from '../core/run/import-images.ts';
import type { Sources } from '../core/run/sources.ts';
import { changesForJobZones, spellChanges } from '../core/scenario/job-zones.ts';
import { zoneWarnings } from '../core/scenario/phase-zones.ts';
import { allPresets, presetScenario } from '../core/scenario/presets.ts';
import { roundingNotes } from '../core/scenario/rounding-notes.ts';
import { allSettings, applyChanges, parseAssignment } from '../core/scenario/settings.ts';
import { FIT_CHANGES } from '../core/scenario/workload-fields.ts';
import { WORKLOAD_PRESETS } from '../core/scenario/workload-presets.ts';
import { changesForZones, describePlaying } from '../core/scenario/zoned-traces.ts';
import type { Changes } from '../core/system/scenario.ts';
import { DEFAULT_PRESET, type Scenario } from '../core/systems.ts';
import { isJobFile, startOf } from './files.ts';
import { loadImages } from './image-files.ts';
import { isJobCommand, readJob, withJobFlags, type JobFlags, type JobRun } from './job-option.ts';
import { isReportFile, readTextScenario, refuseReport, type MachineFlags } from './machine.ts';
import { noteInput } from './outputs.ts';
import { collect, note, warn, wholeNumber, withFile } from './program.ts';
import { readSharedRun, type SharedRun } from './shared-run.ts';
import { withTraceOptions } from './trace.ts';
import { loadTrace } from './trace-file.ts';

const PRESET_NAMES = allPresets().map((preset) => preset.name);
const WORKLOAD_NAMES = WORKLOAD_PRESETS.map((preset) => preset.name);

const TRACE_FLAGS = [
  'devices',
  'timeScale',
  'member',
  'format',
  'columns',
  'timeUnit',
  'offsetUnit',
  'sizeUnit',
  'readFlag',
  'everyOp',
  'action',
  'zoneSize',
  'skipBadRows',
] as const;

export interface SourceOptions extends PackedTraceOptions, JobFlags, MachineFlags {
  set?: string[];
  workload?: string;
  policy?: string;
  seed?: string;
  trace?: string[];
  devices?: string;
  fit?: keyof typeof FIT_CHANGES;
  thinkTime?: string;
  timeScale?: string;
  queueDepth?: string;
  warmup?: string;
  import?: string[];
  export?: string;
}

/** All that a run starts from. */
export interface Start {
  scenario: Scenario;
  sources: Sources;
  edi?: EdiContents;
  shared?: SharedRun;
  /** The scenario's text, if it came through a pipe. */
  piped?: Uint8Array;
  /** The paths of the settings that the options change, and the options that give other files. */
  changed: string[];
}

export function withScenario(command: Command): Command {
  return withJobFlags(command)
    .argument(
      '[scenario]',
      `a JSON file, an EDI file, a link, a project’s file, the output of bcache-status, blkzone report and the like (- for standard input), or a preset (default ${DEFAULT_PRESET}): ${PRESET_NAMES.join(', ')}`,
    )
    .option('--set <path=value>', 'change one setting; `smrlab settings` lists them', collect)
    .option('--scale-down', 'for a machine’s reports: a copy of it that is small enough to watch')
    .option('--pick <n>', 'for reports of several caches or zoned disks: which one, from 1', wholeNumber)
    .option(
      '--policy <file>',
      'a JavaScript module with hooks such as replace, writeback, clean or place; or gallery:NAME',
    )
    .option('--workload <name>', `a fio job file, a fio command, or a preset: ${WORKLOAD_NAMES.join(', ')}`);
}

export function withWorkload(command: Command): Command {
  command
    .option('--seed <n>', 'the seed of all random numbers')
    .option('--trace <file>', 'replay this trace; given again, the files are merged by time', collect)
    .option('--devices <list>', 'the trace’s devices to play, each on its own volume (default all)')
    .addOption(
      new Option('--fit <how>', 'for a trace that is larger than the volume').choices(
        Object.keys(FIT_CHANGES),
      ),
    )
    .option('--time-scale <factor>', 'stretch the timestamps: 0.5 is twice as fast')
    .addOption(
      new Option(
        '--think-time <time>',
        'ignore timestamps: start each request this long after the last one ended',
      ).conflicts('timeScale'),
    )
    .option('--queue-depth <n>', 'how many requests can be in flight at once');
  return withTraceOptions(command);
}

export function withSources(command: Command): Command {
  return withWorkload(command)
    .option(
      '--import <images...>',
      'start from these bcache images, raw or in a tar archive; they are not changed',
    )
    .option('--export <dir>', 'at the end flush, and write each device there as a sparse file');
}

type Base = Pick<Start, 'scenario' | 'edi' | 'shared' | 'piped'> & { isMachine?: boolean };

function findBase(name: string, flags: MachineFlags): Base {
  if (PRESET_NAMES.includes(name)) return { scenario: presetScenario(name) };
  if (name === '-' || (existsSync(name) && isReportFile(name))) return readTextScenario(name, flags);
  const shared = readSharedRun(name);
  if (shared) return { scenario: shared.scenario, shared };
  if (!existsSync(name))
    throw new InputError(`${quote(name)} is neither a file nor a preset (${PRESET_NAMES.join(', ')})`);
  if (!withFile(name, () => isEdiFile(startOf(name)))) return readTextScenario(name, flags);
  return withFile(name, () => {
    // It is not noted as an input, since an export may write the changed disk back.
    checkEdiSize(statSync(name).size);
    const edi = decodeEdi(new Uint8Array(readFileSync(name)));
    return { scenario: scenarioOfEdi(edi), edi };
  });
}

function readBase(name: string, flags: MachineFlags): Base {
  const base = findBase(name, flags);
  if (!base.isMachine && (flags.scaleDown ?? flags.pick !== undefined))
    throw new InputError('--scale-down and --pick need the reports of a machine as the scenario');
  return base;
}

export function readPolicy(path: string): string {
  const shipped = gallerySourceOf(path);
  if (shipped !== null) return shipped;
  return withFile(path, () => {
    if (statSync(path).size > 4 * MAX_POLICY_LENGTH)
      throw new InputError(`a policy may have at most ${MAX_POLICY_LENGTH} characters`);
    noteInput(path);
    const source = decodeText(new Uint8Array(readFileSync(path)));
    if (source.trim() === '') throw new InputError('the file is empty');
    return source;
  });
}

function readWorkload(name: string, flags: JobFlags): JobRun {
  if (WORKLOAD_NAMES.includes(name)) return { changes: { phases: name } };
  if (!existsSync(name) && !isJobCommand(name))
    throw new InputError(
      `--workload: ${quote(name)} is neither a file nor a preset (${WORKLOAD_NAMES.join(', ')})`,
    );
  refuseReport(name);
  return readJob(name, flags);
}

/** A job may stand in the place of the scenario, or of a trace. */
function withJobPlaced(name: string | undefined, options: SourceOptions): [string, SourceOptions] {
  if (options.trace?.length === 1 && isJobFile(options.trace[0]))
    return withJobPlaced(name, { ...options, trace: undefined, workload: options.trace[0] });
  if (
    name === undefined ||
    PRESET_NAMES.includes(name) ||
    !existsSync(name) ||
    !isJobFile(name) ||
    isReportFile(name)
  )
    return [name ?? DEFAULT_PRESET, options];
  return [
    DEFAULT_PRESET,
    { ...options, workload: options.workload ?? `${WORKLOAD_NAMES.includes(name) ? './' : ''}${name}` },
  ];
}

function jobOf(options: SourceOptions): JobRun {
  return options.workload === undefined ? { changes: {} } : readWorkload(options.workload, options);
}

function changesOf(options: SourceOptions, job: JobRun): Changes {
  const { set = [], fit, thinkTime, timeScale } = options;
  const assignments = Object.fromEntries(set.map(parseAssignment));
  roundingNotes(assignments).forEach(note);
  const flags = {
    'policy.source': options.policy === undefined ? undefined : readPolicy(options.policy),
    'run.seed': options.seed,
    'run.warmup': options.warmup,
    'workload.trace_devices': options.devices,
    'workload.queue_depth': options.queueDepth,
    'workload.think_time': thinkTime,
    'workload.time_scale': timeScale,
    'workload.trace_timing': thinkTime === undefined ? timeScale && 'timestamps' : 'think-time',
  };
  return {
    ...job.changes,
    ...assignments,
    ...(fit && FIT_CHANGES[fit]),
    ...(Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)) as Changes),
  };
}

export function pathsSetIn({ set = [] }: SourceOptions): string[] {
  return set.map((text) => parseAssignment(text)[0]);
}

export function loadScenario(name: string | undefined, given: SourceOptions): Scenario {
  const [baseName, options] = withJobPlaced(name, given);
  return applyChanges(readBase(baseName, options).scenario, changesOf(options, jobOf(options)));
}

/** Of these settings, those of the workload that this kind of run does not read. */
export function warnOfIdleSettings(scenario: Scenario, { trace, images }: Sources, paths: string[]): void {
  const setup = { scenario, hasTrace: Boolean(trace), hasImages: Boolean(images) };
  // Without phases or a trace, whether one counts depends on the others, which a sweep may vary too.
  if (!trace && scenario.phases.length === 0) return;
  const whatOf = (name: string): string =>
    !trace
      ? 'phases; a stream has its own settings, as in --set phase1.stream1.queue_depth=N'
      : `this trace${/time/.test(name) ? '; workload.trace_timing says which of think_time and time_scale counts' : ''}`;
  for (const setting of allSettings().filter(
    ({ section, path }) => section === 'workload' && paths.includes(path),
  ))
    if (setting.applies?.(setup) === false) warn(`${setting.path} has no effect on ${whatOf(setting.name)}`);
}

/** The sandbox must have been prepared. A policy that is refused is left to the run that uses it. */
export function warnOfPolicy(source: string | undefined, name: string = 'the policy'): void {
  try {
    for (const { line, reason } of (source ? compilePolicy(source).warnings?.() : null) ?? [])
      warn(`${name}, line ${line}: ${reason}`);
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
  }
}

export async function loadStart(name: string | undefined, given: SourceOptions): Promise<Start> {
  if (given.trace && given.workload !== undefined) throw new InputError('give either --trace or --workload');
  const kindOf = (path: string): string => extname(path).replace(/^\.\d+$/, '.0');
  if (name === '-' && given.trace?.includes('-'))
    throw new InputError('standard input can hold the scenario or the trace, but not both');
  const isLikeTrace = name && kindOf(name) !== '' && kindOf(name) === kindOf(given.trace?.[0] ?? '');
  if (isLikeTrace && !isReportFile(name))
    throw new InputError(
      `${name} is taken as the scenario; give --trace before each file of a trace, or give their folder`,
    );
  const [baseName, options] = withJobPlaced(name, given);
  const { scenario: base, edi, shared, piped } = readBase(baseName, options);
  const job = jobOf(options);
  const changes = changesOf(options, job);
  applyChanges(base, changes); // a mistyped setting is reported before a long file is read
  const images = options.import ? loadImages(options.import) : (shared?.sources.images ?? null);
  const ownTrace = options.workload === undefined ? shared?.sources.trace : null;
  const paths = options.trace ?? (job.trace === undefined ? null : [job.trace]);
  const trace = paths ? await loadTrace(paths, options) : (ownTrace ?? null);
  const asked = applyChanges(images && options.import ? scenarioOfImages(base, images) : base, changes);
  const forZones = trace && paths ? changesForZones(asked, trace.summary, changes) : {};
  const forJob = !trace && PRESET_NAMES.includes(baseName) ? changesForJobZones(asked, changes) : {};
  if (Object.keys(forJob).length > 0)
    note(`the disk gets the zones that the job asks for: ${spellChanges(forJob)}`);
  const scenario = applyChanges(asked, { ...forZones, ...forJob });
  const playing = trace ? describePlaying(scenario, trace.summary, forZones) : [];
  for (const text of [...(trace?.summary.notes ?? []), ...playing]) note(text);
  if (!trace) zoneWarnings(scenario).forEach(warn);
  const idleFlags = (trace ? [] : TRACE_FLAGS).filter((flag) => options[flag] !== undefined);
  for (const flag of idleFlags)
    warn(`--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} has no effect without --trace`);
  warnOfIdleSettings(
    scenario,
    { trace, images },
    Object.keys(changes).filter((path) => trace ?? !/^workload\.(trace_|time_scale)/.test(path)),
  );
  await preparePolicies(scenario.policy.source);
  warnOfPolicy(scenario.policy.source);
  const changed = [
    ...Object.keys(changes),
    ...(options.trace ? ['--trace'] : []),
    ...(options.import ? ['--import'] : []),
  ];
  return { scenario, sources: { trace, images, compile: compilePolicy }, edi, shared, piped, changed };
}
