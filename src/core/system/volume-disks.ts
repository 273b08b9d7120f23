// A disk under each volume, for the systems that keep the volumes apart. Each disk can be made to fail.

import { worldOfDisk } from '../base/world.ts';
import { createDisk } from '../disk/create-disk.ts';
import type { Disk, DiskState } from '../disk/disk.ts';
import { bandsFor, showsBands } from '../disk/settings.ts';
import type { BlockDevice, Image } from '../media/block-device.ts';
import { createFaults, withFaults, type Faults } from '../media/faults.ts';
import type { SharedScenario, VolumePlan } from './scenario.ts';
import type { FaultyDevice, NamedVolume, StackPlan } from './stack.ts';

export interface VolumeDiskState {
  disk: DiskState;
  faults: Faults;
}

export interface VolumeDisks {
  disks: Disk[];
  states: VolumeDiskState[];
  /** The disks as seen through their faults. */
  devices: BlockDevice[];
}

/** A disk that shows its bands has a whole number of them, so the volumes grow to fill it. */
export function fitToBands(
  { disk }: SharedScenario,
  wanted: VolumePlan,
  headerBytes: number = 0,
): VolumePlan {
  if (!showsBands(disk)) return wanted;
  const bands = disk.bands || bandsFor(disk, wanted.bytes + headerBytes);
  return { ...wanted, bytes: bands * disk.band_size - headerBytes };
}

function mountDisk(
  plan: StackPlan,
  index: number,
  sizeSectors: number,
  image?: Image,
  state?: DiskState,
): Disk {
  const store = plan.store(`disk${index}`);
  const disk = createDisk({
    world: worldOfDisk(plan.world, index),
    settings: plan.scenario.disk,
    store,
    sizeSectors: image?.sizeSectors ?? sizeSectors,
    state,
  });
  if (!image) return disk;
  store.base = { image, offset: disk.homeOf(0) };
  // Any sector of an imported disk may hold data, so no band can be appended to.
  const { geometry, state: platter } = disk.platter;
  for (let band = geometry.bandOf(disk.homeOf(0)); !state && band < geometry.bands; band++)
    platter.writePointer[band] = geometry.bandSectors(band);
  return disk;
}

/** Each disk has room for a header before its volume. If there are `images`, the disks hold those instead. */
export function mountDisks(
  plan: StackPlan,
  saved: VolumeDiskState[] | undefined,
  { headerSectors = 0, images }: { headerSectors?: number; images?: Image[] } = {},
): VolumeDisks {
  const disks = Array.from({ length: images?.length ?? plan.volumes }, (_, i) =>
    mountDisk(plan, i, plan.volumeSectors + headerSectors, images?.[i], saved?.[i].disk),
  );
  const states = saved ?? disks.map((disk) => ({ disk: disk.state, faults: createFaults() }));
  return { disks, states, devices: disks.map((disk, i) => withFaults(disk, states[i].faults)) };
}

/** Each goes by the name of its volume. */
export function faultyDisks(states: VolumeDiskState[], volumes: NamedVolume[]): FaultyDevice[] {
  return states.map(({ faults }, i) => ({ name: volumes[i].name, faults, kinds: ['read', 'write'] }));
}
