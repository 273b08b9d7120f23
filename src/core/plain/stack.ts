// Plain disks: each volume is a disk, with nothing in between.

import { EmulatedDisk } from '../disk/emulator/emulated-disk.ts';
import { ZonedDisk } from '../disk/zones/zoned-disk.ts';
import { directVolume } from '../media/volume.ts';
import { diskFiles, type Exports } from '../system/exports.ts';
import { sumOf } from '../system/figures.ts';
import { Stack, type FaultyDevice, type NamedVolume, type StackPlan } from '../system/stack.ts';
import { faultyDisks, mountDisks, type VolumeDiskState } from '../system/volume-disks.ts';

export interface PlainState {
  disks: VolumeDiskState[];
}

export class PlainStack extends Stack<PlainState, null, null> {
  readonly system = 'plain';
  readonly state: PlainState;
  readonly volumes: NamedVolume[];
  override readonly areVolumesDisks = true;

  constructor(plan: StackPlan, saved?: PlainState) {
    super();
    const { disks, states, devices } = mountDisks(plan, saved?.disks);
    this.state = saved ?? { disks: states };
    this.disks.push(...disks);
    this.tasks.push(...disks.flatMap((disk) => disk.tasks));
    this.volumes = devices.map((device, i) => ({ name: `disk${i}`, volume: directVolume(device) }));
  }

  losePower(): number {
    return sumOf(this.disks, (disk) => disk.recover().writes);
  }

  counters(): null {
    return null;
  }

  report(): null {
    return null;
  }

  exports(): Exports {
    return {
      files: diskFiles(this.disks, 'disk'),
      warnings: [],
      commands: this.disks.flatMap((disk, i) => {
        if (disk instanceof ZonedDisk) return `zbd report disk${i}_zone_info.dump`;
        return disk instanceof EmulatedDisk ? `edidump disk${i}.edi` : [];
      }),
    };
  }

  override faultyDevices(): FaultyDevice[] {
    return faultyDisks(this.state.disks, this.volumes);
  }

  override firstRefusals(ofHost: string | null): (string | null)[] {
    return [ofHost];
  }
}
