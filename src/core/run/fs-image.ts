// From the images of a file system to a run on it, with no workload. The images themselves are only read.

import { assert, InputError } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { Image } from '../media/block-device.ts';
import type { Payload } from '../media/payload.ts';
import type { SectorStore } from '../media/sector-store.ts';
import { presetScenario } from '../scenario/presets.ts';
import { applyChanges } from '../scenario/settings.ts';
import type { MountPlan } from '../system/images.ts';
import type { Changes } from '../system/scenario.ts';
import { SYSTEMS, type AnySystem, type Scenario } from '../systems.ts';
import { Simulation } from './simulation.ts';
import type { Sources } from './sources.ts';

const WINDOW_SECTORS = 1 << 15;

function mountingSystems(): AnySystem[] {
  return SYSTEMS.filter(({ images }) => images?.mount);
}

export function holdsFileSystem(image: Image): boolean {
  return mountingSystems().some(({ images }) => images?.recognises(image));
}

/** A system's preset for files, with some settings changed and nothing to play. */
export function scenarioForFiles(
  { filesPreset }: Pick<AnySystem, 'filesPreset'>,
  settings: Changes,
): Scenario {
  assert(filesPreset, 'a system with files has a preset for them');
  return applyChanges(presetScenario(filesPreset), {
    'volume.size': '4k',
    'workload.requests': '0',
    ...settings,
  });
}

function planOf(images: Image[]): MountPlan & { system: AnySystem } {
  for (const system of mountingSystems()) {
    const format = system.images;
    if (format?.mount && images.some((image) => format.recognises(image)))
      return { ...format.mount(images), system };
  }
  const titles = mountingSystems().map(({ title }) => title);
  throw new InputError(`it is not a ${titles.join(' or ')} image`);
}

function copyInto(store: SectorStore, image: Image, sectors: number): void {
  for (let at = 0; at < sectors; at += WINDOW_SECTORS) {
    const runs: Payload = [];
    image.peek(at, Math.min(WINDOW_SECTORS, sectors - at), runs);
    store.write(at, runs);
  }
}

/** With `inPlace` the images must stay readable for as long as the run lasts. Otherwise they are copied into memory. */
export function runOnFsImages(
  images: Image[],
  { inPlace, changes, sources }: { inPlace: boolean; changes?: Changes; sources?: Sources },
): Simulation {
  const { system, settings, devices } = planOf(images);
  const simulation = Simulation.create(scenarioForFiles(system, { ...settings, ...changes }), sources);
  devices.forEach(({ store: name, image, sectors }, i) => {
    const [store, disk] = [simulation.store(name), simulation.stack.disks.at(i)];
    if (disk && disk.sizeSectors !== sectors)
      throw new InputError(`its size, ${sectors * SECTOR_BYTES} bytes, cannot be simulated`);
    store.erase(0, sectors);
    if (inPlace) store.base = { image, offset: 0 };
    else copyInto(store, image, sectors);
  });
  simulation.remount();
  const { failure } = simulation.stack.recovery;
  if (failure !== null) throw new InputError(failure);
  // Reads of the volume are checked, so what it holds already must be expected.
  const [{ volume }] = simulation.stack.volumes;
  const held: Payload = [];
  volume.peek(0, volume.sizeSectors, held);
  simulation.expectedOf(0).store.write(0, held);
  return simulation;
}
