// How many volumes a run has, and how large they are. A trace or phases can ask for more than the settings say.

import { MIB, roundUp, SECTOR_BYTES } from '../base/units.ts';
import { DATA_OFFSET_SECTORS } from '../bcache/format/layout.ts';
import { bandsFor, showsBands } from '../disk/settings.ts';
import type { Placement } from '../policy/placement.ts';
import { FILES_IN_A_FOLDER } from '../shingledfs/file-volume.ts';
import { BLOCK_BYTES, type Shape } from '../shingledfs/format/layout.ts';
import type { TraceSummary } from '../workload/packed-trace.ts';
import { demandOfPhases } from '../workload/phases/phases.ts';
import { mapTrace } from '../workload/trace-mapping.ts';
import type { Demand } from '../workload/workload.ts';
import type { Scenario } from './scenario.ts';

/** Null for the simple generator, which takes the volumes as they are. */
export function demandOf({ workload, volume, phases }: Scenario, trace: TraceSummary | null): Demand | null {
  if (trace) return mapTrace(trace, workload.trace_devices, volume.fit);
  return phases.length > 0 ? demandOfPhases(phases) : null;
}

export function volumeBytesOf({ volume, disk, cache, fs, pool }: Scenario, demand: Demand | null): number {
  const bytes =
    volume.grow && demand && demand.endBytes > volume.size ? roundUp(demand.endBytes, MIB) : volume.size;
  if (!showsBands(disk) || fs.enabled || pool.enabled) return bytes;
  const headerBytes = cache.enabled ? DATA_OFFSET_SECTORS * SECTOR_BYTES : 0;
  return (disk.bands || bandsFor(disk, bytes + headerBytes)) * disk.band_size - headerBytes;
}

/** A run on flash-only volumes alone stays without disks. */
export function diskCountOf({ disk, fs }: Scenario, demand: Demand | null): number {
  if (fs.enabled) return 1;
  return disk.count === 0 ? 0 : Math.max(disk.count, demand?.volumes ?? 0);
}

/** Unless they are set, there are bands for the whole volume and one more file, with the spare share on top. */
export function fsShapeOf(
  { fs, disk }: Scenario,
  volumeBytes: number,
  { streams, cleanerStreams }: Placement,
): Shape {
  const files = Math.ceil(volumeBytes / fs.file_size);
  return {
    inodes: fs.inodes || 4096 + files + Math.ceil(files / FILES_IN_A_FOLDER),
    dataBands:
      disk.bands ||
      bandsFor(disk, (volumeBytes + fs.file_size) / (1 - disk.spare)) + streams.length + cleanerStreams + 1,
    blocksPerBand: disk.band_size / BLOCK_BYTES,
    isInPlace: disk.kind === 'conventional',
  };
}
