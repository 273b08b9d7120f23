// ShingledFS at work: its disk, the mounted file system, and the volume that the workload sees.

import { InputError } from '../base/errors.ts';
import type { DiskEvent } from '../base/events.ts';
import { Hasher } from '../base/hasher.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import { worldOfDisk } from '../base/world.ts';
import type { DiskState } from '../disk/disk.ts';
import { placementOf } from '../disk/layers/log/band-lists.ts';
import { DEFAULT_USER } from '../files/users.ts';
import { Refusal, Sense } from '../media/refusal.ts';
import { rawFile, type Exports } from '../system/exports.ts';
import {
  Stack,
  type FaultyDevice,
  type NamedVolume,
  type RecoveryStatus,
  type StackPlan,
} from '../system/stack.ts';
import type { FsEvent } from './events.ts';
import type { FsScenario } from './fields.ts';
import { FileVolume, type FileVolumeState } from './file-volume.ts';
import { BLOCK_BYTES, layoutOf } from './format/layout.ts';
import { FsDisk } from './fs-disk.ts';
import { makeFileSystem, type FsState } from './mount.ts';
import { fsReport, type FsReport } from './report.ts';
import { createFsCounts, ShingledFs, type FsCounts } from './shingledfs.ts';
import { fsShapeOf } from './sizing.ts';
import { BandStore } from './store/band-store.ts';

export interface FileStackState {
  disk: DiskState;
  counts: FsCounts;
  /** A power cut loses these two. */
  fs: FsState;
  volume: FileVolumeState;
  /** Why it could not be mounted after a power cut. `fs` is then only what it was before, and is not used. */
  failure?: string;
}

export class FileStack extends Stack<FileStackState, null, FsReport> {
  readonly system = 'shingledfs';
  readonly state: FileStackState;
  override readonly fs: ShingledFs;
  readonly volume: FileVolume;
  readonly volumes: NamedVolume[];

  /** Without a state, the file system is made first. */
  constructor(plan: StackPlan<FsScenario, FsEvent & { disk: number }>, saved?: FileStackState) {
    super();
    const { scenario, volumeSectors } = plan;
    const world = worldOfDisk<DiskEvent | FsEvent>(plan.world, 0);
    const parts = { world, settings: scenario.disk };
    const layout = layoutOf(fsShapeOf(scenario, volumeSectors * SECTOR_BYTES, placementOf(parts)));
    const disk = new FsDisk({ ...parts, store: plan.store('disk0'), state: saved?.disk }, layout);
    const counts = saved?.counts ?? createFsCounts();
    const environment = { world, disk, diskSettings: scenario.disk, settings: scenario.fs, counts };
    if (!saved) makeFileSystem(disk, DEFAULT_USER);
    this.fs = saved ? new ShingledFs(saved.fs, environment) : ShingledFs.mount(environment);
    this.state = saved ?? {
      disk: disk.state,
      counts,
      fs: this.fs.state,
      volume: { handle: null, isDone: false },
    };
    this.volume = new FileVolume(
      this.state.volume,
      this.fs,
      volumeSectors,
      scenario.fs.file_size / SECTOR_BYTES,
    );
    const { failure } = this.state;
    const refuse = (): never => {
      throw new Refusal(Sense.NotReady, `the file system is not mounted: ${failure}`);
    };
    const unmounted = { sizeSectors: volumeSectors, peek: this.volume.peek.bind(this.volume), serve: refuse };
    this.volumes = [{ name: 'files', volume: failure ? unmounted : this.volume }];
    this.disks.push(disk);
    this.tasks.push(...disk.tasks, ...(failure ? [] : this.fs.tasks));
  }

  /** It is mounted again at once, from the disk alone. */
  losePower(): number {
    const { writes } = this.disks[0].recover();
    try {
      this.state.fs = ShingledFs.mount(this.fs.environment).state;
      delete this.state.failure;
    } catch (error) {
      // A drive that ignores flushes can leave it so.
      if (!(error instanceof InputError)) throw error;
      this.state.failure = error.message;
    }
    this.state.volume = { handle: null, isDone: false };
    return writes;
  }

  override get recovery(): RecoveryStatus {
    return { ...super.recovery, subject: 'file system', failure: this.state.failure ?? null };
  }

  override isServing(): boolean {
    return this.state.failure === undefined;
  }

  override finishFlush(): void {
    if (this.isServing()) this.fs.checkpoint();
  }

  override faultyDevices(): FaultyDevice[] {
    throw new InputError('faults cannot be injected under ShingledFS');
  }

  /** Its report counts the warm-up too, so it needs none. */
  counters(): null {
    return null;
  }

  report(): FsReport {
    return fsReport(this.fs);
  }

  override roomBytes(): number | null {
    const { store } = this.fs.parts;
    return store instanceof BandStore ? store.roomBlocks * BLOCK_BYTES : null;
  }

  exports(): Exports {
    const description = 'The file system: its unshingled partition, and then its bands';
    return {
      files: [rawFile('shingledfs.img', description, this.disks[0])],
      warnings: [],
      commands: [
        'smrlab fsck shingledfs.img',
        'smrlab fs list shingledfs.img',
        'smrlab fs extract shingledfs.img files',
      ],
    };
  }

  override digest(hasher: Hasher): void {
    for (const { ino, refs, data } of this.fs.state.cache.files.values())
      hasher.numbers([ino, refs, data.size]);
  }
}
