// The devices' health, and the last power cut.

import { SECTOR_BYTES } from '../../core/base/units.ts';
import type { Faults } from '../../core/media/faults.ts';
import { needsLayer } from '../../core/report/advice.ts';
import type { Outage } from '../../core/run/outage.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import type { RecoveryStatus } from '../../core/system/stack.ts';
import { workerSystemOf } from '../systems.ts';

export interface VolumeView {
  name: string;
  bytes: number;
  /** Null for a flash-only volume. */
  faults: Faults | null;
}

export interface MachineView {
  volumes: VolumeView[];
  outage: (Outage & RecoveryStatus) | null;
  /** Device writes until the power fails, if that has been arranged. */
  writesUntilCut: number | null;
  /** The disk's refusal, when a layer would mend it. */
  needsLayer: string | null;
}

export function machineView(simulation: Simulation): MachineView {
  const { stack, state } = simulation;
  const { cutAfterWrites, deviceWrites } = state.world.power;
  const volumes = stack.volumes.map(({ name, volume }, i): VolumeView => ({
    name,
    bytes: volume.sizeSectors * SECTOR_BYTES,
    faults: workerSystemOf(stack).faultsOf?.(stack, i) ?? null,
  }));
  return {
    volumes,
    outage: state.outage && { ...state.outage, ...stack.recovery },
    writesUntilCut: cutAfterWrites === Infinity ? null : cutAfterWrites - deviceWrites,
    needsLayer: needsLayer(simulation),
  };
}
