// A run, as the library offers it. The simulation behind it is no part of the interface.

import { InputError } from '../core/base/errors.ts';
import { reportOf, type Report } from '../core/report/report.ts';
import { loadSimulation } from './scenario-option.ts';

export interface RunOptions {
  /** By the paths that `smrlab settings` lists. */
  settings?: Record<string, string | number>;
  /** The files of one trace. */
  trace?: string[];
  /** A fio job file, or a preset. */
  workload?: string;
  /** A policy's file. */
  policy?: string;
}

export interface Run {
  readonly finished: boolean;
  /** Plays that many more requests, or all that are left. */
  play(requests?: number): void;
  /** What `smrlab run --json` prints. */
  report(): Report;
}

/** `scenario` is a preset or a file, as on the command line. */
export async function startRun(scenario?: string, options: RunOptions = {}): Promise<Run> {
  const { settings = {}, trace, workload, policy } = options;
  const set = Object.entries(settings).map(([path, value]) => `${path}=${value}`);
  const simulation = await loadSimulation(scenario, { set, trace, workload, policy });
  return {
    get finished(): boolean {
      return simulation.finished;
    },
    play(requests: number = Infinity): void {
      if (!(requests >= 0)) throw new InputError(`play takes a number of requests, not ${requests}`);
      const until = simulation.state.host.played + requests;
      while (!simulation.finished && simulation.state.host.played < until) simulation.step();
    },
    report: () => reportOf(simulation),
  };
}
