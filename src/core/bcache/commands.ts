// Settings, the power, and the cache set as a whole.

import { InputError, quote } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { plural } from '../base/units.ts';
import { survivalText } from '../report/report-text.ts';
import { changeSetting } from '../run/change-setting.ts';
import { recoveryOf } from '../run/outage.ts';
import type { Simulation } from '../run/simulation.ts';
import { parseAssignment } from '../scenario/settings.ts';
import type { ConsoleCommand } from '../system/words.ts';
import type { Bcache } from './bcache.ts';
import { publish, zeroCounts } from './device/stats.ts';
import { sysfsOf } from './sysfs.ts';

export function bcacheOf({ stack }: Simulation): Bcache {
  if (!stack.bcache) throw new InputError('this scenario has no bcache');
  return stack.bcache;
}

function recover(simulation: Simulation): string[] {
  while (simulation.isRecovering) simulation.step();
  const { phases, found, failure } = recoveryOf(simulation.stack);
  const survival = simulation.state.outage?.survival;
  return [
    ...found.map((text, i) => `${phases[i]}: ${text}`),
    ...(failure ? [`the ${simulation.stack.pool ? 'pool' : 'cache set'} did not start: ${failure}`] : []),
    `ok: ${survival ? survivalText(survival) : ''}`,
  ];
}

export const CACHE_COMMANDS: Record<string, ConsoleCommand> = {
  set: {
    usage: 'set PATH=VALUE',
    help: 'change a setting now, such as cache.cache_mode=none, or backing1.cache_mode=none for one device',
    parse(words, { simulation }) {
      const [path, value] = parseAssignment(words.rest());
      return () => (changeSetting(simulation, path, value), ['ok']);
    },
  },
  sysfs: {
    usage: 'sysfs [PATH]',
    isPassive: () => true,
    help: 'print bcache’s sysfs files, or those under a path such as backing0/stats_total',
    parse(words, { simulation }) {
      const prefix = words.rest();
      return () => {
        const lines = sysfsOf(bcacheOf(simulation)).flatMap(({ path, files }) =>
          files.map(({ name, text }) => `${path}/${name}: ${text}`),
        );
        const chosen = lines.filter((line) => line.startsWith(prefix));
        if (chosen.length === 0) throw new InputError(`there is no file under ${quote(prefix)}`);
        return chosen;
      };
    },
  },
  clear_stats: {
    usage: 'clear_stats',
    help: 'zero sysfs’s stats_total',
    parse:
      (_words, { simulation }) =>
      () => {
        for (const { state } of bcacheOf(simulation).devices) {
          publish(state.stats, simulation.world.clock.nowUs);
          Object.assign(state.stats, {
            pending: zeroCounts(),
            windows: { ...state.stats.windows, stats_total: zeroCounts() },
          });
        }
        return ['ok'];
      },
  },
  gc: {
    usage: 'gc',
    help: 'run bcache’s garbage collection',
    parse:
      (_words, { simulation }) =>
      () => {
        const setOf = (): Bcache['set'] => bcacheOf(simulation).set;
        const { outage } = simulation.state;
        simulation.operate(() => {
          if (!setOf().isRunning) throw new InputError('the cache set is not running');
          setOf().gc.request('user');
        });
        while (setOf().isRunning && setOf().gc.state.reason)
          simulation.idle(Math.max(0, setOf().gc.timer.dueUs - simulation.world.clock.nowUs));
        if (simulation.state.outage !== outage) return [CUT_SHORT];
        if (!setOf().isRunning) throw new InputError(`the cache set has failed: ${setOf().state.failure}`);
        return [`ok: ${plural(setOf().state.buckets.available, 'bucket')} can be reused`];
      },
  },
  powercut: {
    usage: 'powercut [after N | hold]',
    help: 'cut the power now, or after N more device writes; hold leaves the images as the cut left them',
    parse(words, { simulation, holdsRecovery }) {
      const { power } = simulation.world;
      if (words.accept('after')) {
        const writes = words.number('N');
        return () => (
          (power.cutAfterWrites = power.deviceWrites + writes),
          [`ok: the power will fail after ${plural(writes, 'more device write')}`]
        );
      }
      const holds = words.accept('hold') || holdsRecovery;
      return () => (
        simulation.cutPower(),
        holds && simulation.isRecovering ? ['ok: the power is cut'] : recover(simulation)
      );
    },
  },
  recover: {
    usage: 'recover',
    help: 'finish any recovery, and say what survived the last power cut',
    parse:
      (_words, { simulation }) =>
      () => {
        if (!simulation.state.outage) throw new InputError('the power has not been cut');
        return recover(simulation);
      },
  },
};
