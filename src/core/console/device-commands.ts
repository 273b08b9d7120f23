// Volumes and devices: choosing one, attaching and detaching, flash-only volumes, and making things fail.

import { InputError } from '../base/errors.ts';
import { formatSectors, parseSize, SECTOR_BYTES, spellSize } from '../base/units.ts';
import { bcacheOf } from '../bcache/commands.ts';
import { DEVICE_ACTIONS, type DeviceAction } from '../bcache/device/actions.ts';
import type { CachedDevice } from '../bcache/device/cached-device.ts';
import { createFaults, FAULT_KINDS, type Faults } from '../media/faults.ts';
import type { Simulation } from '../run/simulation.ts';
import type { ConsoleCommand, Words } from '../system/words.ts';
import { MAX_VOLUME_BYTES } from '../workload/limits.ts';

function volumeNamed(words: Words, { stack }: Simulation, prefix: string = ''): number {
  const names = stack.volumes.map(({ name }) => name);
  const choices = names.filter((name) => name.startsWith(prefix));
  if (choices.length === 0) throw new InputError(`there is no ${prefix} volume`);
  return names.indexOf(words.oneOf('the volume', choices));
}

function faultsNamed(words: Words, { stack }: Simulation): Faults {
  if (stack.pool) throw new InputError('in a pool, use member fail or corrupt');
  if (stack.files) throw new InputError('faults cannot be injected under ShingledFS');
  const all = new Map(stack.state.disks.map(({ faults }, i) => [stack.volumes[i].name, faults]));
  if (stack.state.cache) all.set('cache', stack.state.cache.faults);
  return [...all.values()][[...all.keys()].indexOf(words.oneOf('the device', [...all.keys()]))];
}

function deviceCommand(name: string, { from, help, act }: DeviceAction): ConsoleCommand {
  return {
    usage: `${name} backingN`,
    help,
    parse(words, { simulation }) {
      const index = volumeNamed(words, simulation, 'backing');
      const deviceOf = (): CachedDevice => bcacheOf(simulation).devices[index];
      return () => {
        simulation.operate(() => {
          const { status } = deviceOf().state;
          if (!from.includes(status))
            throw new InputError(`backing${index} is ${status}, and must be ${from.join(' or ')} for that`);
          act(deviceOf(), bcacheOf(simulation));
        });
        return [`ok: backing${index} is ${deviceOf().state.status}`];
      };
    },
  };
}

export const DEVICE_COMMANDS: Record<string, ConsoleCommand> = {
  use: {
    usage: 'use [VOLUME]',
    isPassive: () => true,
    help: 'list the volumes, or choose the one that commands go to',
    parse(words, context) {
      const { simulation } = context;
      const chosen = words.isEmpty ? context.volume : volumeNamed(words, simulation);
      return () => {
        context.volume = chosen;
        return simulation.stack.volumes.map(({ name, volume }, i) =>
          `${i === chosen ? '*' : ' '} ${name} ${formatSectors(volume.sizeSectors)} ${simulation.stack.bcache?.devices.at(i)?.state.status ?? (simulation.stack.isServing(i) ? '' : 'not running')}`.trimEnd(),
        );
      };
    },
  },
  ...Object.fromEntries(
    Object.entries(DEVICE_ACTIONS).map(([name, action]) => [name, deviceCommand(name, action)]),
  ),
  flash_vol_create: {
    usage: 'flash_vol_create SIZE',
    help: 'make a thin volume that lives only in the cache',
    parse(words, { simulation }) {
      const bytes = parseSize(words.take('SIZE'));
      const blockBytes = bcacheOf(simulation).set.context.layout.blockSectors * SECTOR_BYTES;
      if (bytes === 0 || bytes % blockBytes !== 0 || bytes > MAX_VOLUME_BYTES)
        throw new InputError(
          `SIZE must be whole blocks of ${blockBytes}, and at most ${spellSize(MAX_VOLUME_BYTES)}`,
        );
      return () => [
        `ok: ${simulation.operate(() => simulation.stack.addFlashVolume(bytes / SECTOR_BYTES)) ?? 'the cache went away meanwhile'}`,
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
  fault: {
    usage: 'fault DEVICE read|write|metadata COUNT',
    help: 'make that many of the next transfers fail; metadata is for the cache',
    parse(words, { simulation }) {
      const faults = faultsNamed(words, simulation);
      const kind = words.oneOf(
        'the kind',
        faults === simulation.stack.state.cache?.faults ? FAULT_KINDS : FAULT_KINDS.slice(0, 2),
      );
      const count = words.number('COUNT');
      return () => ((faults[kind] = count), ['ok']);
    },
  },
  lose: {
    usage: 'lose DEVICE',
    help: 'make every command to a device fail',
    parse(words, { simulation }) {
      const faults = faultsNamed(words, simulation);
      return () => ((faults.isLost = true), ['ok']);
    },
  },
  repair: {
    usage: 'repair DEVICE',
    help: 'end a device’s faults; a failed cache set starts again after a powercut',
    parse(words, { simulation }) {
      const faults = faultsNamed(words, simulation);
      return () => {
        Object.assign(faults, createFaults());
        return [
          simulation.stack.bcache?.state.set.failure
            ? 'ok: the failed cache set starts again after a power cut'
            : 'ok',
        ];
      };
    },
  },
};
