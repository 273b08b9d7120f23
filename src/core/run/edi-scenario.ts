// From an EDI file to a run on its disk, with no cache and no workload.

import { InputError } from '../base/errors.ts';
import { loadContents, type EdiContents } from '../disk/emulator/edi-contents.ts';
import { EmulatedDisk, type DiskShape } from '../disk/emulator/emulated-disk.ts';
import { presetScenario } from '../scenario/presets.ts';
import { applyChanges } from '../scenario/settings.ts';
import type { Scenario } from '../systems.ts';
import type { Simulation } from './simulation.ts';

export function scenarioOfEdi({ shape }: EdiContents): Scenario {
  const changes = {
    'disk.kind': shape.discipline,
    'disk.block_size': shape.blockBytes,
    'disk.bands': shape.bands,
    'disk.band_size': shape.blockBytes * shape.blocksPerBand,
    'disk.tracks_per_band': shape.tracksPerBand,
    'disk.overlap_tracks': shape.overlapTracks,
    'workload.requests': 0,
    'workload.request_size': shape.blockBytes,
  };
  return applyChanges(
    presetScenario('smr-emulator'),
    Object.fromEntries(Object.entries(changes).map(([path, value]) => [path, String(value)])),
  );
}

/** Fills the disk of a new run. Reads are then checked against what the file held. */
export function loadEdi(simulation: Simulation, contents: EdiContents): EmulatedDisk {
  const disk = simulation.stack.disks.at(0);
  const sizes: (keyof DiskShape)[] = ['blockBytes', 'bands', 'blocksPerBand'];
  if (
    !simulation.stack.areVolumesDisks ||
    !(disk instanceof EmulatedDisk) ||
    sizes.some((name) => disk.shape[name] !== contents.shape[name])
  ) {
    throw new InputError('an EDI file fixes its disk’s size, and takes no cache or layer');
  }
  loadContents(disk, contents);
  for (const { sector, run } of contents.extents) simulation.expectedOf(0).store.writeRun(sector, run);
  return disk;
}
