// Volumes and devices: choosing one, checking them, and making them fail.

import { InputError } from '../base/errors.ts';
import { formatSectors } from '../base/units.ts';
import { createFaults } from '../media/faults.ts';
import { Simulation } from '../run/simulation.ts';
import { volumeNamed, type ConsoleCommand } from '../system/command.ts';
import type { FaultyDevice } from '../system/stack.ts';
import { Words } from '../system/words.ts';

function deviceNamed(words: Words, { stack }: Simulation): FaultyDevice {
  const devices = stack.faultyDevices();
  const names = devices.map(({ name }) => name);
  return devices[names.indexOf(words.oneOf('the device', names))];
}

export const DEVICE_COMMANDS: Record<string, ConsoleCommand<Simulation>> = {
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
          `${i === chosen ? '*' : ' '} ${name} ${formatSectors(volume.sizeSectors)} ${simulation.stack.statusOf(i)}`.trimEnd(),
        );
      };
    },
  },
  fault: {
    usage: 'fault DEVICE read|write|metadata COUNT',
    help: 'make the device’s next COUNT reads or writes fail; metadata means the cache’s own records',
    parse(words, { simulation }) {
      const { faults, kinds } = deviceNamed(words, simulation);
      const [kind, count] = [words.oneOf('the kind', kinds), words.number('COUNT')];
      return () => ((faults[kind] = count), ['ok']);
    },
  },
  lose: {
    usage: 'lose DEVICE',
    help: 'make every command to a device fail, as if it had been unplugged',
    parse(words, { simulation }) {
      const { faults } = deviceNamed(words, simulation);
      return () => ((faults.isLost = true), ['ok']);
    },
  },
  repair: {
    usage: 'repair DEVICE',
    help: 'make a device work again; a cache that has failed starts again only after a powercut',
    parse(words, { simulation }) {
      const { faults } = deviceNamed(words, simulation);
      return () => {
        Object.assign(faults, createFaults());
        const { failure, subject } = simulation.stack.recovery;
        return [failure ? `ok: the failed ${subject} starts again after a power cut` : 'ok'];
      };
    },
  },
  fsck: {
    usage: 'fsck',
    help: 'check that the records on the devices agree with one another',
    parse:
      (_words, { simulation }) =>
      () => {
        if (!simulation.system.check) throw new InputError('a bare disk has nothing to check');
        return simulation.system.check(simulation);
      },
  },
};
