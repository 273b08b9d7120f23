// From a ShingledFS image to a run on it, with no workload. The image itself is only read.

import { InputError } from '../base/errors.ts';
import { SECTOR_BYTES } from '../base/units.ts';
import type { Image } from '../media/block-device.ts';
import type { Payload } from '../media/payload.ts';
import { presetScenario } from '../scenario/presets.ts';
import { applyChanges } from '../scenario/settings.ts';
import { BLOCK_BYTES, readLayout, type Shape } from '../shingledfs/format/layout.ts';
import type { Changes } from '../system/scenario.ts';
import type { Scenario } from '../systems.ts';
import { Simulation } from './simulation.ts';
import type { Sources } from './sources.ts';

const WINDOW_SECTORS = 1 << 15;

export function scenarioOfShape(
  { inodes, dataBands, blocksPerBand, isInPlace }: Shape,
  more: Changes = {},
): Scenario {
  return applyChanges(presetScenario('shingledfs'), {
    'disk.kind': isInPlace ? 'conventional' : 'strict-append',
    'disk.band_size': String(blocksPerBand * BLOCK_BYTES),
    'disk.bands': String(dataBands),
    'fs.inodes': String(inodes),
    'fs.file_size': '4k',
    'volume.size': '4k',
    'workload.requests': '0',
    ...more,
  });
}

/** With `inPlace` the image must stay readable for as long as the run lasts. Otherwise it is copied into memory. */
export function runOnFsImage(
  image: Image,
  { inPlace, changes, sources }: { inPlace: boolean; changes?: Changes; sources?: Sources },
): Simulation {
  const layout = readLayout(image);
  const simulation = Simulation.create(scenarioOfShape(layout, changes), sources);
  const [store, sectors] = [simulation.store('disk0'), layout.bands * layout.bandSectors];
  if (simulation.stack.disks[0].sizeSectors !== sectors)
    throw new InputError(`its size, ${sectors * SECTOR_BYTES} bytes, cannot be simulated`);
  store.erase(0, sectors);
  if (inPlace) store.base = { image, offset: 0 };
  for (let at = 0; !inPlace && at < sectors; at += WINDOW_SECTORS) {
    const runs: Payload = [];
    image.peek(at, Math.min(WINDOW_SECTORS, sectors - at), runs);
    store.write(at, runs);
  }
  simulation.remount();
  const held: Payload = [];
  simulation.stack.volumes[0].volume.peek(0, BLOCK_BYTES / SECTOR_BYTES, held);
  simulation.expectedOf(0).store.write(0, held);
  return simulation;
}
