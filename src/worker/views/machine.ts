// The devices' health, and the last power cut.

import { SECTOR_BYTES } from '../../core/base/units.ts';
import type { DeviceStatus } from '../../core/bcache/events.ts';
import type { Faults } from '../../core/media/faults.ts';
import { needsLayer } from '../../core/report/advice.ts';
import type { Outage } from '../../core/run/outage.ts';
import type { Simulation } from '../../core/run/simulation.ts';
import type { RecoveryStatus } from '../../core/system/stack.ts';

export interface VolumeView {
  name: string;
  bytes: number;
  status: DeviceStatus | 'flash-only' | 'gone' | 'bare';
  dirtyBytes: number;
  ioErrors: number;
  /** Null for a flash-only volume. */
  faults: Faults | null;
}

export interface MachineView {
  volumes: VolumeView[];
  cache: {
    status: 'recovering' | 'running' | 'failed';
    failure: string | null;
    ioErrors: number;
    faults: Faults;
  } | null;
  outage: (Outage & RecoveryStatus) | null;
  /** Device writes until the power fails, if that has been arranged. */
  writesUntilCut: number | null;
  /** The disk's refusal, when a layer would mend it. */
  needsLayer: string | null;
}

export function machineView(simulation: Simulation): MachineView {
  const { stack, state } = simulation;
  const bcache = stack.system === 'bcache' ? stack.bcache : null;
  const { cutAfterWrites, deviceWrites } = state.world.power;
  const volumes = stack.volumes.map(({ name, volume }, i): VolumeView => {
    const device = bcache?.devices.at(i);
    const flash = stack.system === 'bcache' ? stack.flashAt(i) : undefined;
    return {
      name,
      bytes: volume.sizeSectors * SECTOR_BYTES,
      status: device?.state.status ?? (!flash ? 'bare' : stack.isServing(i) ? 'flash-only' : 'gone'),
      dirtyBytes:
        (device?.dirtySectors ?? (flash && bcache?.set.btree.dirtySectors(flash.inode)) ?? 0) * SECTOR_BYTES,
      ioErrors: device?.state.ioErrors ?? 0,
      faults: 'disks' in stack.state ? (stack.state.disks.at(i)?.faults ?? null) : null,
    };
  });
  return {
    volumes,
    cache: bcache && {
      status: bcache.state.set.status,
      failure: bcache.state.set.failure,
      ioErrors: bcache.set.context.io.errorCount,
      faults: bcache.environment.faults,
    },
    outage: state.outage && { ...state.outage, ...stack.recovery },
    writesUntilCut: cutAfterWrites === Infinity ? null : cutAfterWrites - deviceWrites,
    needsLayer: needsLayer(simulation),
  };
}
