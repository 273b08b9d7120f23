// Plain disks in the worker. The shared views show all that there is.
// It also stands in for a system that has no entry in the worker's list, so it must work on any stack.

import { PlainStack } from '../../core/plain/stack.ts';
import type { Stack } from '../../core/system/stack.ts';
import { inspectBand, selectedBandOf } from '../inspect/inspect-band.ts';
import { DISK_LOCATOR } from '../questions/disk-locator.ts';
import { CLEANING } from '../system/narrated-work.ts';
import type { WorkerSystem } from '../system/system.ts';

export interface PlainView {
  name: 'plain';
}

export const PLAIN_WORKER: WorkerSystem<Stack, PlainView, PlainView> = {
  name: 'plain',
  view: () => ({ name: 'plain' }),
  picture: () => ({ name: 'plain' }),
  faultsOf: (stack, volume) => (stack instanceof PlainStack ? stack.state.disks[volume].faults : null),
  inspect(stack, selection, shownDisk) {
    const band = selectedBandOf(stack, selection, shownDisk);
    return band === null ? null : inspectBand(stack.disks[shownDisk], null, band, false);
  },
  questions: { sectors: DISK_LOCATOR },
  narrated: [CLEANING],
};
