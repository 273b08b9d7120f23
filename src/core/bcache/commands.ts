// bcache's console commands: sysfs, garbage collection, backing devices and flash-only volumes.

import { InputError, quote } from '../base/errors.ts';
import { CUT_SHORT } from '../base/power.ts';
import { roundSizes } from '../base/round-sizes.ts';
import { parseSize, plural, SECTOR_BYTES, spellSize } from '../base/units.ts';
import { volumeNamed, type Commands, type ConsoleCommand } from '../system/command.ts';
import type { Run } from '../system/run.ts';
import { MAX_VOLUME_BYTES } from '../workload/limits.ts';
import type { Bcache } from './bcache.ts';
import { DEVICE_ACTIONS, type DeviceAction } from './device/actions.ts';
import { CachedDevice } from './device/cached-device.ts';
import { publish, zeroCounts } from './device/stats.ts';
import { BcacheStack } from './stack.ts';
import { sysfsOf } from './sysfs.ts';

function deviceCommand(name: string, { from, help, act }: DeviceAction): ConsoleCommand<Run<BcacheStack>> {
  return {
    usage: `${name} backingN`,
    help,
    parse(words, { simulation }) {
      const index = volumeNamed(words, simulation, 'backing');
      const deviceOf = (): CachedDevice => simulation.stack.bcache.devices[index];
      return () => {
        simulation.operate(() => {
          const { status } = deviceOf().state;
          if (!from.includes(status))
            throw new InputError(`backing${index} is ${status}, and must be ${from.join(' or ')} for that`);
          act(deviceOf(), simulation.stack.bcache);
        });
        return [`ok: backing${index} is ${deviceOf().state.status}`];
      };
    },
  };
}

export const CACHE_COMMANDS: Commands<BcacheStack> = {
  sysfs: {
    usage: 'sysfs [PATH]',
    isPassive: () => true,
    help: 'print the files in which Linux shows bcache’s settings and counts, or only those under a path such as backing0/stats_total',
    parse(words, { simulation }) {
      const prefix = words.rest();
      return () => {
        const lines = sysfsOf(simulation.stack.bcache).flatMap(({ path, files }) =>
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
    help: 'set the counts in sysfs’s stats_total back to zero',
    parse:
      (_words, { simulation }) =>
      () => {
        for (const { state } of simulation.stack.bcache.devices) {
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
    help: 'run a garbage collection, which finds the buckets that can be reused',
    parse:
      (_words, { simulation }) =>
      () => {
        const setOf = (): Bcache['set'] => simulation.stack.bcache.set;
        const { powerCuts } = simulation;
        simulation.operate(() => {
          if (!setOf().isRunning) throw new InputError('the cache set is not running');
          setOf().gc.request('user');
        });
        while (setOf().isRunning && setOf().gc.state.reason)
          simulation.idle(Math.max(0, setOf().gc.timer.dueUs - simulation.world.clock.nowUs));
        if (simulation.powerCuts !== powerCuts) return [CUT_SHORT];
        if (!setOf().isRunning) throw new InputError(`the cache set has failed: ${setOf().state.failure}`);
        return [`ok: ${plural(setOf().state.buckets.available, 'bucket')} can be reused`];
      },
  },
  ...Object.fromEntries(
    Object.entries(DEVICE_ACTIONS).map(([name, action]) => [name, deviceCommand(name, action)]),
  ),
  flash_vol_create: {
    usage: 'flash_vol_create SIZE',
    help: 'make a volume that lives only on the SSD, and takes room only as it is written',
    parse(words, { simulation }) {
      const blockBytes = simulation.stack.bcache.set.context.layout.blockSectors * SECTOR_BYTES;
      const { text, notes } = roundSizes(words.take('SIZE'), blockBytes);
      const bytes = parseSize(text);
      if (bytes === 0 || bytes % blockBytes !== 0 || bytes > MAX_VOLUME_BYTES)
        throw new InputError(
          `SIZE must be whole blocks of ${blockBytes}, and at most ${spellSize(MAX_VOLUME_BYTES)}`,
        );
      return () => [
        `ok: ${simulation.operate(() => simulation.stack.addFlashVolume(bytes / SECTOR_BYTES)) ?? 'the cache went away meanwhile'}`,
        ...notes.map((note) => `note: ${note}`),
      ];
    },
  },
  unregister: {
    usage: 'unregister flashN',
    help: 'remove a flash-only volume; as in Linux, its buckets stay dirty',
    parse(words, { simulation }) {
      const index = volumeNamed(words, simulation, 'flash');
      return () => (simulation.operate(() => simulation.stack.removeFlashVolume(index)), ['ok']);
    },
  },
};
