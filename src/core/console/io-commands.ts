// Reading, writing, and letting time pass.

import { InputError } from '../base/errors.ts';
import type { Operation } from '../base/events.ts';
import { CUT_SHORT } from '../base/power.ts';
import { formatDuration, GIB, parseDuration, plural, SECOND, SECTOR_BYTES } from '../base/units.ts';
import { timeOf } from '../media/completion.ts';
import { Content, type Payload } from '../media/payload.ts';
import { reportOf } from '../report/report.ts';
import { reportLines } from '../report/report-text.ts';
import { Simulation } from '../run/simulation.ts';
import type { ConsoleCommand } from '../system/command.ts';

export const MOST_SECTORS = GIB / SECTOR_BYTES;
const MOST_RUNS_SHOWN = 8;
/** A year. Far beyond it the clock would lose its microseconds. */
const MOST_WAIT_HOURS = 8760;

function describeContents(data: Payload): string {
  const runs: { what: string; sectors: number }[] = [];
  for (const { content, sectors } of data) {
    const what = content > 0 ? `write ${content}` : content === Content.Zeros ? 'zeros' : 'other data';
    if (runs.at(-1)?.what === what) runs[runs.length - 1].sectors += sectors;
    else runs.push({ what, sectors });
  }
  const shown = runs
    .slice(0, MOST_RUNS_SHOWN)
    .map(({ what, sectors }) => `${plural(sectors, 'sector')} of ${what}`);
  return shown.join(', ') + (runs.length > shown.length ? ', …' : '');
}

function io(operation: Operation, help: string): ConsoleCommand<Simulation> {
  const hasRange = operation !== 'flush';
  return {
    usage: hasRange ? `${operation} SECTOR COUNT` : operation,
    help,
    parse(words, { simulation, volume }) {
      const [sector, sectors] = hasRange ? [words.number('SECTOR'), words.number('COUNT', 1)] : [0, 0];
      if (operation !== 'discard' && sectors > MOST_SECTORS)
        throw new InputError(`COUNT may be at most ${MOST_SECTORS}`);
      return () => {
        const { host } = simulation.state;
        const mismatches = host.mismatches;
        const issued = simulation.perform({ operation, volume, sector, sectors });
        if (!issued) return [CUT_SHORT];
        const { request, startUs, error } = issued;
        if (error) throw new InputError(error);
        const route = request.route === 'direct' || !hasRange ? '' : `, ${request.route}`;
        const what =
          operation === 'write'
            ? `write ${host.counters.writes}`
            : operation === 'read'
              ? describeContents(request.data)
              : operation;
        return [
          `${host.mismatches > mismatches ? 'MISMATCH' : 'ok'}: ${what} (${formatDuration(Math.max(0, timeOf(request.endUs) - startUs))}${route})`,
        ];
      };
    },
  };
}

export const IO_COMMANDS: Record<string, ConsoleCommand<Simulation>> = {
  write: io('write', 'write COUNT sectors from SECTOR on; each is marked with the write’s number'),
  read: io('read', 'read COUNT sectors from SECTOR on, and check that they hold what was written last'),
  discard: io(
    'discard',
    'tell the device that these sectors are no longer needed; discarding a whole zone resets it',
  ),
  flush: io('flush', 'make every earlier write safe from a power cut'),
  wait: {
    usage: 'wait TIME',
    help: 'send nothing for a time, such as 5s, while background work goes on',
    parse(words, { simulation }) {
      const us = parseDuration(words.take('TIME'));
      if (us > MOST_WAIT_HOURS * 3600 * SECOND)
        throw new InputError(`TIME may be at most ${MOST_WAIT_HOURS}h`);
      return () => (simulation.idle(us), [`ok: the time is ${formatDuration(simulation.world.clock.nowUs)}`]);
    },
  },
  play: {
    usage: 'play COUNT',
    help: 'play the workload’s next COUNT requests',
    parse(words, { simulation }) {
      const { host } = simulation.state;
      const [first, count] = [host.played, words.number('COUNT', 1)];
      return () => {
        while (simulation.isRecovering) simulation.step();
        const { outage } = simulation.state;
        const isCut = (): boolean => simulation.state.outage !== outage;
        while (!simulation.finished && !isCut() && host.played < first + count) simulation.step();
        return [
          `ok: ${plural(host.played - first, 'request')} played${isCut() ? ', and then the power was cut' : ''}`,
        ];
      };
    },
  },
  stats: {
    usage: 'stats',
    isPassive: () => true,
    help: 'print the figures of the run so far',
    parse:
      (_words, { simulation }) =>
      () =>
        reportLines(reportOf(simulation)),
  },
};
