// A fio job file or command as phases. Jobs run together, up to one with `stonewall`.

import { InputError, quote } from '../../base/errors.ts';
import { formatCount } from '../../base/units.ts';
import { MAX_LISTED } from '../phases/request-list.ts';
import { parseCommands } from './command.ts';
import { copiesOf } from './job-extent.ts';
import { JobParser, spellOrigin, type Job } from './job-file.ts';
import { layOut } from './job-layout.ts';
import { mixOf } from './job-mix.ts';
import { JobOptions } from './job-options.ts';
import { depthOf, whyIdle, type StreamValues } from './job-pace.ts';
import { zoneModeOf } from './job-pattern.ts';
import { logNamesOf, planJob, planReplay } from './job-plans.ts';
import { readLog, timeScaleOf, warnOfLongLog } from './job-replay.ts';
import { Outside, type JobSources } from './job-sources.ts';
import { sendsNothing } from './job-stream.ts';
import { FIO_CALL, hasSections } from './job-text.ts';
import { changesNothing, kindOfOption } from './option-names.ts';

export interface JobPhase {
  name: string;
  streams: { values: StreamValues; job: Job }[];
}

/** A job that only replays a long log is played as that trace. A time scale of 0 ignores its times. */
export interface JobTrace {
  file: string;
  timeScale: number;
  queueDepth: number;
}

const MOST_NAMED = 20;

function listOf(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return (
    all.slice(0, MOST_NAMED).join(', ') +
    (all.length > MOST_NAMED ? `, and ${all.length - MOST_NAMED} more` : '')
  );
}

function optionWarnings(played: JobOptions[], unknown: Set<string>): string[] {
  const unplayed = played
    .flatMap((options) => options.job.options.filter((option) => option === options.last(option.name)))
    .filter(({ name, value }) => kindOfOption(name) === 'unplayed' && !changesNothing(name, value))
    .map((option) => `${option.name} (${spellOrigin(option)})`);
  return [
    ...(unplayed.length > 0
      ? [`these options would change the load, and are not played: ${listOf(unplayed)}`]
      : []),
    ...(unknown.size > 0 ? [`these options are unknown, and are ignored: ${listOf(unknown)}`] : []),
  ];
}

function warnOfEmptyZones(played: JobOptions[]): void {
  if (played.some((options) => mixOf(options).shares[1] > 0)) return;
  for (const options of played.filter((each) => zoneModeOf(each) === 'zbd' && !each.isOn('read_beyond_wp')))
    options.warn(
      'with zonemode=zbd it skips empty zones, and no job writes any; put a job that writes before it, or set read_beyond_wp=1',
    );
}

/** The earlier jobs that it waits for. */
function awaitedBy(options: JobOptions, earlier: JobOptions[]): Job[] {
  const name = options.last('wait_for')?.value;
  if (!name) return [];
  const found = earlier.filter((other) => other.job.name === name || other.last('name')?.value === name);
  if (found.length === 0)
    options.refuse('wait_for', `${quote(name)} is not the name of a job above this one`);
  return found.map(({ job }) => job);
}

function groupIntoPhases(jobs: JobOptions[], streamsOf: Map<JobOptions, StreamValues[]>): JobPhase[] {
  const groups: JobOptions[][] = [];
  for (const options of jobs) {
    if (groups.length === 0 || options.isOn('stonewall')) groups.push([]);
    groups[groups.length - 1].push(options);
  }
  return groups.flatMap((group) => {
    const streams: JobPhase['streams'] = [];
    const played = group.filter((options) => streamsOf.has(options));
    // exitall is a switch of the whole run, whichever job has it.
    const ends_phase =
      jobs.some((options) => options.isOn('exitall')) &&
      played.reduce((sum, each) => sum + copiesOf(each), 0) > 1;
    for (const options of played) {
      const awaited = awaitedBy(options, jobs.slice(0, jobs.indexOf(options)));
      const after = streams.flatMap(({ job }, i) => (awaited.includes(job) ? i + 1 : [])).join(',');
      for (const values of streamsOf.get(options) ?? [])
        streams.push({ values: { ...values, after, ends_phase }, job: options.job });
    }
    return streams.length > 0 ? { name: streams[0].job.name.slice(0, 60), streams } : [];
  });
}

export function phasesOfJobFile(
  text: string,
  sources: JobSources,
): { phases: JobPhase[]; warnings: string[]; trace?: JobTrace } {
  const said = new Set<string>();
  const warn = (message: string): void => void said.add(message);
  const outside = new Outside(sources, warn);
  const parser = new JobParser(outside, warn);
  if (!hasSections(text) && FIO_CALL.test(text)) parseCommands(parser, text);
  else parser.addText(text);
  const logNames = parser.jobs.flatMap((job) => logNamesOf(job));
  const logFiles = new Map(logNames.map((name) => [name, outside.file(name)]));
  outside.checkComplete();
  if (parser.jobs.length === 0)
    throw new InputError(
      'it has no job: a section such as [name], other than [global], or a command such as fio --name=a --rw=read',
    );

  const jobs = parser.jobs.map(
    (job) => new JobOptions(job, (message) => warn(`job ${quote(job.name)}: ${message}`)),
  );
  const causes = jobs.map(
    (options) =>
      whyIdle(options) ??
      (sendsNothing(options, mixOf(options)) ? 'verify_only has nothing to verify' : null),
  );
  const played = jobs.filter((_, i) => causes[i] === null);
  if (played.length === 0)
    throw new InputError(`none of its jobs would send anything to a disk: ${causes[0]}`);
  jobs.forEach((options, i) => causes[i] && options.warn(`it is left out, because ${causes[i]}`));
  const warnings = (): string[] => [...optionWarnings(played, parser.unknown), ...said];

  const logs = new Map([...logFiles].map(([name, source]) => [name, source && readLog(name, source)]));
  const logsOf = (options: JobOptions): ReturnType<typeof readLog>[] =>
    logNamesOf(options.job).map((name) => logs.get(name) ?? null);
  const [only] = played;
  if (played.length === 1 && copiesOf(only) === 1 && logsOf(only)[0] === null) {
    warnOfLongLog(only);
    const trace = { file: logNamesOf(only.job)[0], timeScale: timeScaleOf(only), queueDepth: depthOf(only) };
    return { phases: [], warnings: warnings(), trace };
  }
  const listed = played.flatMap(logsOf).reduce((sum, log) => sum + (log?.requests.length ?? 0), 0);
  if (listed > 2 * MAX_LISTED)
    throw new InputError(
      `its jobs replay ${formatCount(listed)} requests, and several logs may have ${formatCount(2 * MAX_LISTED)} in all`,
    );
  warnOfEmptyZones(played);
  const sizes = new Map<string, number>();
  const plans = played.map((options) =>
    logsOf(options).length > 0 ? planReplay(options, logsOf(options)) : planJob(options, sizes),
  );
  const homes = layOut(plans.flatMap(({ uses }) => uses));
  const streamsOf = new Map(
    plans.map((plan, i) => [played[i], plan.streams(homes.splice(0, plan.uses.length))]),
  );
  const phases = groupIntoPhases(jobs, streamsOf);
  return { phases, warnings: warnings() };
}
