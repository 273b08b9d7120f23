// Plain disks in the worker. The shared views show all that there is, and they use only what every stack has.

import type { Stack } from '../../core/system/stack.ts';
import type { WorkerSystem } from '../system/system.ts';

export interface PlainView {
  name: 'plain';
}

export const PLAIN_WORKER: WorkerSystem<Stack, PlainView, PlainView> = {
  name: 'plain',
  view: () => ({ name: 'plain' }),
  picture: () => ({ name: 'plain' }),
};
