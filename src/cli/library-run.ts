// Starting a run under Node, from files.

import { runOf, type Run } from '../library/run.ts';
import { loadSimulation } from './load-run.ts';

export interface RunOptions {
  /** By the paths that `smrlab settings` lists. */
  settings?: Record<string, string | number>;
  /** The files of one trace. */
  trace?: string[];
  /** The members to read, if those files are archives with several traces. */
  members?: string[];
  /** A fio job file, or a preset. */
  workload?: string;
  /** A policy's file, or `gallery:NAME`. */
  policy?: string;
}

/** `scenario` is a preset or a file, as on the command line. */
export async function startRun(scenario?: string, options: RunOptions = {}): Promise<Run> {
  const { settings = {}, trace, members, workload, policy } = options;
  const set = Object.entries(settings).map(([path, value]) => `${path}=${value}`);
  return runOf(await loadSimulation(scenario, { set, trace, member: members, workload, policy }));
}
