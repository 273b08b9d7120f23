// A fio job file as phases. Jobs run together, up to one with `stonewall`. A device, or a file without a size,
// is a volume. Other files lie side by side on one volume; as in fio, a job that names none has its own.

import { InputError, quote } from '../../base/errors.ts';
import { MIB, roundUp, spellSize } from '../../base/units.ts';
import { MAX_STREAMS } from '../phases/phases.ts';
import { parseJobFile } from './job-file.ts';
import { JobOptions } from './job-options.ts';
import { streamOfJob, type StreamTexts, type Warn } from './job-stream.ts';

export interface JobPhase {
  name: string;
  streams: { texts: StreamTexts; job: string; line: number }[];
}

type Amount = number | `${number}%`;

interface Placed {
  options: JobOptions;
  file: string;
  /** Each copy has a file of its own. */
  isPrivate: boolean;
  isVolume: boolean;
  copies: number;
  offset: Amount;
  increment: Amount;
  size: Amount;
}

const spell = (amount: Amount): string => (typeof amount === 'string' ? amount : spellSize(amount));

function place(options: JobOptions, warn: Warn): Placed {
  const names = options.last('filename')?.value.split(/(?<!\\):/) ?? [];
  if (names.length > 1) warn(`filename: only the first of ${names.length} is used`);
  const [total, fileSize] = [options.amount('size'), options.amount('filesize')];
  // A job's files are played as one.
  const room = typeof fileSize === 'number' ? fileSize * (options.number('nrfiles') ?? 1) : fileSize;
  const size =
    (typeof total === 'number' && typeof room === 'number' && room > 0 ? Math.min(total, room) : total) ||
    room ||
    '100%';
  const [offset, increment] = [options.amount('offset') ?? 0, options.amount('offset_increment') ?? 0];
  const isDevice = /^(\/dev\/|\\\\\.\\)/.test(names.at(0) ?? '');
  const isVolume = isDevice || typeof size === 'string';
  const inBytes = (amount: Amount): Amount =>
    !isVolume && typeof amount === 'string'
      ? Math.floor((parseInt(amount, 10) * size) / 100 / 4096) * 4096
      : amount;
  const copies = options.number('numjobs') ?? 1;
  if (copies < 1 || copies > MAX_STREAMS)
    throw new InputError(`line ${options.last('numjobs')?.line}: numjobs must be from 1 to ${MAX_STREAMS}`);
  const file = names.at(0) ?? (isVolume ? '' : `${options.job.name}.0`);
  return {
    options,
    file,
    isPrivate: names.length === 0 && !isVolume,
    isVolume,
    copies,
    offset: inBytes(offset),
    increment: inBytes(increment),
    size,
  };
}

function regionsOf(jobs: Placed[]): StreamTexts[] {
  const volumeFiles = new Set(jobs.filter((job) => job.isVolume).map((job) => job.file));
  const volumeOf = (job: Placed): string | null => (volumeFiles.has(job.file) ? job.file : null);
  const volumes = [...new Set(jobs.map(volumeOf))];
  const files = new Map<string, { start: number; stride: number }>();
  let end = 0;
  for (const { file } of jobs.filter((job) => volumeOf(job) === null)) {
    if (files.has(file)) continue;
    const users = jobs.filter((job) => job.file === file);
    const bytes = Math.max(
      ...users.map((job) => Number(job.offset) + Number(job.size) + (job.copies - 1) * Number(job.increment)),
    );
    files.set(file, { start: end, stride: roundUp(bytes, MIB) });
    end += roundUp(bytes, MIB) * Math.max(...users.map((job) => (job.isPrivate ? job.copies : 1)));
  }
  return jobs.map((job) => {
    const file = files.get(job.file);
    return {
      volume: String(volumes.indexOf(volumeOf(job))),
      offset: spell(file ? file.start + Number(job.offset) : job.offset),
      span: spell(job.size),
      copies: String(job.copies),
      copy_offset: spell(
        file && job.isPrivate && job.copies > 1 ? file.stride + Number(job.increment) : job.increment,
      ),
    };
  });
}

export function phasesOfJobFile(text: string): { phases: JobPhase[]; warnings: string[] } {
  const warnings = new Set<string>();
  const warnOf =
    (name: string): Warn =>
    (message) =>
      void warnings.add(`job ${quote(name)}: ${message}`);
  const jobs = parseJobFile(text, (message) => warnings.add(message)).map((job) =>
    place(new JobOptions(job), warnOf(job.name)),
  );
  const regions = regionsOf(jobs);
  const phases: JobPhase[] = [];
  jobs.forEach(({ options, size }, i) => {
    const { name, line } = options.job;
    if (options.isOn('stonewall') || i === 0) phases.push({ name: name.slice(0, 60), streams: [] });
    const texts = {
      ...streamOfJob(options, typeof size === 'number' ? size : null, warnOf(name)),
      ...regions[i],
    };
    phases[phases.length - 1].streams.push({ texts, job: name, line });
  });
  const ignored = new Set(
    jobs.flatMap(({ options }) => options.ignored.map(({ name, line }) => `${name} (line ${line})`)),
  );
  return {
    phases,
    warnings: [
      ...(ignored.size > 0 ? [`these options are ignored: ${[...ignored].join(', ')}`] : []),
      ...warnings,
    ],
  };
}
