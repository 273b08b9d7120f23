// A run, as both entries of the library offer it. The simulation behind it is no part of the interface.

import { reportOf, type Report } from '../core/report/report.ts';
import { Simulation } from '../core/run/simulation.ts';
import { InputError } from '../core/base/errors.ts';

export interface Run {
  readonly finished: boolean;
  /** Plays that many more requests, or all that are left. */
  play(requests?: number): void;
  /** What `smrlab run --json` prints. */
  report(): Report;
}

export function runOf(simulation: Simulation): Run {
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
