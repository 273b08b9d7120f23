// A fio job on the command line. It may come from someone else, so by itself it can read only plain files in its own
// folder. Any other file, and any value from the environment, needs an option that names it.

import { existsSync, openSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, quote } from '../core/base/errors.ts';
import { encodeUtf8 } from '../core/base/text.ts';
import type { ByteSource } from '../core/media/byte-source.ts';
import { decodeJobFile, type DecodedJobs } from '../core/scenario/job-scenario.ts';
import { changesOfDrafts } from '../core/scenario/phase-fields.ts';
import { checkScenarioSize } from '../core/scenario/scenario-file.ts';
import type { Changes } from '../core/system/scenario.ts';
import { MissingParts, type JobNeeds } from '../core/workload/fio/job-sources.ts';
import { hasCommand } from '../core/workload/fio/job-text.ts';
import { sourceOfDescriptor } from './files.ts';
import { noteInput } from './outputs.ts';
import { collect, warn, withFile } from './program.ts';

export interface JobFlags {
  jobVariable?: string[];
  jobFolder?: string[];
}

export function withJobFlags(command: Command): Command {
  return command
    .option(
      '--job-variable <name[=value]>',
      'a value for a fio job’s ${NAME}; with only a name, the environment’s',
      collect,
    )
    .option('--job-folder <dir>', 'let a fio job include and replay any file under this folder', collect);
}

function variablesOf({ jobVariable = [] }: JobFlags): Map<string, string> {
  return new Map(
    jobVariable.map((text) => {
      const [, name, given] = /^(\w+)(?:=(.*))?$/s.exec(text) ?? [];
      if (!name) throw new InputError(`--job-variable: ${quote(text)} is not NAME or NAME=VALUE`);
      const value = given ?? (Object.hasOwn(process.env, name) ? process.env[name] : undefined);
      if (value === undefined) throw new InputError(`--job-variable: the environment has no ${name}`);
      return [name, value];
    }),
  );
}

function isUnder(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && !/^\.\.([/\\]|$)/.test(way);
}

/** Null if the job may read it unasked. Whether a file outside the folder exists is not looked up. */
function whyForbidden(folder: string | null, name: string): string | null {
  const parts = name.split(/[/\\]/);
  if (folder === null || isAbsolute(name) || parts.includes('..')) return 'may lie outside the job’s folder';
  if (parts.some((part) => /^\../.test(part))) return 'is hidden';
  const path = join(folder, name);
  return existsSync(path) && realpathSync(path) !== path ? 'is reached through a symbolic link' : null;
}

class JobFolder {
  /** Null for a job that comes through a pipe. */
  private readonly folder: string | null;
  private readonly allowed: string[];
  private readonly opened = new Map<string, ByteSource>();

  constructor(job: string, { jobFolder = [] }: JobFlags) {
    this.folder = /^\/(dev(?!\/shm)|proc)\//.test(resolve(job)) ? null : realpathSync(dirname(job));
    this.allowed = jobFolder.map((folder) => withFile(folder, () => realpathSync(folder)));
  }

  /** Null if there is no such file. */
  pathOf(name: string): string | null {
    if (name.includes('\0')) return null;
    const path = resolve(this.folder ?? '', name);
    const cause = whyForbidden(this.folder, name);
    const real = (cause === null || this.allowed.length > 0) && existsSync(path) ? realpathSync(path) : path;
    if (cause !== null && !this.allowed.some((folder) => isUnder(folder, real)))
      throw new InputError(
        `it would read ${quote(name)}, which ${cause}; if you trust the job, give --job-folder with the folder that holds that file`,
      );
    const stats = statSync(real, { throwIfNoEntry: false });
    if (stats && !stats.isFile())
      throw new InputError(`it would read ${quote(name)}, which is not a plain file`);
    return stats ? real : null;
  }

  readonly file = (name: string): ByteSource | null => {
    const path = this.pathOf(name);
    if (path === null) return null;
    noteInput(path);
    const source =
      this.opened.get(path) ?? withFile(quote(name), () => sourceOfDescriptor(openSync(path, 'r')));
    this.opened.set(path, source);
    return source;
  };
}

function adviceOn({ variables, files }: JobNeeds): string {
  const [name] = variables;
  return [
    name
      ? `; give --job-variable ${name}=VALUE, or --job-variable ${name} to take it from the environment`
      : '',
    files.length > 0 ? '; files are looked for in the job’s folder' : '',
  ].join('');
}

export interface JobRun {
  changes: Changes;
  /** The path of a long log, which is played as a trace. */
  trace?: string;
}

/** A command may stand in the place of a file's name. Its folder is then the current one. */
export function isJobCommand(name: string): boolean {
  return hasCommand(name) && !existsSync(name);
}

function bytesOf(path: string): Uint8Array {
  checkScenarioSize(statSync(path).size);
  noteInput(path);
  return new Uint8Array(readFileSync(path));
}

export function readJob(given: string, flags: JobFlags): JobRun {
  const path = isJobCommand(given) ? 'the fio command' : given;
  const variables = variablesOf(flags);
  const folder = new JobFolder(path, flags);
  const { drafts, warnings, trace } = withFile(path, (): DecodedJobs => {
    try {
      return decodeJobFile(path === given ? bytesOf(path) : encodeUtf8(given), {
        variables,
        file: folder.file,
      });
    } catch (error) {
      throw error instanceof MissingParts ? new InputError(error.message + adviceOn(error.needs)) : error;
    }
  });
  for (const warning of warnings) warn(`${path}: ${warning}`);
  if (!trace) return { changes: changesOfDrafts(drafts) };
  const timing: Changes =
    trace.timeScale === 0
      ? { 'workload.trace_timing': 'think-time', 'workload.think_time': '0' }
      : { 'workload.trace_timing': 'timestamps', 'workload.time_scale': String(trace.timeScale) };
  return {
    changes: { phases: 'none', 'workload.queue_depth': String(trace.queueDepth), ...timing },
    trace: folder.pathOf(trace.file) ?? undefined,
  };
}
