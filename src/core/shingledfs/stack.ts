// ShingledFS as a scenario's stack: its disk, the mounted file system, and the volume that the workload sees.

import type { DiskEvent } from '../base/events.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { worldOfDisk } from '../base/world.ts';
import type { DiskState } from '../disk/disk.ts';
import { placementOf } from '../disk/layers/log/band-lists.ts';
import type { StackPlan } from '../run/stack.ts';
import { fsShapeOf } from '../scenario/sizing.ts';
import { DEFAULT_USER } from './coherence/vfs.ts';
import type { FsEvent } from './events.ts';
import { FileVolume, type FileVolumeState } from './file-volume.ts';
import { layoutOf } from './format/layout.ts';
import { FsDisk } from './fs-disk.ts';
import { makeFileSystem, type FsState } from './mount.ts';
import { createFsCounts, ShingledFs, type FsCounts } from './shingledfs.ts';

export interface FileStackState {
  counts: FsCounts;
  /** A power cut loses these two. */
  fs: FsState;
  volume: FileVolumeState;
}

export function createFsDisk(
  { world, scenario, volumeSectors, store }: StackPlan,
  state: DiskState | undefined,
): FsDisk {
  const shape = fsShapeOf(
    scenario,
    volumeSectors * SECTOR_BYTES,
    placementOf({ world, settings: scenario.disk }),
  );
  return new FsDisk(
    { world: worldOfDisk(world, 0), settings: scenario.disk, store: store('disk0'), state },
    layoutOf(shape),
  );
}

export class FileStack {
  readonly state: FileStackState;
  readonly fs: ShingledFs;
  readonly volume: FileVolume;

  /** Without a state, the file system is made first. */
  constructor({ world, scenario, volumeSectors }: StackPlan, disk: FsDisk, saved: FileStackState | null) {
    const counts = saved?.counts ?? createFsCounts();
    const environment = {
      world: worldOfDisk<DiskEvent | FsEvent>(world, 0),
      disk,
      diskSettings: scenario.disk,
      settings: scenario.fs,
      counts,
    };
    if (!saved) makeFileSystem(disk, DEFAULT_USER);
    this.fs = saved ? new ShingledFs(saved.fs, environment) : ShingledFs.mount(environment);
    this.state = saved ?? { counts, fs: this.fs.state, volume: { handle: null, isDone: false } };
    this.volume = new FileVolume(
      this.state.volume,
      this.fs,
      volumeSectors,
      scenario.fs.file_size / SECTOR_BYTES,
    );
  }

  /** From the disk alone. The stack must then be built anew round its state. */
  remount(): void {
    Object.assign(this.state, {
      fs: ShingledFs.mount(this.fs.environment).state,
      volume: { handle: null, isDone: false },
    });
  }
}
