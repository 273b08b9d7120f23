// What can be done to a backing device, and when.

import { InputError } from '../../base/errors.ts';
import type { Bcache } from '../bcache.ts';
import type { DeviceStatus } from '../events.ts';
import type { CachedDevice } from './cached-device.ts';

export interface DeviceAction {
  /** The statuses in which it can be done. */
  from: DeviceStatus[];
  help: string;
  act: (device: CachedDevice, bcache: Bcache) => void;
}

export const DEVICE_ACTIONS: Record<string, DeviceAction> = {
  attach: {
    from: ['uncached'],
    help: 'put the cache in front of this disk again; none of its data is cached at first',
    act(device, bcache) {
      const refusal = bcache.tryToAttach(device);
      if (refusal) throw new InputError(`it cannot be attached: ${refusal}`);
    },
  },
  detach: {
    from: ['cached'],
    help: 'write this disk’s dirty data back, and then run it without the cache',
    act: (device) => device.become('detaching'),
  },
  stop: {
    from: ['cached', 'detaching', 'uncached'],
    help: 'take this disk out of use; its dirty data stays in the cache',
    act: (device) => device.become('stopped'),
  },
  register: {
    from: ['stopped'],
    help: 'bring a stopped disk back into use',
    act: (device, bcache) => bcache.register(device),
  },
  force: {
    from: ['waiting'],
    help: 'start this disk without the missing cache that it waits for; its dirty data is lost',
    act(device, { environment }) {
      device.backing.setState('inconsistent', environment.world.clock.nowUs);
      if (device.state.status === 'waiting') device.become('uncached', 'forced');
    },
  },
};
